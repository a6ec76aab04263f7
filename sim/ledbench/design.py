"""A top module, its parameters and the sources that it needs."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ledbench.errors import ToolError
from ledbench.paths import rtl_root
from ledmodels import Chip, Clock

_COMMENT = re.compile(r"//[^\n]*|/\*.*?\*/", re.DOTALL)


@dataclass(frozen=True)
class Design:
    top: str
    sources: tuple[Path, ...]
    parameters: Mapping[str, int] = field(default_factory=dict)
    flags: tuple[str, ...] = ()
    """For the compiler of the simulator that it was made for."""
    reads: tuple[Path, ...] = ()
    """Files that the sources include."""

    def fingerprint(self) -> list[str | Path]:
        parameters = repr(sorted(self.parameters.items()))
        return [self.top, parameters, *self.sources, *self.flags, *self.reads]


def core_design(chip: Chip, clock: Clock) -> Design:
    return Design(chip.top, sources_of(chip.top), chip.rtl_parameters(clock))


def sources_of(top: str, also_in: Iterable[Path] = ()) -> tuple[Path, ...]:
    """In compile order. A file is named after its module or package, so no list is kept."""
    files = {path.stem: path for root in (rtl_root(), *also_in) for path in root.rglob("*.sv")}
    if top not in files:
        raise ToolError(f"there is no {top}.sv under {rtl_root()}")
    ordered: list[Path] = []
    visited: set[str] = set()

    def visit(name: str) -> None:
        visited.add(name)
        for word in re.findall(r"\w+", _COMMENT.sub("", files[name].read_text())):
            if word in files and word not in visited:
                visit(word)
        ordered.append(files[name])

    visit(top)
    return tuple(sorted(ordered, key=lambda path: not path.stem.endswith("_pkg")))
