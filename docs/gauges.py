#!/usr/bin/env python3
"""Writes a scene for each row of CSV on standard input: gauges.py FOLDER"""

import csv
import json
import sys
from pathlib import Path


def gauge(label: str, percent: float) -> str:
    # A JSON string is a TOML string too, so any label is safe.
    caption = json.dumps(label, ensure_ascii=False)
    ring = "center = [100, 90], radius = 64, start = 135"
    return f"""
canvas = {{ width = 200, height = 190 }}
defaults = {{ algorithm = "wu", width = 16, cap = "round", anchor = "center" }}
arc = [
  {{ {ring}, end = 405, color = "#e2e8f0" }},
  {{ {ring}, end = {135 + 2.7 * percent}, color = "{"crimson" if percent > 85 else "teal"}" }},
]
text = [
  {{ at = [100, 90], text = "{percent:.0f}%", size = 30, bold = true }},
  {{ at = [100, 168], text = {caption} }},
]
"""


folder = Path(sys.argv[1])
folder.mkdir(parents=True, exist_ok=True)
for number, (label, percent) in enumerate(csv.reader(sys.stdin), start=1):
    (folder / f"{number}.toml").write_text(gauge(label, float(percent)), encoding="utf-8")
