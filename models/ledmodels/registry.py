"""Finds the chips: each is a sub-package with a `chip` module that names its `CHIP`."""

from importlib import import_module
from pathlib import Path

from ledmodels.chip import Chip
from ledmodels.errors import unknown


def chip_names() -> list[str]:
    return sorted(path.parent.name for path in Path(__file__).parent.glob("*/chip.py"))


def find_chip(name: str) -> type[Chip]:
    if name.lower() not in chip_names():
        raise unknown("chip", name, chip_names())
    chip: type[Chip] = import_module(f"ledmodels.{name.lower()}.chip").CHIP
    return chip
