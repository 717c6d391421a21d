"""The workloads. Each picture is written as a scene and as SVG."""

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

COLORS = ("#000000", "#1f77b4", "#ff7f0e", "#2ca02c", "#d62728", "#9467bd", "#8c564b", "#7f7f7f")
TINTS = ("#dbeafe", "#dcfce7", "#fef3c7", "#ede9fe")
NOUNS = ("orders", "search", "ledger", "mailer", "router", "store", "gateway", "index", "queue")
LINE_SHARE = 0.7

Twins = tuple[str, str]
"""A shape in TOML and in SVG."""


@dataclass(frozen=True)
class Workload:
    name: str
    scenes: int
    width: int
    height: int
    shapes: int
    draw: Callable[["Workload", random.Random], Iterator[Twins]]
    reach: int = 0
    """How far a hairline can run along each axis. A radius is at most a third of it."""

    @property
    def is_hairlines(self) -> bool:
        return self.reach > 0

    def times(self, factor: int) -> "Workload":
        if self.scenes > 1:
            return replace(self, scenes=self.scenes * factor)
        return replace(self, shapes=self.shapes * factor)

    def write(self, folder: Path) -> None:
        dice = random.Random(self.name)
        folder.mkdir(parents=True)
        for number in range(self.scenes):
            toml, svg = zip(self._head(), *self.draw(self, dice), ("", "</svg>"), strict=True)
            (folder / f"{number}.toml").write_text("\n".join(toml))
            (folder / f"{number}.svg").write_text("\n".join(svg))

    def _head(self) -> Twins:
        defaults = '[defaults]\nalgorithm = "smooth"\nanchor = "center"\njoin = "round"\n'
        look = 'stroke-width="2" stroke-linejoin="round" font-family="DejaVu Sans" font-size="14"'
        if self.is_hairlines:
            defaults, look = "", 'shape-rendering="crispEdges"'
        return (
            f"[canvas]\nwidth = {self.width}\nheight = {self.height}\n{defaults}",
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="-.5 -.5 {self.width} {self.height}"'
            f' fill="none" text-anchor="middle" {look}>'
            f'<path fill="white" d="M-1-1H{self.width}V{self.height}H-1"/>',
        )


def line(start: list[int], end: list[int], color: str, keys: str = "") -> Twins:
    return (
        f'[[line]]\nfrom = {start}\nto = {end}\ncolor = "{color}"\n{keys}',
        f'<path stroke="{color}" d="M{start[0]} {start[1]} {end[0]} {end[1]}"/>',
    )


def circle(center: list[int], radius: int, color: str, key: str) -> Twins:
    paint = "fill" if key == "fill" else "stroke"
    return (
        f'[[circle]]\ncenter = {center}\nradius = {radius}\n{key} = "{color}"\n',
        f'<circle {paint}="{color}" r="{radius}" cx="{center[0]}" cy="{center[1]}"/>',
    )


def text(at: list[int], words: str) -> Twins:
    return (
        f'[[text]]\nat = {at}\ntext = "{words}"\nsize = 14\n',
        f'<text fill="black" x="{at[0]}" y="{at[1] + 5}">{words}</text>',
    )


def hairlines(workload: Workload, dice: random.Random) -> Iterator[Twins]:
    for _ in range(workload.shapes):
        start = [dice.randrange(side) for side in (workload.width, workload.height)]
        color, reach = dice.choice(COLORS), workload.reach
        if dice.random() < LINE_SHARE:
            yield line(start, [value + dice.randint(-reach, reach) for value in start], color)
        else:
            yield circle(start, dice.randint(2, reach // 3), color, "color")


def labels(workload: Workload, dice: random.Random) -> Iterator[Twins]:
    for _ in range(workload.shapes):
        at = [dice.randrange(side) for side in (workload.width, workload.height)]
        yield text(at, f"{dice.choice(NOUNS)} {dice.randrange(1_000_000)} ms")


def diagram(workload: Workload, dice: random.Random) -> Iterator[Twins]:
    """Linked boxes with labels, and a chart of three series below them."""
    cells = [(110 + 195 * (index % 4), 50 + 90 * (index // 4)) for index in range(workload.shapes)]
    middles = [[x + dice.randint(-12, 12), y + dice.randint(-12, 12)] for x, y in cells]
    for _ in range(workload.shapes + 2):
        start, end = dice.sample(middles, 2)
        yield line(start, end, "#64748b", "width = 2\n")
    for x, y in middles:
        fill, color = dice.choice(TINTS), dice.choice(COLORS)
        yield (
            f"[[rect]]\nfrom = {[x - 70, y - 22]}\nto = {[x + 70, y + 22]}\ncorner_radius = 8\n"
            f'width = 2\nfill = "{fill}"\ncolor = "{color}"\n',
            f'<rect fill="{fill}" stroke="{color}" x="{x - 70}" y="{y - 22}" width="140"'
            ' height="44" rx="8"/>',
        )
        yield text([x, y], " ".join(dice.sample(NOUNS, 2)))
    for color in COLORS[1:4]:
        points = [[45, 440]]
        while len(points) < 60:
            x, y = points[-1]
            points.append([x + 12, max(320, min(y + dice.randint(-14, 14), 570))])
        path = " ".join(f"{x} {y}" for x, y in points)
        yield (
            f'[[polyline]]\npoints = {points}\nwidth = 2\ncolor = "{color}"\n',
            f'<path stroke="{color}" d="M{path}"/>',
        )
        yield from (circle(point, 4, color, "fill") for point in points[::6])


WORKLOADS = (
    Workload("diagrams", scenes=500, width=800, height=600, shapes=12, draw=diagram),
    Workload("labels", scenes=1, width=4096, height=4096, shapes=20_000, draw=labels),
    Workload("batch", scenes=500, width=800, height=600, shapes=60, draw=hairlines, reach=250),
    Workload("dense", 1, width=2048, height=2048, shapes=200_000, draw=hairlines, reach=60),
    Workload("poster", 1, width=8192, height=8192, shapes=4_000, draw=hairlines, reach=1_500),
)
