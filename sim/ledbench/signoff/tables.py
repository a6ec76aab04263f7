"""Reads the TOML files in a chip's bench folder."""

import tomllib
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import TypeVar

from ledmodels import InputError

T = TypeVar("T")


def bench_folder(chip: str) -> Path:
    return Path(import_module(f"ledtb.{chip}").__path__[0])


def read_tables(folder: Path, pattern: str, key: str, make: Callable[..., T]) -> list[T]:
    """One object for each `[[key]]` table, its fields being `make`'s arguments."""
    made: list[T] = []
    for path in sorted(folder.glob(pattern), key=lambda path: (len(path.name), path.name)):
        try:
            made += [make(**table) for table in tomllib.loads(path.read_text()).get(key, [])]
        except (TypeError, ValueError) as error:
            raise InputError(f"{path}: {error}") from None
    return made
