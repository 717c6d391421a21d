#!/usr/bin/env python3
"""Times a template beside its scenes written out, loops, large diagrams, noise and pictures."""

import random
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from measuring import HERE, RASTRUM, TARGET, Command, build, print_table, race

CARDS = HERE.parent / "scenes" / "templates" / "cards.toml"
COUNT = 10_000
DISTINCT_ROWS = 100
"""The scenes that are written out are copies of so many, since `expand` prints one at a time."""
BOXES, COLUMNS = 1_000, 40
CANVAS = "canvas = { width = 800, height = 400 }"


def write_rows(path: Path, count: int) -> None:
    def row(number: int) -> str:
        dice = random.Random(number % DISTINCT_ROWS)
        return ",".join([f"Branch {number:06}", *(str(dice.randrange(999)) for _ in range(6))])

    path.write_text("\n".join(["name,Jan,Feb,Mar,Apr,May,Jun", *map(row, range(count))]))


def cards(folder: Path) -> dict[str, Command]:
    for count in (DISTINCT_ROWS, COUNT):
        write_rows(folder / f"{count}.csv", count)
    (folder / "in").mkdir()
    for first in range(DISTINCT_ROWS):
        chosen = ["--data", f"branches={DISTINCT_ROWS}.csv", "--only", f"branch-{first:06}"]
        scene = subprocess.check_output([RASTRUM, "expand", CARDS, *chosen], cwd=folder, text=True)
        for number in range(first, COUNT, DISTINCT_ROWS):
            own = scene.replace(f"Branch {first:06}", f"Branch {number:06}")
            (folder / "in" / f"{number}.toml").write_text(own)
    render: Command = [RASTRUM, "render", CARDS, "--data"]
    return {
        "written out": [RASTRUM, "render", "in", "-o", "written out"],
        "template": [*render, f"branches={COUNT}.csv", "-o", "template"],
    }


def diagram(path: Path, reach: int) -> Command:
    """Each box has two elbows, to boxes up to `reach` cells away. `validate` only lays it out."""
    dice, lines = random.Random(1), ["defaults.route = 'elbow'"]
    for index in range(BOXES):
        cell = [index % COLUMNS, index // COLUMNS]
        lines.append(f"[[box]]\nname = 'n{index}'\ntext = 'Node {index}'\ncell = {cell}")
        columns = range(max(cell[0] - reach, 0), min(cell[0] + reach + 1, COLUMNS))
        rows = range(max(cell[1] - reach, 0), min(cell[1] + reach + 1, BOXES // COLUMNS))
        for other in dice.sample([row * COLUMNS + column for row in rows for column in columns], 2):
            lines.append(f"[[connector]]\nfrom = 'n{index}'\nto = 'n{other}'")
    path.write_text("\n".join(lines))
    return [RASTRUM, "validate", path]


LOOPS = {
    "a maximum inside a loop": (
        2_000,
        """[[circle]]\nfor = 'row in rows'\nradius = 1
        center = ['row.n % 99', "99 * row.y / (rows | map(attribute='y') | max)"]""",
    ),
    "an image for each group, by selectattr": (
        10_000,
        """output.for = "key in rows | map(attribute='g') | unique"\n[[circle]]\nradius = 1
        for = "row in rows | selectattr('g', 'eq', key)"\ncenter = ['row.n % 99', 'row.y']""",
    ),
    "the same, by for and if": (
        10_000,
        """output.for = "key in rows | map(attribute='g') | unique"\n[[circle]]\nradius = 1
        for = 'row in rows if row.g == key'\ncenter = ['row.n % 99', 'row.y']""",
    ),
}
"""Each with its usual number of rows. A group has ten."""


def loops(folder: Path) -> None:
    table: dict[str, dict[str, str]] = {}
    for title, (count, shapes) in LOOPS.items():
        (folder / "loop.toml").write_text(f"version = 2\ndata.rows = ''\n{shapes}")
        tools: dict[str, Command] = {}
        for size, rows in [("usual", count), ("ten times the rows", 10 * count)]:
            lines = [f"{n},g{n % (rows // 10)},{n * 37 % 99}" for n in range(rows)]
            (folder / f"{size}.csv").write_text("\n".join(["n,g,y", *lines]))
            tools[size] = [RASTRUM, "validate", "loop.toml", "--data", f"rows={size}.csv"]
        table[title] = {size: str(cost) for size, cost in race(tools, folder, 5).items()}
    print_table("validate", table)


NOISE: dict[str, Callable[[random.Random, float], tuple[float, float]]] = {
    "from left to right": lambda dice, share: (800 * share, dice.uniform(0, 400)),
    "in no order": lambda dice, _: (dice.uniform(0, 800), dice.uniform(0, 400)),
}
"""Each gives a point of a polyline, from how far along the line it is."""


def noise(folder: Path) -> None:
    table: dict[str, dict[str, str]] = {}
    for title, point in NOISE.items():
        tools: dict[str, Command] = {}
        for count in (20_000, 200_000):
            dice = random.Random(1)
            points = [[round(v, 3) for v in point(dice, index / count)] for index in range(count)]
            line = f"[[polyline]]\nalgorithm = 'smooth'\nwidth = 2\npoints = {points}"
            (folder / f"{count}.toml").write_text(f"{CANVAS}\n{line}")
            tools[str(count)] = [RASTRUM, "render", f"{count}.toml", "-o", str(count)]
        few, many = race(tools, folder, 9).values()
        growth = f"{many.seconds / few.seconds:.1f}"
        table[title] = {"20,000 points": str(few), "200,000": str(many), "growth": growth}
    print_table("noise", table)


def pictures(folder: Path) -> None:
    (folder / "logo.toml").write_text(
        "canvas = { width = 1024, height = 1024, background = 'none' }\n"
        "circle = [{ center = [512, 512], radius = 480, fill = 'teal', algorithm = 'smooth' }]\n"
        "text = [{ at = [512, 512], text = 'r', size = 900, anchor = 'center', color = 'white' }]"
    )
    subprocess.run([RASTRUM, "render", "logo.toml"], cwd=folder, capture_output=True, check=True)
    tools: dict[str, Command] = {}
    for name, count in [("once", 1), ("1,000 times", 1_000)]:
        (folder / f"{count}.toml").write_text(
            f"version = 2\n{CANVAS}\n[[image]]\nfor = 'i in range({count})'\nfile = 'logo.png'\n"
            "fit = [15, 15]\nat = ['i % 50 * 16', 'i // 50 * 16']"
        )
        tools[name] = [RASTRUM, "render", f"{count}.toml", "-o", name]
    row = {name: str(cost) for name, cost in race(tools, folder, 9).items()}
    print_table("place", {"a picture of 1024 by 1024, at 15 by 15": row})


def main() -> None:
    build("--target-dir", TARGET)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        costs = race(cards(folder), folder, 1)
        print_table("render", {"10,000 cards": {tool: str(cost) for tool, cost in costs.items()}})
        tools = {
            "nearby": diagram(folder / "a.toml", 3),
            "anywhere": diagram(folder / "b.toml", 40),
        }
        row = {tool: str(cost) for tool, cost in race(tools, folder, 5).items()}
        print_table("lay out", {"1,000 boxes, 2,000 elbows": row})
        loops(folder)
        noise(folder)
        pictures(folder)


if __name__ == "__main__":
    main()
