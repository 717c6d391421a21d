#!/usr/bin/env python3
"""Times DOT files to PNG beside Graphviz, a large graph, and elbows between many cells."""

import argparse
import random
import tempfile
from pathlib import Path

from measuring import RASTRUM, TARGET, Command, build, print_table, race


def examples(source: Path, folder: Path) -> None:
    """Each tool runs once for each file, as a Makefile would run it."""
    files = sorted(path for path in source.resolve().rglob("*") if path.suffix in (".dot", ".gv"))
    tools: dict[str, Command] = {}
    for name, command in [("rastrum", f"'{RASTRUM}' render"), ("dot", "dot -Tpng")]:
        each = f'for file; do {command} "$file" -o {name}/graph.png || exit; done'
        tools[name] = ["sh", "-c", each, "sh", *files]
    row = {name: str(cost) for name, cost in race(tools, folder, 3).items()}
    print_table("render", {f"{len(files)} files": row})


def large_graph(folder: Path) -> None:
    """A random tree, and half as many edges again that lead to earlier nodes."""
    dice = random.Random(1)
    edges = [(dice.randrange(node), node) for node in range(1, 1_000)]
    edges += [(dice.randrange(node), node) for node in dice.choices(range(1, 1_000), k=501)]
    lines = "\n".join(f"n{start} -> n{end}" for start, end in edges)
    (folder / "large.dot").write_text(f"digraph {{ node [shape=box]\n{lines} }}")
    tools: dict[str, Command] = {
        "lay out": [RASTRUM, "validate", "large.dot"],
        "render": [RASTRUM, "render", "large.dot", "-o", "render"],
    }
    row = {name: str(cost) for name, cost in race(tools, folder, 3).items()}
    print_table("graph", {"1,000 boxes, 1,500 connectors": row})


def elbows(folder: Path) -> None:
    table: dict[str, dict[str, str]] = {}
    for title in ("to one hub", "at random"):
        tools: dict[str, Command] = {}
        for count in (500, 5_000):
            dice, columns, lines = random.Random(1), round(count**0.5), ["defaults.route = 'elbow'"]
            for index in range(count):
                cell = [index % columns, index // columns]
                other = 0 if title == "to one hub" else dice.randrange(count)
                lines.append(f"[[box]]\nname = 'n{index}'\ntext = 'n{index}'\ncell = {cell}")
                lines.append(f"[[connector]]\nfrom = 'n{index}'\nto = 'n{other}'")
            (folder / f"{count}.toml").write_text("\n".join(lines))
            tools[f"{count} boxes"] = [RASTRUM, "validate", f"{count}.toml"]
        table[title] = {name: str(cost) for name, cost in race(tools, folder, 3).items()}
    print_table("elbows", table)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", type=Path, help="a folder of DOT files")
    source: Path = parser.parse_args().examples
    build("--target-dir", TARGET)
    with tempfile.TemporaryDirectory() as name:
        examples(source, Path(name))
        large_graph(Path(name))
        elbows(Path(name))


if __name__ == "__main__":
    main()
