"""A folder to run the debug binary in."""

import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RASTRUM = ROOT / "target" / "debug" / "rastrum"


class InFolder(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "in").mkdir()

    def scene(self, name: str, shapes: str = "", size: tuple[int, int] = (40, 30)) -> None:
        canvas = f"canvas = {{ width = {size[0]}, height = {size[1]} }}\n"
        (self.folder / "in" / f"{name}.toml").write_text(canvas + shapes)

    def rastrum(self, arguments: str, status: int) -> None:
        command = [str(RASTRUM), *arguments.split()]
        run = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertEqual(run.returncode, status, run.stdout + run.stderr)
