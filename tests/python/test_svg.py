"""SVG, as resvg and Chromium draw it with no fonts, held against the PNG."""

import io
import os
import random
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import resvg_py
from numpy.typing import NDArray
from PIL import Image, ImageFilter
from playwright.sync_api import Browser, sync_playwright
from project import ROOT, InFolder

NO_FONTS = "<fontconfig><cachedir>{}</cachedir></fontconfig>"
CLASSIC = ["bresenham", "dda", "midpoint", "supercover", "direct"]
HEADS = ["triangle", "open", "dot", "hollow", "zero-or-many"]
AWKWARD = [
    "circle = [{ center = [50, 50], radius = 5, width = 40 }]",
    "circle = [{ center = [50, 50], radius = 0, width = 20 }]",
    "rect = [{ from = [50, 20], to = [50, 80], width = 10 }]",
    "rect = [{ from = [20, 20], to = [80, 80], width = 10, dash = [70, 20] }]",
    "path = [{ d = 'M10 20 L90 25 M10 50 L14 52', width = 8, arrow = 'end' }]",
    "line = [{ from = [10, 20], to = [90, 40], width = 10, cap = 'square', arrow = 'both' }]",
    (
        "line = [{ from = [5, 49], to = [95, 51], width = 10, cap = 'round', dash = [4, 22],"
        " arrow = 'both', arrow_head = 'bar', arrow_size = 18 }]"
    ),
    "line = [{ from = [-1e9, -1e9], to = [1e9, 1e9], width = 4 }]",
]
Pixels = NDArray[np.int16]


def on_grey(image: Image.Image) -> Image.Image:
    page = Image.new("RGBA", image.size, "#808080")
    return Image.alpha_composite(page, image.convert("RGBA")).convert("RGB")


def pixels(image: Image.Image) -> Pixels:
    return np.asarray(image, dtype=np.int16)


def misfits(ours: Image.Image, theirs: Image.Image) -> int:
    """The pixels that differ by more than the shading of an edge can explain.

    Where the PNG is flat, the colours must agree. Near an edge, the means over 3 by 3 pixels must.
    """
    low, high = (pixels(ours.filter(one)) for one in [ImageFilter.MinFilter, ImageFilter.MaxFilter])
    is_flat = (high - low).max(axis=2) <= 2
    differs = np.abs(pixels(ours) - pixels(theirs)).max(axis=2) > 40
    blurred = [pixels(image.filter(ImageFilter.BoxBlur(1))) for image in [ours, theirs]]
    is_off = np.abs(blurred[0] - blurred[1]).max(axis=2) > 80
    return int(((is_flat & differs) | is_off).sum())


def random_scene(dice: random.Random, is_classic: bool) -> str:
    def point() -> str:
        return f"[{dice.uniform(-10, 130):.1f}, {dice.uniform(-10, 130):.1f}]"

    canvas = dice.choice(["", 'y_axis = "up"', "scale = 2", 'background = "none"'])
    scene = f"[canvas]\nwidth = 120\nheight = 120\n{canvas}\n"
    for _ in range(3):
        moves = dice.choice(["", "", "rotate = 17", "scale = [1.4, 0.8]", "zoom = 2"])
        points = ", ".join(point() for _ in range(4))
        arrow = f'arrow = "both"\narrow_head = "{dice.choice(HEADS)}"'
        kind, keys = dice.choice(
            [
                ("line", f"from = {point()}\nto = {point()}\n{arrow}"),
                ("curve", f"points = [{points}]\n{dice.choice(['', arrow])}"),
                ("polygon", f'points = [{points}]\nfill = "gold"\njoin = "round"'),
                ("rect", f'from = {point()}\nto = {point()}\ncorner_radius = 6\nfill = "teal"'),
            ]
        )
        algorithm = dice.choice(CLASSIC if is_classic else ["smooth", "smooth", "wu"])
        color = dice.choice(["navy", "crimson"] + ([] if is_classic else ["#d6272880"]))
        scene += f'[[group]]\n{moves}\n[[group.{kind}]]\n{keys}\nalgorithm = "{algorithm}"\n'
        scene += f'color = "{color}"\nwidth = {dice.choice([1, 2, 5])}\n'
        scene += dice.choice(["", "", "dash = [7, 4]\n"])
    if not is_classic:
        scene += f'[[text]]\nat = [40, 50]\ntext = "Zoë"\nrotate = {dice.choice([0, 90, 33])}\n'
    return scene


class Viewers(InFolder):
    browser: Browser

    def setUp(self) -> None:
        super().setUp()
        (self.folder / "fonts.conf").write_text(NO_FONTS.format(self.folder))
        self.playwright = self.enterContext(sync_playwright())
        self.chromium = shutil.which(os.environ.get("CHROMIUM", "chromium"))

    def start_chromium(self, has_fonts: bool) -> None:
        fonts = {} if has_fonts else {"FONTCONFIG_FILE": str(self.folder / "fonts.conf")}
        launch = self.playwright.chromium.launch
        self.browser = launch(executable_path=self.chromium, env={**os.environ, **fonts})
        self.addCleanup(self.browser.close)
        self.page = self.browser.new_page()

    def by_chromium(self, svg: Path, size: tuple[int, int]) -> Image.Image:
        """Through `img`, as a README shows it."""
        page = self.folder / "page.html"
        page.write_text(f'<body style="margin:0;background:#808080"><img src="{svg.as_uri()}">')
        self.page.set_viewport_size({"width": size[0], "height": size[1]})
        self.page.goto(page.as_uri())
        return Image.open(io.BytesIO(self.page.screenshot()))

    def hold_against_png(self, scenes: Path, most_misfits: int | None) -> None:
        """With `None`, every pixel must be equal."""
        self.rastrum(f"render {scenes} -o out", 0)
        self.rastrum(f"render {scenes} -o out --to svg", 0)
        self.start_chromium(has_fonts=False)
        files = sorted((self.folder / "out").rglob("*.svg"))
        self.assertGreater(len(files), 5)
        for svg in files:
            ours = on_grey(Image.open(svg.with_suffix(".png")))
            drawn = resvg_py.svg_to_bytes(svg_path=str(svg), skip_system_fonts=True)
            viewed = {
                "resvg": Image.open(io.BytesIO(bytes(drawn))),
                "Chromium": self.by_chromium(svg, ours.size),
            }
            for viewer, image in viewed.items():
                with self.subTest(svg=str(svg.relative_to(self.folder)), viewer=viewer):
                    self.assertEqual(image.size, ours.size)
                    if most_misfits is None:
                        self.assertTrue(on_grey(image).tobytes() == ours.tobytes())
                    self.assertLessEqual(misfits(ours, on_grey(image)), most_misfits or 0)

    def random_scenes(self, is_classic: bool) -> Path:
        for seed in range(30):
            scene = random_scene(random.Random(seed), is_classic)
            (self.folder / "in" / f"{seed}.toml").write_text(scene, encoding="utf-8")
        return self.folder / "in"

    def test_every_shipped_scene_is_the_same_picture(self) -> None:
        self.hold_against_png(ROOT / "scenes", most_misfits=0)

    def test_random_scenes_are_the_same_picture(self) -> None:
        """Viewers draw thin lines and the tips of narrow gaps a little differently."""
        self.hold_against_png(self.random_scenes(is_classic=False), most_misfits=8)

    def test_strokes_that_viewers_get_wrong_are_the_same_picture(self) -> None:
        for index, shape in enumerate(AWKWARD):
            canvas = "canvas = { width = 100, height = 100 }\ndefaults.algorithm = 'smooth'\n"
            (self.folder / "in" / f"{index}.toml").write_text(canvas + shape)
        self.hold_against_png(self.folder / "in", most_misfits=0)

    def test_opaque_classic_shapes_are_the_same_pixels(self) -> None:
        self.hold_against_png(self.random_scenes(is_classic=True), most_misfits=None)

    def test_a_label_is_found_and_stays_text(self) -> None:
        words = "</text><script>a & b</script>"
        (self.folder / "a.toml").write_text(
            f"box = [{{ text = 'Orders' }}, {{ text = '{words}' }}]"
        )
        self.rastrum("render a.toml -o a.svg", 0)
        elements = ElementTree.parse(self.folder / "a.svg").iter()
        tags = {element.tag.split("}")[1] for element in elements}
        self.assertLessEqual(tags, {"svg", "defs", "path", "rect", "g", "use", "text"})
        self.start_chromium(has_fonts=True)
        self.page.goto((self.folder / "a.svg").as_uri())
        for sought, is_there in [("Orders", True), (words, True), ("Mailer", False)]:
            found = self.page.evaluate("text => window.find(text, true, false, true)", sought)
            self.assertEqual(found, is_there, sought)

    def test_the_docs_picture_element_follows_the_page(self) -> None:
        docs = (ROOT / "docs" / "publishing.md").read_text()
        shutil.copy(ROOT / "scenes" / "examples" / "services.toml", self.folder)
        for command in re.findall(r"^rastrum (.*)$", docs, re.MULTILINE):
            self.rastrum(command, 0)
        element = docs.split("```html\n")[1].split("```")[0]
        page = self.folder / "page.html"
        page.write_text(f'<meta name="color-scheme" content="light dark">{element}')
        self.start_chromium(has_fonts=False)
        for is_dark in [False, True]:
            self.page.emulate_media(color_scheme="dark" if is_dark else "light")
            self.page.goto(page.as_uri())
            shown = self.page.evaluate("document.querySelector('img').currentSrc")
            self.assertEqual("dark" in shown, is_dark)
            name = f"publishing-{'dark' if is_dark else 'light'}.png"
            (ROOT / "target" / "screenshots").mkdir(exist_ok=True)
            self.page.locator("img").screenshot(path=ROOT / "target" / "screenshots" / name)
