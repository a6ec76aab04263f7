"""The environment variables that the sources read and the manual names."""

import re
from collections.abc import Iterator
from pathlib import Path

from .tables import Tables, losses, manual


def read(tree: Path) -> Tables:
    files = [tree / "conftest.py", *tree.glob("sim/ledbench/**/*.py")]
    code = "".join(file.read_text(encoding="utf-8") for file in files)
    names, text = sorted(set(re.findall(r'environ\.get\("(\w+)"', code))), manual(tree)
    return {"variables": {name: "" for name in names if f"`{name}`" in text}}


def breaks(released: Tables, tree: Path) -> Iterator[str]:
    return losses(released, read(tree))
