"""The script that the docs generate diagrams with."""

import subprocess
import sys

from project import ROOT, InFolder


class Gauges(InFolder):
    def test_it_draws_the_docs_pictures_and_takes_any_label(self) -> None:
        rows = 'Disk,92\nMemory,61\nProcessor,18\n"a ""b"" \\ é",0\n'
        command = [sys.executable, str(ROOT / "docs" / "gauges.py"), str(self.folder / "in")]
        subprocess.run(command, input=rows, text=True, check=True)
        self.rastrum("render in -o out --compression small", 0)
        for number in (1, 2, 3):
            shown = ROOT / "docs" / "images" / f"gauge-{number}.png"
            self.assertEqual(
                (self.folder / "out" / f"{number}.png").read_bytes(), shown.read_bytes()
            )
