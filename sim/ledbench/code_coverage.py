"""Line, branch and toggle counts: read from Verilator, merged, and written as lcov.

The wheel has no verilator_coverage. Counts are summed over instances and parameter sets.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ledbench.paths import rtl_name, rtl_shown

KINDS = ("line", "branch", "toggle")
WAIVERS_VERILATOR = "5.048"
"""The release whose points our waivers name. Another may have more, or fewer."""

_RECORD = re.compile(r"^C '(.*)' (\d+)$", re.MULTILINE)


class Point(NamedTuple):
    file: str
    """As `paths.rtl_name` calls it."""
    line: int
    column: int
    kind: str
    what: str
    """`if`, `else`, `case`...; for a toggle, `signal[bit]:0->1`."""
    lines: str
    """The statements that it guards: `47-50,52`."""

    def statements(self) -> list[int]:
        spans = [[int(end) for end in span.split("-")] for span in self.lines.split(",") if span]
        return [line for span in spans for line in range(span[0], span[-1] + 1)]


Row = list[str | int]


def read_counts(path: Path) -> Counter[Point]:
    """Points outside `rtl/` belong to a bench's own wrappers, and are left out."""
    counts: Counter[Point] = Counter()
    name_of = cache(lambda path: rtl_name(Path(path)))
    for key, count in _RECORD.findall(path.read_text()):
        field = dict(pair.split("\x02") for pair in key.split("\x01")[1:])
        if file := name_of(field["f"]):
            place = file, int(field["l"]), int(field["n"])
            kind = field["page"].partition("/")[0].removeprefix("v_")
            for what, share in _by_direction(kind, field["o"], int(count)).items():
                counts[Point(*place, kind, what, field.get("S", ""))] += share
    return counts


def _by_direction(kind: str, what: str, count: int) -> dict[str, int]:
    """Before 5.040 a bit has one count. It starts at 0, and its changes alternate."""
    if kind != "toggle" or "->" in what:
        return {what: count}
    return {f"{what}:0->1": (count + 1) // 2, f"{what}:1->0": count // 2}


def to_rows(counts: Mapping[Point, int]) -> list[Row]:
    return [[*point, count] for point, count in counts.items()]


def add_rows(counts: Counter[Point], rows: Iterable[Row]) -> None:
    for *point, count in rows:
        counts[Point._make(point)] += int(count)


def line_counts(counts: Mapping[Point, int]) -> dict[str, dict[int, int]]:
    """How often each statement ran, by file."""
    files: dict[str, dict[int, int]] = defaultdict(dict)
    for point, count in counts.items():
        for line in point.statements():
            files[point.file][line] = max(count, files[point.file].get(line, 0))
    return files


def lcov(name: str, counts: Mapping[Point, int]) -> str:
    """Paths are relative to the folder that holds `rtl/`. lcov has no record for toggles."""
    records = []
    for file, lines in sorted(line_counts(counts).items()):
        branches = sorted(p for p in counts if p.file == file and p.kind == "branch")
        records += [f"TN:{name}", f"SF:{rtl_shown(file)}"]
        records += [f"BRDA:{p.line},0,{n},{counts[p]}" for n, p in enumerate(branches)]
        records += [f"BRF:{len(branches)}", f"BRH:{sum(counts[p] > 0 for p in branches)}"]
        records += [f"DA:{line},{count}" for line, count in sorted(lines.items())]
        records += [f"LF:{len(lines)}", f"LH:{sum(map(bool, lines.values()))}", "end_of_record"]
    return "".join(f"{record}\n" for record in records)
