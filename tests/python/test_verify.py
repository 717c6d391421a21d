"""`verify` with the docs' adapters, and with the libraries that the docs make claims about."""

import json
import subprocess
import sys

from project import RASTRUM, ROOT, InFolder

PAGE = (ROOT / "docs" / "verifying.md").read_text()
ADAPTER = """
import sys, cv2, numpy as np, skimage.draw
from PIL import Image, ImageDraw

def lit(paint):
    image = Image.new("L", (256, 256))
    paint(ImageDraw.Draw(image))
    return np.nonzero(np.asarray(image).T)

def lit_by_opencv(paint):
    return np.nonzero(paint(np.zeros((256, 256), np.uint8)).T)

for case in sys.stdin:
    x, y, *rest = map(int, case.split())
    r = rest[0]
    print(np.transpose({}).tolist())
"""


def block(language: str) -> str:
    return PAGE.split(f"```{language}\n")[1].split("```")[0]


class Verify(InFolder):
    def verify(self, arguments: str, *command: str) -> str:
        line = [str(RASTRUM), "verify", *arguments.split(), "--timeout", "120", "--", *command]
        run = subprocess.run(line, cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertIn(run.returncode, [0, 1], run.stderr)
        return run.stdout

    def matches(self, primitive: str, source: str) -> list[str]:
        output = self.verify(f"{primitive} --format json", sys.executable, "-c", source)
        return list(json.loads(output)["matches"])

    def test_the_python_adapter_of_the_docs(self) -> None:
        self.assertEqual(self.matches("line", block("python")), ["bresenham"])

    def test_the_c_adapter_of_the_docs(self) -> None:
        (self.folder / "line.c").write_text(block("c"))
        subprocess.run(
            ["cc", "-Wall", "-Werror", "line.c", "-o", "line"], cwd=self.folder, check=True
        )
        self.assertIn("equals bresenham in all", self.verify("line", "./line"))
        self.assertEqual(self.verify("line --algorithm midpoint", "./line"), block("text"))

    def test_other_libraries_have_the_pixels_that_the_docs_say(self) -> None:
        for primitive, pixels, algorithm in [
            ("line", "lit(lambda pen: pen.line([x, y, *rest], 1))", "bresenham"),
            ("line", "lit_by_opencv(lambda a: cv2.line(a, (x, y), rest, 1, 1, 8))", "midpoint"),
            ("circle", "skimage.draw.circle_perimeter(x, y, r)", "bresenham"),
            (
                "circle",
                "lit(lambda pen: pen.ellipse([x-r, y-r, x+r, y+r], None, 1)) if r else [[x], [y]]",
                "bresenham",
            ),
        ]:
            with self.subTest(pixels):
                self.assertIn(algorithm, self.matches(primitive, ADAPTER.format(pixels)))
