"""Times whole processes, and prints Markdown tables. It needs GNU time."""

import shutil
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
TARGET = HERE.parent / "target"
RASTRUM = TARGET / "release" / "rastrum"

Command = list[str | Path]


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    """The peak resident memory of the largest process."""

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def build(*arguments: str | Path) -> None:
    subprocess.run(["cargo", "build", "--release", *arguments], cwd=HERE, check=True)


def measure(name: str, command: Command, folder: Path) -> Cost:
    """The command runs in `folder`, and may write to an empty folder of its own name there."""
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


def race(tools: dict[str, Command], folder: Path, runs: int) -> dict[str, Cost]:
    """The tools take turns, so that a busy spell of the machine slows them all alike."""
    rounds = [{name: measure(name, tools[name], folder) for name in tools} for _ in range(runs)]
    return {
        name: Cost(
            statistics.median(costs[name].seconds for costs in rounds),
            max(costs[name].megabytes for costs in rounds),
        )
        for name in tools
    }


def print_table(title: str, table: dict[str, dict[str, str]]) -> None:
    columns = list(dict.fromkeys(column for row in table.values() for column in row))
    body = [[name, *(row.get(column, "") for column in columns)] for name, row in table.items()]
    print()
    for cells in [[title, *columns], ["---"] * (1 + len(columns)), *body]:
        print("|", " | ".join(cells), "|")
