#!/usr/bin/env python3
"""Builds a wheel and an archive for this machine in dist/, if both pass the goldens."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

from notices import notices

ROOT = Path(__file__).resolve().parents[1]
IS_WINDOWS = sys.platform == "win32"
COMMAND = "rastrum.exe" if IS_WINDOWS else "rastrum"
NOTICES = ROOT / "LICENSE-DEPENDENCIES"
"""It lies there only during the build, for the `license-files` of pyproject.toml to find."""
COMPLETIONS = {
    "bash": "rastrum.bash",
    "zsh": "_rastrum",
    "fish": "rastrum.fish",
    "elvish": "rastrum.elv",
    "powershell": "_rastrum.ps1",
}


def new_environment(folder: Path) -> Path:
    """Makes a virtual environment, and returns the folder of its programs."""
    venv.create(folder, with_pip=True, symlinks=not IS_WINDOWS)
    return folder / ("Scripts" if IS_WINDOWS else "bin")


def build_wheel(work: Path) -> Path:
    tools = new_environment(work / "tools")
    requirements = ROOT / "packaging" / "requirements.txt"
    subprocess.run([tools / "pip", "install", "--quiet", "-r", requirements], check=True)

    environment = {**os.environ, "PATH": f"{tools}{os.pathsep}{os.environ['PATH']}"}
    command: list[str | Path] = [tools / "maturin", "build", "--release", "--out", work / "wheel"]
    if sys.platform == "linux":
        # Zig links against glibc 2.17, whatever this machine has.
        command += ["--zig", "--compatibility", "manylinux2014"]
    if IS_WINDOWS:
        # The archive then needs no Visual C++ runtime.
        environment["RUSTFLAGS"] = "-C target-feature=+crt-static"
    subprocess.run(command, cwd=ROOT, env=environment, check=True)
    (wheel,) = (work / "wheel").glob("*.whl")
    return wheel


def install(wheel: Path, work: Path) -> Path:
    """Installs it where there is no Rust and no index, and returns the command."""
    programs = new_environment(work / "installed")
    command: list[str | Path] = [programs / "pip", "install", "--quiet", "--no-index", wheel]
    subprocess.run(command, env={**os.environ, "PATH": str(programs)}, check=True)
    return programs / COMMAND


def build_archive(rastrum: Path, name: str, work: Path) -> Path:
    folder = work / name
    (folder / "completions").mkdir(parents=True)
    for file in [rastrum, ROOT / "README.md", *ROOT.glob("LICENSE-*")]:
        shutil.copy(file, folder)
    shutil.copytree(ROOT / "docs", folder / "docs")
    (folder / "rastrum.1").write_bytes(subprocess.check_output([rastrum, "manual"]))
    for shell, file_name in COMPLETIONS.items():
        script = subprocess.check_output([rastrum, "completions", shell])
        (folder / "completions" / file_name).write_bytes(script)
    form = "zip" if IS_WINDOWS else "gztar"
    return Path(shutil.make_archive(str(folder), form, work, name, owner="root", group="root"))


def check_goldens(rastrum: Path, work: Path) -> None:
    """Runs outside the checkout, with nothing else on the path, and no shell for the pattern."""
    with tempfile.TemporaryDirectory(dir=work) as folder:
        shutil.copytree(ROOT / "scenes", Path(folder, "scenes"))
        shutil.copytree(ROOT / "tests" / "golden", Path(folder, "golden"))
        environment = {**os.environ, "PATH": str(rastrum.parent)}
        pattern = Path("scenes", "lines", "*.toml")
        for scenes, goldens in [
            (Path("scenes"), Path("golden")),
            (pattern, Path("golden", "lines")),
        ]:
            command: list[str | Path] = [rastrum, "check", scenes, "--golden", goldens]
            subprocess.run(command, cwd=folder, env=environment, check=True)


def package(version: str, work: Path) -> list[Path]:
    target = subprocess.check_output(["rustc", "--print", "host-tuple"], text=True).strip()
    name = f"rastrum-{version}-{target}"
    NOTICES.write_text(notices(ROOT), encoding="utf-8")
    try:
        wheel = build_wheel(work)
        rastrum = install(wheel, work)
        archive = build_archive(rastrum, name, work)
    finally:
        NOTICES.unlink()
    check_goldens(rastrum, work)
    shutil.unpack_archive(archive, work / "unpacked")
    check_goldens(work / "unpacked" / name / COMMAND, work)
    return [wheel, archive]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tag", help="stop unless this is `v` and the version in Cargo.toml")
    tag = parser.parse_args().tag
    version = tomllib.loads((ROOT / "Cargo.toml").read_text(encoding="utf-8"))["package"]["version"]
    if tag is not None and tag != f"v{version}":
        sys.exit(f"error: the tag is {tag}, but the version in Cargo.toml is {version}")
    if shutil.which("cargo") is None:
        sys.exit("error: there is no `cargo` on the path; install Rust from https://rustup.rs")

    with tempfile.TemporaryDirectory() as work:
        try:
            files = package(version, Path(work))
        except subprocess.CalledProcessError as error:
            sys.exit(f"error: {' '.join(map(str, error.cmd))} failed, so dist/ is unchanged")
        (ROOT / "dist").mkdir(exist_ok=True)
        for file in files:
            print("Built", shutil.copy(file, ROOT / "dist"))


if __name__ == "__main__":
    main()
