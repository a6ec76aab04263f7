"""A table's rows of data, a block of columns at a time."""

import re
from collections.abc import Iterator, Sequence
from itertools import repeat
from pathlib import Path

import numpy as np

from ledmodels.captures import plain_rows
from ledmodels.captures.capture import Progress
from ledmodels.captures.cells import level_of
from ledmodels.captures.layout import COMMENT_MARKS, Layout, is_data, rows
from ledmodels.captures.spans import changes
from ledmodels.captures.text import blocks, ends_in_mid_line, lines_of
from ledmodels.captures.times import is_time
from ledmodels.errors import InputError

_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n|\Z)")

Columns = Sequence[Sequence[str]]


class Body:
    def __init__(
        self, path: Path, layout: Layout, ignored: Sequence[int], progress: Progress
    ) -> None:
        """`ignored` are the columns that differ in every row, such as the time."""
        self._path, self._layout, self._width = path, layout, len(layout.header)
        self._compared = [n for n in range(self._width) if n not in ignored]
        self._last: list[str] | None = None
        self._blocks = _without_lines(blocks(path, progress), layout.first_line)
        self._footer = ""
        self._repeats = 0
        self.line_numbers: Sequence[int] = ()
        """Of the rows of the latest block."""
        self.ends_on_a_change = False

    @property
    def repeats_rows(self) -> bool:
        """Of those that are the same as the one before, an export of edges has one: its end."""
        return self._repeats > 1

    def __iter__(self) -> Iterator[Columns]:
        first, separator = self._layout.first_line + 1, self._layout.separator
        for text in self._blocks:
            columns: Columns | None
            if not self._footer and (columns := plain_rows.split(text, separator, self._width)):
                self.line_numbers = range(first, first := first + len(columns[0]))
            else:
                block = lines_of(text)
                self.line_numbers = range(first, first := first + len(block))
                columns = None if self._footer else self._split_at_once(block)
                columns = columns or self._split_by_row(block)
            if columns:
                self._compare(columns)
                yield columns

    def _split_at_once(self, block: list[str]) -> Columns | None:
        """For lines of data that are not plain ASCII, such as those with `µs`."""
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
                is_last = line == self.line_numbers[-1] and next(self._blocks, None) is None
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
        compared, count = [columns[n] for n in self._compared], len(columns[0])
        if not self.repeats_rows:
            differs = np.zeros(count, bool)
            for column in compared:
                if (differs := differs | changes(column)).all():
                    break
            self._repeats += count - int(np.count_nonzero(differs))
            self._repeats += self._last == [column[0] for column in compared]
        before = [column[-2] for column in compared] if count > 1 else self._last
        self._last = [column[-1] for column in compared]
        self.ends_on_a_change = self._last != before


def _without_lines(texts: Iterator[str], count: int) -> Iterator[str]:
    for text in texts:
        start = 0
        while count and start < len(text) and (line := _LINE.match(text, start)):
            start, count = line.end(), count - 1
        if start < len(text):
            yield text[start:]


def _is_prose(row: Sequence[str], width: int) -> bool:
    return width > 1 and not any(row[1:]) and bool(re.match(r"\W*[^\W\d]{3}", row[0]))
