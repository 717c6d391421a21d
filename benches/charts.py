#!/usr/bin/env python3
"""Times the history chart beside matplotlib, and a million rows beside pandas with matplotlib."""

import argparse
import random
import tempfile
from pathlib import Path

from measuring import HERE, RASTRUM, TARGET, Command, build, print_table, race

HISTORY = HERE.parent / "scenes" / "templates" / "history.toml"
IMAGES = 500
PEER = """
import csv, datetime, multiprocessing, sys
import matplotlib
matplotlib.use("Agg")
import matplotlib.pyplot as plt

def draw(number):
    rows = list(csv.DictReader(open("runs.csv")))
    days = [datetime.date.fromisoformat(row["date"]) for row in rows]
    figure, axes = plt.subplots(figsize=(6.4, 4))
    for name in ["parse", "layout", "render"]:
        axes.plot(days, [float(row[name] or "nan") for row in rows], label=name)
    axes.axhline(1000, color="crimson")
    axes.set(title=f"History {number}", ylabel="time (ms)", yscale="log")
    axes.legend()
    figure.savefig(f"matplotlib/{number}.png")
    plt.close(figure)

if sys.argv[1] == "1":
    draw(0)
else:
    multiprocessing.get_context("fork").Pool().map(draw, range(int(sys.argv[1])))
"""


LONG_PEER = """
import matplotlib, pandas
matplotlib.use("Agg")
import matplotlib.pyplot as plt

rows = pandas.read_csv("long.csv")
figure, axes = plt.subplots(figsize=(6.4, 4))
axes.{call}
figure.savefig("pandas/long.png")
"""


def history(python: str, folder: Path) -> None:
    (folder / "runs.csv").write_bytes(HISTORY.with_name("runs.csv").read_bytes())
    table: dict[str, dict[str, str]] = {}
    for count, runs in [(1, 5), (IMAGES, 1)]:
        scene = HISTORY.read_text().replace("Benchmark history", "History {{ n }}")
        (folder / "history.toml").write_text(f"output.for = 'n in range({count})'\n{scene}")
        tools: dict[str, Command] = {
            "rastrum": [RASTRUM, "render", "history.toml", "-o", "rastrum"],
            "matplotlib": [python, "-c", PEER, str(count)],
        }
        costs = race(tools, folder, runs)
        ratio = costs["matplotlib"].seconds / costs["rastrum"].seconds
        table[str(count)] = {name: str(cost) for name, cost in costs.items()}
        table[str(count)]["ratio"] = f"{ratio:.0f}"
    print_table("charts", table)


def million_rows(python: str, folder: Path) -> None:
    dice = random.Random(1)
    rows = (f"{x},{dice.gauss(50, 10):.3f}\n" for x in range(1_000_000))
    (folder / "long.csv").write_text("x,y\n" + "".join(rows))
    table: dict[str, dict[str, str]] = {}
    for name, keys, call in [
        ("a line", "x = 'x', y = 'y'", "plot(rows.x, rows.y)"),
        ("a histogram", "x = 'y', bins = 50", "hist(rows.y, bins=50)"),
    ]:
        series = f"{{ rows = 'rows', {keys} }}"
        scene = f"version = 3\ndata.rows = 'long.csv'\nchart = [{{ series = [{series}] }}]"
        (folder / "long.toml").write_text(scene)
        tools: dict[str, Command] = {
            "rastrum": [RASTRUM, "render", "long.toml", "-o", "rastrum"],
            "pandas": [python, "-c", LONG_PEER.format(call=call)],
        }
        costs = race(tools, folder, 5)
        table[name] = {tool: str(cost) for tool, cost in costs.items()}
        table[name]["ratio"] = f"{costs['pandas'].seconds / costs['rastrum'].seconds:.1f}"
    print_table("a million noisy rows", table)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python", help="a Python that has matplotlib and pandas")
    python: str = parser.parse_args().python
    build("--target-dir", TARGET)
    with tempfile.TemporaryDirectory() as name:
        history(python, Path(name))
        million_rows(python, Path(name))


if __name__ == "__main__":
    main()
