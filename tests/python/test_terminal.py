"""What the command does only on a terminal."""

import contextlib
import os
import pty
import subprocess

from project import RASTRUM, InFolder


class Terminal(InFolder):
    def shown(self, arguments: str, status: int) -> str:
        screen, terminal = pty.openpty()
        command = [str(RASTRUM), *arguments.split()]
        environment = os.environ | {"TERM": "xterm"}
        output = b""
        with subprocess.Popen(
            command, cwd=self.folder, env=environment, stdout=terminal, stderr=terminal
        ) as run:
            os.close(terminal)
            # Linux ends a terminal's output with an error.
            with contextlib.suppress(OSError):
                while block := os.read(screen, 4096):
                    output += block
        os.close(screen)
        self.assertEqual(run.returncode, status, output)
        return output.decode()

    def test_png_bytes_are_refused(self) -> None:
        self.scene("a")
        self.assertIn("not written to a terminal", self.shown("render in/a.toml -o -", 2))

    def test_a_batch_shows_its_progress(self) -> None:
        for name in "abc":
            self.scene(name)
        self.assertRegex(self.shown("render in", 0), r"(?s)\d/3 scenes.*Rendered 3 scenes")

    def test_a_small_trace_is_sketched(self) -> None:
        self.assertIn("1  · ·████\r\n0 ████ · ·", self.shown("trace line 0,0 3,1", 0))
