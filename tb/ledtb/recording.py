"""A trace as text: a line `picoseconds port value` for each change, then `picoseconds end`."""

from collections.abc import Iterable
from pathlib import Path

from ledmodels import Change, InputError


def write_trace(path: Path, changes: Iterable[Change], end: int) -> None:
    with path.open("w") as file:
        file.writelines(f"{t} {signal} {value}\n" for t, signal, value in changes)
        file.write(f"{end} end\n")


def read_trace(path: Path) -> tuple[list[Change], int]:
    """The changes, and the time at which the trace ends."""
    changes: list[Change] = []
    for number, line in enumerate(path.read_text(errors="replace").splitlines(), 1):
        try:
            t, signal, *value = line.split()
            if signal == "end":
                return changes, int(t)
            changes.append(Change(int(t), signal, int(value[0])))
        except (ValueError, IndexError):
            raise InputError(f"{path}: line {number} is not 'picoseconds port value'") from None
    raise InputError(f"{path}: the trace has no 'end' line; is it cut short?")
