"""Draws a workload with Pillow, on all cores: with_pillow.py SCENES OUT"""

import sys
import tomllib
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from PIL import Image, ImageDraw


def draw(scene: Path, out: Path) -> None:
    source = scene.read_text()
    tables = tomllib.loads(source)
    image = Image.new("RGB", (tables["canvas"]["width"], tables["canvas"]["height"]), "white")
    pen = ImageDraw.Draw(image)
    lines, circles = iter(tables.get("line", [])), iter(tables.get("circle", []))
    # tomllib groups tables by name, so the headers give the paint order.
    for row in source.splitlines():
        if row == "[[line]]":
            line = next(lines)
            pen.line(line["from"] + line["to"], line["color"])
        elif row == "[[circle]]":
            circle = next(circles)
            pen.circle(circle["center"], circle["radius"], outline=circle["color"])
    image.save(out / scene.with_suffix(".png").name)


if __name__ == "__main__":
    scenes = list(Path(sys.argv[1]).glob("*.toml"))
    with ProcessPoolExecutor() as workers:
        list(workers.map(draw, scenes, [Path(sys.argv[2])] * len(scenes), chunksize=10))
