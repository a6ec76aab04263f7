"""Works out from the top of a CSV file where its header and data are."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ledmodels.captures import times
from ledmodels.errors import InputError
from ledmodels.trace import UNKNOWN

# The comma comes last, because in a file with another separator it may mark decimals.
SEPARATORS = ";\t|,"
LEVELS = (
    dict.fromkeys(("0", "0.0", "0,0", "l", "low", "false"), 0)
    | dict.fromkeys(("1", "1.0", "1,0", "h", "high", "true"), 1)
    | dict.fromkeys(("x", "z"), UNKNOWN)
)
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
    """Empty if the file has none."""
    first_line: int
    """The number of lines before the data."""
    sample: list[list[str]]
    """The first rows of data."""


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
    """Neither blank nor a comment."""
    return not next(filter(None, row), "#").startswith(("#", ";", "//"))


def find_layout(head: Sequence[str]) -> Layout:
    if any(_DECODER.search(line) for line in head[:20] if not line.startswith(("#", ";"))):
        raise InputError(
            "it is a protocol decoder's result table, which holds no pin levels; "
            "export the raw data instead"
        )
    # Only a file of one channel and no time column has rows of one cell.
    for fewest_cells in (2, 1):
        for separator in SEPARATORS:
            table = list(rows(head, separator))
            first = next((n for n, row in enumerate(table) if _starts(row, fewest_cells)), None)
            if first is not None:
                return _layout(head, table, separator, first)
    raise InputError("it is not a VCD, FST or sigrok .sr file, nor a CSV file with rows of levels")


def _starts(row: Sequence[str], fewest_cells: int) -> bool:
    cells = [cell for cell in row if cell]
    if len(cells) < fewest_cells:
        return False
    if len(cells) == 1:
        return cells[0] in ("0", "1")
    return _is_value(cells[0]) and any(map(_is_value, cells[1:]))


def _is_value(cell: str) -> bool:
    return cell.lower() in LEVELS or times.is_time(cell)


def _layout(head: Sequence[str], table: Sequence[list[str]], separator: str, first: int) -> Layout:
    remarks = "\n".join(head[:first])
    width = len(_trimmed(table[first]))
    above = [_trimmed(row) for row in table[:first] if any(row)]
    # A header may open with `#OE` or `# time`, so a comment counts if it is as wide as the data.
    header = next((row for row in reversed(above) if is_data(row) or len(row) == width), [])
    if len(header) < width:
        header = []
    # sigrok names its channels in a comment. Its header is "logic,logic", or names like "0,1".
    if listed := re.search(r"Channels \(\d+/\d+\): *(.*)", remarks, re.I):
        names = _trimmed([name.strip(' "') for name in re.split("[,;\t]", listed[1])])
        if _trimmed(table[first]) == names:
            first += 1
        header = ["time"] * (width - len(names)) + names
    return Layout(separator, remarks, header, first, [r for r in table[first:] if is_data(r)])


def _trimmed(row: list[str]) -> list[str]:
    """Without the empty cells that a spreadsheet pads a row with."""
    return row[: max((n + 1 for n, cell in enumerate(row) if cell), default=0)]
