"""Works out from the top of a CSV file where its header and data are."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ledmodels.captures import times
from ledmodels.errors import InputError
from ledmodels.trace import UNKNOWN

# The comma comes last, because in a file with another separator it may mark decimals.
SEPARATORS = ";\t|,"
COMMENT_MARKS = ("#", ";", "//")
_LEVEL_WORDS = (
    dict.fromkeys(("l", "low", "false"), 0)
    | dict.fromkeys(("h", "high", "true"), 1)
    | dict.fromkeys(("x", "z"), UNKNOWN)
)
_TIME_HEADING = re.compile(r"\W*(t|times?|timestamp)([\W_]+\w?s)?\W*|\w*seconds", re.I)
# Columns that only a protocol decoder writes: Saleae Logic 2's, Logic 1's, then DSView's.
_DECODER = re.compile(
    r"\bstart_time\b|packet id|parity error|analyzer name|decoded protocol|^\W*id\W+time\W", re.I
)


@dataclass
class Layout:
    separator: str
    remarks: str
    """The comments and titles above the data, the header included."""
    header: list[str]
    """A name for each column: empty where the file gives none."""
    time_column: int | None
    first_line: int
    """The number of lines before the data."""
    sample: list[list[str]]
    """The first rows of data."""

    def column(self, n: int) -> list[str]:
        return [row[n] for row in self.sample if n < len(row)]


@lru_cache(maxsize=64)
def level_of(cell: str) -> int | None:
    if re.fullmatch(r"[01]([.,]0*)?([eE][-+]?0+)?", cell):
        return int(cell[0])
    return _LEVEL_WORDS.get(cell.lower())


def rows(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    """One row for each line, so that a stray quote cannot swallow the lines after it."""
    for line in lines:
        cells = line.split(separator)
        if '"' in line:
            try:
                cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            except csv.Error as error:
                raise InputError(f"it is not a CSV file ({error})") from None
        yield [cell.strip() for cell in cells]


def is_data(row: Sequence[str]) -> bool:
    """Neither blank nor a comment. A row like `#VALUE!,1` is data, though damaged."""
    return not _is_remark(row) or _has_level(row)


def find_layout(head: Sequence[str]) -> Layout:
    if any(_DECODER.search(line) for line in head[:20] if not line.startswith(COMMENT_MARKS)):
        raise InputError(
            "it is a protocol decoder's result table, which holds no pin levels; "
            "export the raw data instead"
        )
    # Only a file of one channel and no time column has rows of one cell.
    for fewest_cells in (2, 1):
        for separator in SEPARATORS:
            table = [_trimmed(row) for row in rows(head, separator)]
            first = next((n for n, row in enumerate(table) if _starts(row, fewest_cells)), None)
            if first is not None:
                return _layout(head, table, separator, first)
    raise InputError("it is not a VCD, FST or sigrok .sr file, nor a CSV file with rows of levels")


def _layout(head: Sequence[str], table: Sequence[list[str]], separator: str, first: int) -> Layout:
    remarks = "\n".join(head[:first])
    header, first = _find_header(table, first)
    # sigrok names its channels in a comment. Its header is "logic,logic", or names like "0,1".
    if listed := re.search(r"Channels \(\d+/\d+\): *(.*)", remarks, re.I):
        names = _trimmed([name.strip(' "') for name in re.split("[,;\t]", listed[1])])
        timed = _time_column(header) == 0 if header else len(table[first]) > len(names)
        first += table[first] == names and not header
        header = ["time"] * timed + names + header[timed + len(names) :]
    sample = [row for row in table[first:] if is_data(row)]
    if not sample:
        raise InputError("it has no rows after its header: the file is truncated")
    header = header or [""] * len(sample[0])
    layout = Layout(separator, remarks, header, _time_column(header), first, sample)
    # Under any other heading, a first column that holds more than levels is the time.
    leftmost = next((n for n, cell in enumerate(sample[0]) if cell), 0)
    if layout.time_column is None and None in map(level_of, layout.column(leftmost)):
        layout.time_column = leftmost
    return layout


def _find_header(table: Sequence[list[str]], first: int) -> tuple[list[str], int]:
    """The header, if there is one, and the row where the data starts."""
    width = len(table[first])
    # A header may open with `#OE` or `# time`, so such a row counts if it is as wide as the data.
    above = [
        n
        for n, row in enumerate(table[:first])
        if (len(row) == width and row[0].startswith("#"))
        or (len(row) >= width and not _is_remark(row))
    ]
    timed = [n for n in above if _time_column(table[n]) is not None]
    if not timed:
        return (table[above[-1]] if above else []), first
    header = list(table[timed[-1]])
    column = _time_column(header) or 0
    for n in range(timed[-1] + 1, first):
        if _has_level(table[n]):
            return header, n
        unit = "".join(table[n][column : column + 1]).strip("()[]")
        if times.time_unit(unit):
            header[column] = f"time [{unit}]"
    return header, first


def _time_column(header: Sequence[str]) -> int | None:
    return next((n for n, name in enumerate(header) if _TIME_HEADING.fullmatch(name)), None)


def _starts(row: Sequence[str], fewest_cells: int) -> bool:
    cells = [cell for cell in row if cell]
    if len(cells) < fewest_cells or _time_column(cells) is not None:
        return False
    if len(cells) == 1:
        return cells[0] in ("0", "1")
    return _is_value(cells[0]) and any(map(_is_value, cells[1:]))


def _is_value(cell: str) -> bool:
    return level_of(cell) is not None or times.is_time(cell)


def _has_level(row: Sequence[str]) -> bool:
    return any(level_of(cell) is not None for cell in row)


def _is_remark(row: Sequence[str]) -> bool:
    return next(filter(None, row), "#").startswith(COMMENT_MARKS)


def _trimmed(row: list[str]) -> list[str]:
    """Without the empty cells that a spreadsheet pads a row with."""
    return row[: max((n + 1 for n, cell in enumerate(row) if cell), default=0)]
