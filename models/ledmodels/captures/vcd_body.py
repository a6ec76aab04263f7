"""The times and changes of a value change dump."""

import re
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from ledmodels.captures import times
from ledmodels.captures.capture import limit_duration, limit_edges
from ledmodels.captures.text import ends_in_mid_line
from ledmodels.captures.vcd_syntax import (
    LEVELS,
    VECTORS,
    Taps,
    Words,
    bit_level,
    pass_section,
    until_end,
)
from ledmodels.errors import InputError

# A smaller file is read word by word sooner than numpy is loaded.
FEWEST_BYTES_IN_BULK = 1 << 17


class Changes:
    def __init__(self, path: Path, stream: Words, taps: Taps, unit: Fraction) -> None:
        self._path, self._stream, self._taps, self._unit = path, stream, taps, unit
        self._stamp = "the start"
        self._off_since: int | None = None
        self.start: int | None = None
        """The file's own first time. The others count from it."""
        self.now = 0
        self.last_change: int | None = None
        self.decimals = 0
        """The most that a time has."""
        self.gaps: list[tuple[int, int]] = []
        self.assumptions: list[str] = []

    def read(self) -> Iterator[None]:
        """Fills the tracks of the taps. It pauses now and then, for a caller who has enough."""
        if self._path.stat().st_size >= FEWEST_BYTES_IN_BULK:
            yield from self._read_in_bulk()
        for word in self._stream:
            self._take(word)
        self._dump_on()

    def _read_in_bulk(self) -> Iterator[None]:
        """Any block that is not plain is still read word by word, which finds what is wrong."""
        from ledmodels.captures.vcd_bulk import BulkReader

        bulk, stream = BulkReader(self._taps, self._unit), self._stream
        self._take_pending()
        for text in stream.blocks:
            if self.start is None:
                text = self._take_first_time(text)
            if self.start is not None and (taken := bulk.take(text, self.start, self.now)):
                self.now, self._stamp = taken.now, taken.stamp or self._stamp
                self.decimals = max(self.decimals, taken.decimals)
                if taken.last_change is not None:
                    self.last_change = taken.last_change
            else:
                stream.pending += text.split()
                self._take_pending()
            yield

    def _take_first_time(self, text: str) -> str:
        """Gives what is left of the block."""
        if stamp := re.match(r"\s*(#[0-9.]{1,18})\s", text):
            self._take(stamp[1])
        return text[stamp.end() :] if stamp else text

    def _take_pending(self) -> None:
        pending = self._stream.pending
        while pending:
            self._take(pending.popleft())

    def _take(self, word: str) -> None:
        kind, rest = word[0], word[1:]
        if kind == "#":
            t = self._time(rest)
            if self.start is None:
                # Values given before the first time are those at time 0.
                self.start = t if self.last_change is None else min(t, 0)
            if t - self.start < self.now:
                raise self._flaw(f"time runs backwards: {word[:40]} after {self._stamp}")
            self.now, self._stamp = t - self.start, word
            limit_duration(self.now)
        elif kind == "$":
            self._obey(word)
        else:
            value, identifier = (rest, next(self._stream, "")) if kind in VECTORS else (kind, rest)
            if identifier not in self._taps or not (kind in LEVELS or kind in VECTORS):
                raise self._flaw(f"{word[:40]!r} after {self._stamp} changes no declared signal")
            self.last_change = self.now
            for track, shift in self._taps[identifier]:
                track.set(self.now, bit_level(value, shift))
                limit_edges(len(track))

    def _obey(self, word: str) -> None:
        keyword = word.lower()
        if keyword == "$comment":
            opening = [each for n, each in enumerate(until_end(word, self._stream)) if n < 3]
            if opening == ["Dump", "file", "limit"]:
                self.assumptions.append("the simulator stopped dumping early, at its $dumplimit")
        elif keyword == "$dumpoff":
            # The X that $dumpoff gives every signal was never on a wire.
            pass_section(word, self._stream)
            if self._off_since is None:
                self._off_since = self.now
        elif keyword == "$dumpon":
            self._dump_on()

    def _dump_on(self) -> None:
        if self._off_since is not None and self.now > self._off_since:
            self.gaps.append((self._off_since, self.now))
        self._off_since = None

    def _time(self, text: str) -> int:
        if self._unit.denominator == 1 and text.isdecimal() and len(text) < 30:
            return int(text) * self._unit.numerator
        text = text.replace(",", ".")
        t = times.parse_time(text, self._unit)
        # Python writes a whole float as 6.0, which claims no tenths.
        if number := re.fullmatch(r"[-+]?\d*(?:\.0|\.(\d*))?(?:[eE]([-+]?\d+))?", text):
            self.decimals = max(self.decimals, len(number[1] or "") - int(number[2] or 0))
        return t

    def _flaw(self, text: str) -> InputError:
        cut = next(self._stream, None) is None and ends_in_mid_line(self._path)
        cause = "truncated; remove its last line" if cut else "damaged; dump it again"
        return InputError(f"{text}: the file is {cause}")
