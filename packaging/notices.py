"""Gathers the licences of the crates that the command is built from, which must go with it."""

import json
import subprocess
from collections import defaultdict
from pathlib import Path

LICENCE_FILES = ("licen", "copying", "copyright", "notice", "unlicense")
"""How the names of such files begin, in lower case."""


def cargo(arguments: str, root: Path) -> str:
    command = ["cargo", *arguments.split(), "--locked"]
    return subprocess.check_output(command, cwd=root, encoding="utf-8")


def licence_texts(crate_folder: Path) -> list[str]:
    texts = []
    for path in sorted(crate_folder.iterdir()):
        if path.is_file() and path.name.lower().startswith(LICENCE_FILES):
            texts.append(path.read_text(encoding="utf-8", errors="replace").strip())
    return texts


def notices(root: Path) -> str:
    """Each text appears once, below the crates that have it."""
    tree = cargo("tree --edges normal,no-proc-macro --prefix none", root)
    linked = {" ".join(line.split()[:2]) for line in tree.splitlines()}
    crates_by_text: defaultdict[str, list[str]] = defaultdict(list)
    for crate in json.loads(cargo("metadata --format-version 1", root))["packages"]:
        title = f"{crate['name']} v{crate['version']}"
        if title not in linked or crate["name"] == "rastrum":
            continue
        texts = licence_texts(Path(crate["manifest_path"]).parent)
        for text in texts or [f"These ship no licence file, and declare: {crate['license']}"]:
            crates_by_text[text].append(title)

    sections = ["rastrum is built from these crates, under these licences."]
    for text, crates in crates_by_text.items():
        sections.append("\n".join(["=" * 80, *crates, "", text]))
    return "\n\n".join(sections) + "\n"
