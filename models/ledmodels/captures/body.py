"""A table's rows of data, a block of columns at a time."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, repeat
from operator import eq
from pathlib import Path

from ledmodels.captures.capture import Progress
from ledmodels.captures.cells import level_of
from ledmodels.captures.layout import COMMENT_MARKS, Layout, is_data, rows
from ledmodels.captures.text import ends_in_mid_line, lines
from ledmodels.captures.times import is_time
from ledmodels.errors import InputError

BLOCK_ROWS = 4096
BLOCK_CELLS = 1 << 18

Columns = list[Sequence[str]]


class Body:
    def __init__(
        self, path: Path, layout: Layout, ignored: Sequence[int], progress: Progress
    ) -> None:
        """`ignored` are the columns that differ in every row, such as the time."""
        self._path, self._layout, self._width = path, layout, len(layout.header)
        self._compared = [n for n in range(self._width) if n not in ignored]
        self._last: tuple[str, ...] | None = None
        self._lines = islice(lines(path, progress), layout.first_line, None)
        self._footer = ""
        self.line_numbers: Sequence[int] = ()
        """Of the rows of the latest block."""
        self.repeats = 0
        """Rows that are the same as the one before."""
        self.ends_on_a_change = False

    def __iter__(self) -> Iterator[Columns]:
        first, most = self._layout.first_line + 1, min(BLOCK_ROWS, BLOCK_CELLS // self._width + 1)
        while block := list(islice(self._lines, most)):
            self.line_numbers = range(first, first := first + len(block))
            quick = None if self._footer else self._split_at_once(block)
            if columns := quick or self._split_by_row(block):
                self._compare(columns)
                yield columns

    def _split_at_once(self, block: list[str]) -> Columns | None:
        """The quick way, for lines that are all plain data."""
        separator = self._layout.separator
        text, counts = separator.join(block), set(map(str.count, block, repeat(separator)))
        special = ('"', *(mark for mark in COMMENT_MARKS if mark != separator))
        if separator == " " or len(counts) > 1 or any(mark in text for mark in special):
            return None
        cells, step = list(map(str.strip, text.split(separator))), counts.pop() + 1
        columns: Columns = [cells[n::step] for n in range(step)]
        if step < self._width or any(map(any, columns[self._width :])):
            return None
        whole = any(map(all, columns)) and not _is_prose([c[-1] for c in columns], self._width)
        return columns[: self._width] if whole else None

    def _split_by_row(self, block: list[str]) -> Columns:
        if not self._layout.time_columns:
            self._refuse_a_second_header(block)
        numbered = zip(self.line_numbers, rows(block, self._layout.separator), strict=True)
        data = {line: row for line, row in numbered if is_data(row)}
        for line, row in list(data.items()):
            if self._footer or _is_prose(row, self._width):
                self._pass_footer(line, row)
                del data[line]
            elif len(row) < self._width or any(row[self._width :]):
                is_last = line == self.line_numbers[-1] and next(self._lines, None) is None
                raise InputError(self._ragged(line, len(row), is_last))
        self.line_numbers = list(data)
        return list(zip(*(row[: self._width] for row in data.values()), strict=True))

    def _refuse_a_second_header(self, block: list[str]) -> None:
        """With no times to run backwards, the next channel's samples would just follow on."""
        key = re.match(r"#\w+[:=]", self._layout.remarks)
        for line, text in zip(self.line_numbers, block, strict=True):
            if key and text.startswith(key[0]):
                raise InputError(
                    f"line {line} begins another channel or capture; save each to a file of its own"
                )

    def _pass_footer(self, line: int, row: Sequence[str]) -> None:
        """Words may follow the samples. Among them they may stand for samples that were lost."""
        self._footer = self._footer or f"line {line} is {row[0][:40]!r}"
        if is_time(first := next(filter(None, row))) or level_of(first) is not None:
            raise InputError(f"{self._footer}, not a row of samples: mend or remove that line")

    def _ragged(self, line: int, cells: int, is_last: bool) -> str:
        if cells > self._width and self._layout.separator == ",":
            cause = "if its commas also mark decimals, export it with semicolons or points"
        elif cells < self._width and is_last and ends_in_mid_line(self._path):
            cause = "the file is truncated; remove that line"
        else:
            cause = "mend or remove that line"
        return f"line {line} has {cells} cell{'s' * (cells > 1)}, not {self._width}: {cause}"

    def _compare(self, columns: Columns) -> None:
        states = [self._last, *zip(*(columns[n] for n in self._compared), strict=True)]
        self.repeats += sum(map(eq, states, states[1:]))
        self.ends_on_a_change, self._last = states[-1] != states[-2], states[-1]


def _is_prose(row: Sequence[str], width: int) -> bool:
    return width > 1 and not any(row[1:]) and bool(re.match(r"\W*[^\W\d]{3}", row[0]))
