"""The report's page in Chromium, opened from disk. Screenshots go to target/screenshots."""

import os
import shutil

from playwright.sync_api import expect, sync_playwright
from project import ROOT, InFolder

CHECK = "check in --golden gold --report report"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
MIDDLE_PIXEL = """pane => [
    ...pane.getContext("2d").getImageData(pane.width / 2 + 3, pane.height / 2 + 3, 1, 1).data
]"""
HAS_OUTLINE = """pane => new Uint32Array(
    pane.getContext("2d").getImageData(0, 0, pane.width, pane.height).data.buffer
).includes(0xffff840b)"""


def dot(color: str, name: str = "dot") -> str:
    return f"circle = [{{ name = '{name}', center = [1234, 987], radius = 0, color = '{color}' }}]"


class Page(InFolder):
    def setUp(self) -> None:
        super().setUp()
        chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
        self.assertTrue(chromium, "put chromium on PATH, or set CHROMIUM")
        playwright = self.enterContext(sync_playwright())
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        self.addCleanup(browser.close)
        self.page = browser.new_page(viewport={"width": 1280, "height": 760}, offline=True)
        self.faults: list[object] = []
        self.requests: list[str] = []
        self.page.on("pageerror", lambda error: self.faults.append(error))
        self.page.on("dialog", lambda dialog: self.faults.append(dialog))
        self.page.on("request", lambda request: self.requests.append(request.url))

    def tearDown(self) -> None:
        self.assertEqual(self.faults, [])
        self.assertEqual([url for url in self.requests if not url.startswith("file:")], [])

    def open_report(self) -> None:
        """From another place, as when it is unzipped, and with the scenes gone."""
        moved = (self.folder / "report").rename(self.folder / "unzipped #1")
        shutil.rmtree(self.folder / "in")
        self.page.goto((moved / "index.html").as_uri())
        expect(self.page.locator("#viewer")).to_have_attribute("aria-busy", "false")

    def open_one_changed_pixel(self, name: str = "large") -> None:
        self.scene("a-match")
        self.scene(name, dot("red"), (3000, 2000))
        self.rastrum(f"{CHECK} --update", 0)
        self.scene(name, dot("blue", name), (3000, 2000))
        self.rastrum(CHECK, 1)
        self.open_report()

    def middle(self, pane: int = 0) -> object:
        return self.page.locator("#stage figure canvas").nth(pane).evaluate(MIDDLE_PIXEL)[:3]

    def screenshot(self, name: str) -> None:
        self.page.screenshot(path=ROOT / "target" / "screenshots" / f"{name}.png")

    def test_it_opens_on_the_one_pixel_that_differs(self) -> None:
        self.open_one_changed_pixel()
        expect(self.page.locator("nav .status")).to_have_text(["pixels-differ", "match"])
        expect(self.page.locator("#readout")).to_have_text("(1234, 987)golden #ff0000new #0000ff")
        self.assertEqual([self.middle(0), self.middle(1)], [[255, 0, 0], [0, 0, 255]])
        self.screenshot("one-pixel")
        self.page.keyboard.press("0")
        self.screenshot("one-pixel-whole")

    def test_each_view_works_from_the_keyboard(self) -> None:
        self.open_one_changed_pixel()
        self.page.keyboard.press("4")
        self.assertEqual(self.middle(), [255, 0, 255])

        self.page.keyboard.press("2")
        for key, color in [("End", [255, 0, 0]), ("Home", [0, 0, 255])]:
            self.page.locator("#swipe").press(key)
            self.assertEqual(self.middle(), color)

        self.page.keyboard.press("3")
        for label in ["golden", "new", "golden"]:
            self.page.wait_for_function(
                "label => document.querySelector('#stage figcaption').textContent === label",
                arg=label,
            )

        self.page.keyboard.press("+")
        expect(self.page.locator("#zoom")).to_contain_text("32")
        self.page.keyboard.press("Shift+ArrowLeft")
        expect(self.page.locator("#readout")).to_have_text("(1224, 987)golden #ffffffnew #ffffff")
        self.page.keyboard.press("d")
        expect(self.page.locator("#readout")).to_contain_text("(1234, 987)")
        self.page.keyboard.press("j")
        expect(self.page.locator("h2:visible")).to_contain_text("a-match")

    def test_the_pointer_reads_coordinates(self) -> None:
        self.open_one_changed_pixel()
        box = self.page.locator("#stage figure canvas").nth(1).bounding_box()
        assert box
        self.page.mouse.move(box["x"] + box["width"] / 2 + 32, box["y"] + box["height"] / 2 - 16)
        expect(self.page.locator("#readout")).to_contain_text("(1236, 986)")

    def test_names_stay_text(self) -> None:
        name = '"><img src=x onerror=alert(1)>%41#'
        self.open_one_changed_pixel(name)
        expect(self.page.locator("h2:visible")).to_contain_text(name)
        expect(self.page.locator("section:not([hidden]) .edits")).to_contain_text(name)
        self.assertEqual(self.middle(), [255, 0, 0])

    def test_of_500_scenes_only_the_shown_one_is_loaded(self) -> None:
        for status, radius, options in [(0, 5, " --update"), (1, 6, "")]:
            for number in range(500):
                self.scene(f"n{number:03}", f"circle = [{{ center = [9, 9], radius = {radius} }}]")
            self.rastrum(CHECK + options, status)
        self.open_report()
        self.assertEqual(len(self.requests), 4, "the page and three images")
        self.page.keyboard.press("/")
        self.page.keyboard.type("n49")
        expect(self.page.locator("#shown")).to_have_text("10 of 500 shown")
        expect(self.page.locator("h2:visible")).to_contain_text("n490")

    def test_it_is_light_or_dark(self) -> None:
        shutil.copytree(ROOT / "scenes" / "examples", self.folder / "in", dirs_exist_ok=True)
        self.rastrum("check in --golden gold --update", 0)
        chart = self.folder / "in" / "flowchart.toml"
        chart.write_text(chart.read_text().replace("p ≥ 0", "p > 0").replace("#dbeafe", "#e0e7ff"))
        self.rastrum(CHECK, 1)
        self.open_report()
        body = self.page.locator("body")
        self.page.emulate_media(color_scheme="light")
        expect(body).to_have_css("background-color", "rgb(255, 255, 255)")
        self.screenshot("check-light")
        self.page.emulate_media(color_scheme="dark")
        expect(body).to_have_css("background-color", "rgb(18, 22, 28)")
        self.screenshot("check-dark")
        self.page.set_viewport_size({"width": 390, "height": 1100})
        self.page.keyboard.press("c")
        self.assertEqual(self.page.evaluate("document.documentElement.scrollWidth"), 390)
        self.screenshot("check-narrow")

    def test_it_opens_on_the_whole_change_and_goes_to_a_chosen_edit(self) -> None:
        def dots(color: str) -> str:
            keys = f"radius = 9, fill = '{color}'"
            return (
                f"circle = [{{ center = [900, 700], {keys} }}, {{ center = [1900, 1300], {keys} }}]"
            )

        self.scene("a", dots("red"), (3000, 2000))
        self.rastrum(f"{CHECK} --update", 0)
        self.scene("a", dots("blue"), (3000, 2000))
        self.rastrum(CHECK, 1)
        self.open_report()
        expect(self.page.locator("#zoom")).to_contain_text("%")
        self.assertEqual(self.middle(1), [255, 255, 255])
        self.page.locator(".edits button").nth(1).click()
        self.assertEqual([self.middle(0), self.middle(1)], [[255, 0, 0], [0, 0, 255]])

    def test_many_edits_leave_the_images_in_sight_and_sizes_have_a_difference(self) -> None:
        def dots(color: str) -> str:
            keys = f"radius = 3\nfill = '{color}'"
            return "".join(f"[[circle]]\ncenter = [{9 * n + 5}, 9]\n{keys}\n" for n in range(9))

        self.scene("a", dots("red"), (90, 30))
        self.rastrum(f"{CHECK} --update", 0)
        self.scene("a", dots("blue"), (90, 40))
        self.rastrum(CHECK, 1)
        self.open_report()
        expect(self.page.locator("#stage")).to_be_in_viewport(ratio=0.8)
        expect(self.page.locator(".edits code").first).to_have_text("height")
        self.assertNotIn("`", self.page.locator("main").inner_text())
        self.page.get_by_role("button", name="Difference", exact=True).click()
        expect(self.page.locator("#stage figcaption").first).to_have_text("difference")
        self.screenshot("many-edits")

    def test_an_added_shape_is_outlined_only_on_the_new_image(self) -> None:
        self.scene("a", "", (200, 200))
        self.rastrum(f"{CHECK} --update", 0)
        self.scene("a", "rect = [{ from = [50, 50], to = [90, 90] }]", (200, 200))
        self.rastrum(CHECK, 1)
        self.open_report()
        expect(self.page.locator(".edits")).to_contain_text("rect from [50, 50] to [90, 90]")
        panes = self.page.locator("#stage figure canvas")
        self.assertEqual([panes.nth(n).evaluate(HAS_OUTLINE) for n in (0, 1)], [False, True])

    def test_one_file_works_alone_with_500_failures(self) -> None:
        for status, color, options in [(0, "red", "--update"), (1, "blue", "--report all.html")]:
            for number in range(500):
                self.scene(
                    f"n{number:03}",
                    f"rect = [{{ from = [0, 0], to = [39, 29], fill = '{color}' }}]",
                )
            self.rastrum(f"check in --golden gold {options}", status)
        self.page.goto((self.folder / "all.html").as_uri() + "#scene-500")
        expect(self.page.locator("#viewer")).to_have_attribute("aria-busy", "false")
        self.assertEqual([self.middle(0), self.middle(1)], [[255, 0, 0], [0, 0, 255]])
        self.requests = [url for url in self.requests if not url.startswith("data:")]
        self.assertEqual(len(self.requests), 1)

    def test_a_gallery_shows_every_image(self) -> None:
        shutil.copytree(ROOT / "scenes", self.folder / "in", dirs_exist_ok=True)
        self.rastrum("render in -o out --report report", 0)
        self.open_report()
        goldens = [*ROOT.glob("tests/golden/**/*.png")]
        expect(self.page.locator("nav img")).to_have_count(len(goldens))
        expect(self.page.locator("nav img").first).to_have_js_property("naturalWidth", 81)
        self.screenshot("gallery")

    def test_a_comparison_offers_each_pair(self) -> None:
        shutil.copy(ROOT / "scenes" / "lines" / "dda.toml", self.folder / "in")
        self.rastrum("compare in --line bresenham,midpoint,wu --report report", 0)
        self.open_report()
        expect(self.page.locator("#pair option")).to_have_count(3)
        self.page.locator("#pair").select_option(index=2)
        expect(self.page.locator("#stage figcaption")).to_have_text(["midpoint lines", "wu lines"])
        self.screenshot("compare")
