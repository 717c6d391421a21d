#!/usr/bin/env python3
"""Times whole runs of rastrum beside vello_cpu, resvg and Pillow, and prints Markdown tables.

Needs Pillow (pip install pillow), resvg (cargo install resvg), GNU time and DejaVuSans.ttf.
"""

import argparse
import importlib.util
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from measuring import HERE, RASTRUM, TARGET, Command, Cost, build, print_table, race
from workloads import WORKLOADS, Workload

PEERS = ("vello_cpu", "resvg", "Pillow")
VELLO = TARGET / "vello"


def commands(workload: Workload, font: Path | None) -> dict[str, Command]:
    """Without a font there are no peers."""
    tools: dict[str, Command] = {
        "rastrum": [RASTRUM, "render", "in", "-o", "rastrum"],
        "check": [RASTRUM, "check", "in", "--golden", "rastrum"],
        "svg": [RASTRUM, "render", "in", "-o", "svg", "--to", "svg"],
        "small": [RASTRUM, "render", "in", "-o", "small", "--compression", "small"],
    }
    if font:
        each_svg = f"ls in | sed -n 's/.svg$//p' | xargs -I@ -P{os.cpu_count()}"
        resvg = f"resvg --skip-system-fonts --use-font-file {shlex.quote(str(font))}"
        tools["vello_cpu"] = [VELLO / "release" / "examples" / "with_vello", "in", "vello_cpu"]
        tools["resvg"] = ["sh", "-c", f"{each_svg} {resvg} in/@.svg resvg/@.png"]
    # Pillow does not anti-alias lines.
    if font and workload.is_hairlines:
        tools["Pillow"] = [sys.executable, HERE / "with_pillow.py", "in", "Pillow"]
    return tools


def speeds_of(costs: dict[str, Cost]) -> dict[str, str]:
    row = {name: str(costs[name]) for name in ("rastrum", "check", "svg", "small")}
    for name in (peer for peer in PEERS if peer in costs):
        row[name] = f"{costs[name]} ({costs[name].seconds / costs['rastrum'].seconds:.1f}x)"
    return row


def sizes_of(costs: dict[str, Cost], folder: Path) -> dict[str, str]:
    return {
        name: f"{sum(image.stat().st_size for image in (folder / name).iterdir()) / 1e6:.1f} MB"
        for name in ("rastrum", "small", "svg", *PEERS)
        if name in costs
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5, help="report the median of this many")
    parser.add_argument("--times", type=int, default=1, help="multiply the work")
    parser.add_argument("--alone", action="store_true", help="leave the peers out")
    usual_font = Path("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf")
    parser.add_argument("--font", type=Path, default=usual_font, help="DejaVu Sans, for resvg")
    options = parser.parse_args()

    present = {"GNU time": bool(shutil.which("time"))}
    if not options.alone:
        present["Pillow"] = bool(importlib.util.find_spec("PIL"))
        present["resvg"] = bool(shutil.which("resvg"))
        present["DejaVu Sans"] = options.font.is_file()
    if missing := [name for name, found in present.items() if not found]:
        parser.error(f"not installed: {', '.join(missing)}; see --help")
    build("--target-dir", TARGET)
    if not options.alone:
        build("--manifest-path", HERE / "vello" / "Cargo.toml", "--examples", "--target-dir", VELLO)

    speeds, sizes = {}, {}
    for workload in WORKLOADS:
        print(f"Running {workload.name}", file=sys.stderr)
        with tempfile.TemporaryDirectory() as name:
            workload.times(options.times).write(Path(name) / "in")
            tools = commands(workload, None if options.alone else options.font.resolve())
            costs = race(tools, Path(name), options.runs)
            speeds[workload.name] = speeds_of(costs)
            sizes[workload.name] = sizes_of(costs, Path(name))
    print_table("time and memory", speeds)
    print_table("file sizes", sizes)
    for scene in ["examples/services.toml", "templates/history.toml"]:
        command: Command = [RASTRUM, "render", HERE.parent / "scenes" / scene, "--to=svg", "-o-"]
        svg = subprocess.run(command, capture_output=True, check=True).stdout
        print(f"\n{scene} as SVG: {len(svg) / 1e3:.1f} kB")


if __name__ == "__main__":
    main()
