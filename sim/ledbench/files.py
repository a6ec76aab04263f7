"""Writes a user's output file whole or not at all."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TextIO

from ledmodels.errors import InputError


@contextmanager
def draft_of(path: Path) -> Iterator[Path]:
    """A file to write to, which takes the place of `path` if all goes well."""
    if path.exists() and not path.is_file():
        raise InputError(f"cannot write {path}: it is a folder, a pipe or a device")
    path = path.resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder, path.name)
        yield draft
        draft.replace(path)


def save_text(path: Path, write: Callable[[TextIO], None]) -> None:
    with draft_of(path) as draft, draft.open("w", encoding="utf-8") as out:
        write(out)


def refuse_same_file(outputs: Mapping[str, Path | None]) -> None:
    """`outputs` are by their flags."""
    named = {flag: path.resolve() for flag, path in outputs.items() if path}
    if len(set(named.values())) < len(named):
        raise InputError(f"{' and '.join(named)} name the same file")
