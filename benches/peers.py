#!/usr/bin/env python3
"""Times whole runs of rastrum beside Pillow and resvg, and prints Markdown tables.

Needs Pillow (pip install pillow), resvg (cargo install resvg) and GNU time.
"""

import argparse
import importlib.util
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from workloads import WORKLOADS

HERE = Path(__file__).resolve().parent
TARGET = HERE.parent / "target"
RASTRUM = TARGET / "release" / "rastrum"
PEERS = ("Pillow", "resvg")

Command = list[str | Path]


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    """The peak resident memory of the largest process."""

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def commands(with_peers: bool) -> dict[str, Command]:
    """Each runs in a workload's folder, and writes to an empty folder of its own name."""
    each_svg = "ls in | sed -n 's/.svg$//p' | xargs -I@ -P" + str(os.cpu_count())
    ours: dict[str, Command] = {
        "rastrum": [RASTRUM, "render", "in", "-o", "rastrum"],
        "check": [RASTRUM, "check", "in", "--golden", "rastrum"],
        "small": [RASTRUM, "render", "in", "-o", "small", "--compression", "small"],
    }
    theirs: dict[str, Command] = {
        "Pillow": [sys.executable, HERE / "with_pillow.py", "in", "Pillow"],
        "resvg": ["sh", "-c", f"{each_svg} resvg --skip-system-fonts in/@.svg resvg/@.png"],
    }
    return ours | theirs if with_peers else ours


def measure(name: str, command: Command, folder: Path) -> Cost:
    shutil.rmtree(folder / name, ignore_errors=True)
    (folder / name).mkdir()
    # A child of this script would start with the script's own peak; a child of `time` does not.
    timed = ["time", "--format=%M", "--output=peak", *command]
    start = time.perf_counter()
    run = subprocess.run(timed, cwd=folder, capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - start
    if run.returncode != 0:
        sys.exit(f"{name} failed:\n{run.stdout}{run.stderr}")
    return Cost(seconds, int((folder / "peak").read_text()) * 1024 / 1e6)


def race(folder: Path, runs: int, with_peers: bool) -> dict[str, Cost]:
    """The tools take turns, so that a busy spell of the machine slows them all alike."""
    tools = commands(with_peers)
    rounds = [{name: measure(name, tools[name], folder) for name in tools} for _ in range(runs)]
    return {
        name: Cost(
            statistics.median(costs[name].seconds for costs in rounds),
            max(costs[name].megabytes for costs in rounds),
        )
        for name in tools
    }


def rows(costs: dict[str, Cost], folder: Path) -> tuple[dict[str, str], dict[str, str]]:
    """One workload's row of the table of speeds, and of the table of file sizes."""
    speed = {name: str(costs[name]) for name in (*PEERS, "rastrum") if name in costs}
    written = {
        name: sum(image.stat().st_size for image in (folder / name).iterdir())
        for name in (*PEERS, "rastrum", "small")
        if name in costs
    }
    size = {name: f"{total / 1e6:.1f} MB" for name, total in written.items()}
    if "Pillow" in costs:
        best_peer = min(costs[name].seconds for name in PEERS)
        speed["against the faster peer"] = f"{best_peer / costs['rastrum'].seconds:.1f}x"
        size["small / Pillow"] = f"{written['small'] / written['Pillow']:.2f}"
    return speed | {name: str(costs[name]) for name in ("check", "small")}, size


def print_table(title: str, table: dict[str, dict[str, str]]) -> None:
    header = [title, *next(iter(table.values()))]
    body = [[name, *row.values()] for name, row in table.items()]
    print()
    for cells in [header, ["---"] * len(header), *body]:
        print("|", " | ".join(cells), "|")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5, help="report the median of this many")
    parser.add_argument("--times", type=int, default=1, help="multiply the work")
    parser.add_argument("--alone", action="store_true", help="leave the peers out")
    options = parser.parse_args()

    present = {"GNU time": bool(shutil.which("time"))}
    if not options.alone:
        present["Pillow"] = bool(importlib.util.find_spec("PIL"))
        present["resvg"] = bool(shutil.which("resvg"))
    if missing := [name for name, found in present.items() if not found]:
        parser.error(f"not installed: {', '.join(missing)}; see --help")
    subprocess.run(["cargo", "build", "--release", "--target-dir", TARGET], cwd=HERE, check=True)

    speeds, sizes = {}, {}
    for workload in WORKLOADS:
        print(f"Running {workload.name}", file=sys.stderr)
        with tempfile.TemporaryDirectory() as name:
            workload.times(options.times).write(Path(name) / "in")
            costs = race(Path(name), options.runs, not options.alone)
            speeds[workload.name], sizes[workload.name] = rows(costs, Path(name))
    print_table("time and memory", speeds)
    print_table("file sizes", sizes)


if __name__ == "__main__":
    main()
