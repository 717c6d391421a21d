"""Random one-pixel lines and circles, each picture written as a scene and as SVG."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

COLORS = ("000000", "1f77b4", "ff7f0e", "2ca02c", "d62728", "9467bd", "8c564b", "7f7f7f")
LINE_SHARE = 0.7


@dataclass(frozen=True)
class Workload:
    name: str
    scenes: int
    width: int
    height: int
    shapes: int
    reach: int
    """How far a line can run along each axis. A radius is at most a third of it."""

    def times(self, factor: int) -> "Workload":
        if self.scenes > 1:
            return replace(self, scenes=self.scenes * factor)
        return replace(self, shapes=self.shapes * factor)

    def write(self, folder: Path) -> None:
        dice = random.Random(self.name)
        folder.mkdir(parents=True)
        for number in range(self.scenes):
            toml, svg = zip(*self._picture(dice), strict=True)
            (folder / f"{number}.toml").write_text("\n".join(toml))
            (folder / f"{number}.svg").write_text("\n".join(svg))

    def _picture(self, dice: random.Random) -> Iterator[tuple[str, str]]:
        yield (
            f"[canvas]\nwidth = {self.width}\nheight = {self.height}\n",
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="-.5 -.5 {self.width} {self.height}"'
            ' fill="none" shape-rendering="crispEdges">'
            f'<path fill="white" d="M-1-1H{self.width}V{self.height}H-1"/>',
        )
        for _ in range(self.shapes):
            yield self._shape(dice)
        yield "", "</svg>"

    def _shape(self, dice: random.Random) -> tuple[str, str]:
        start = [dice.randrange(side) for side in (self.width, self.height)]
        color = f'"#{dice.choice(COLORS)}"'
        if dice.random() < LINE_SHARE:
            end = [value + dice.randint(-self.reach, self.reach) for value in start]
            return (
                f"[[line]]\nfrom = {start}\nto = {end}\ncolor = {color}\n",
                f'<path stroke={color} d="M{start[0]} {start[1]} {end[0]} {end[1]}"/>',
            )
        radius = dice.randint(2, self.reach // 3)
        return (
            f"[[circle]]\ncenter = {start}\nradius = {radius}\ncolor = {color}\n",
            f'<circle stroke={color} r="{radius}" cx="{start[0]}" cy="{start[1]}"/>',
        )


WORKLOADS = (
    Workload("batch", scenes=500, width=800, height=600, shapes=60, reach=250),
    Workload("dense", scenes=1, width=2048, height=2048, shapes=200_000, reach=60),
    Workload("poster", scenes=1, width=8192, height=8192, shapes=4_000, reach=1_500),
)
