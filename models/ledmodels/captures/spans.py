"""Thousands of cells or words at once, as places in a block of text and not as strings."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import overload

import numpy as np
from numpy.typing import NDArray

from ledmodels.captures.arrays import Bools, Bytes, Ints

Octets = NDArray[np.uint64]
"""Eight characters in each number, the first lowest."""

LONGEST_PACKED = 64
SPACE, NEWLINE = b" \n"
# 2**64 over the golden ratio, which spreads like keys far apart.
_SPREAD = np.uint64(0x9E3779B97F4A7C15)
_FIRST_BYTES = np.array([(1 << 8 * count) - 1 for count in range(9)], np.uint64)


class Block:
    """ASCII text, as numbers."""

    def __init__(self, text: str) -> None:
        self.text = text
        # Room for a read that starts in the last span, and is as long as the longest.
        data = text.encode("ascii") + bytes(LONGEST_PACKED + 8)
        self.codes: Bytes = np.frombuffer(data, np.uint8, len(text))
        self.octets: Octets = np.ndarray(len(data) - 7, "<u8", data, strides=(1,))
        """The eight characters from each place on."""

    def count(self, characters: str) -> int:
        present = (ord(each) for each in characters if each in self.text)
        return sum(int(np.count_nonzero(self.codes == code)) for code in present)

    def has_controls(self, but: str) -> bool:
        return int(np.count_nonzero(self.codes < SPACE)) > self.count(but)

    def words(self) -> "Spans":
        """As `str.split` finds them, if each control character is white space."""
        is_ink = np.zeros(len(self.codes) + 2, bool)
        np.greater(self.codes, SPACE, out=is_ink[1:-1])
        bounds = np.flatnonzero(is_ink[1:] != is_ink[:-1])
        return Spans(self, bounds[::2], bounds[1::2] - bounds[::2])


class Spans(Sequence[str]):
    """It reads as a list of strings, so code that knows no quick way can still take it."""

    def __init__(self, block: Block, starts: Ints, lengths: Ints) -> None:
        self.block, self.starts, self.lengths = block, starts, lengths

    def __len__(self) -> int:
        return len(self.starts)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice | Ints) -> "Spans": ...
    def __getitem__(self, index: int | slice | Ints) -> "str | Spans":
        if isinstance(index, int):
            return self._text_of(index)
        return Spans(self.block, self.starts[index], self.lengths[index])

    def _text_of(self, index: int) -> str:
        return self.block.text[self.starts[index] : self.starts[index] + self.lengths[index]]

    def __iter__(self) -> Iterator[str]:
        places = map(slice, self.starts.tolist(), (self.starts + self.lengths).tolist())
        return map(self.block.text.__getitem__, places)

    def part(self, first: int, end: int) -> "Spans":
        """The same places of each, where all are long enough."""
        return Spans(self.block, self.starts + first, np.full(len(self), end - first))

    @cached_property
    def shortest(self) -> int:
        return int(self.lengths.min(initial=self.longest))

    @cached_property
    def longest(self) -> int:
        return int(self.lengths.max(initial=0))

    @property
    def are_characters(self) -> bool:
        return self.shortest == self.longest == 1

    @cached_property
    def initials(self) -> Bytes:
        """The first character of each, where none is empty."""
        return self.block.codes.take(self.starts)

    @cached_property
    def packed(self) -> Octets:
        """A column for each span, filled up with zeros. None may be over `LONGEST_PACKED`."""
        packed = np.empty((max(-(-self.longest // 8), 1), len(self)), "<u8")
        lengths = self.longest if self.shortest == self.longest else self.lengths
        for n, row in enumerate(packed):
            row[:] = self._at_starts(self.block.octets[8 * n :])
            if self.shortest < 8 * (n + 1):
                row &= _FIRST_BYTES.take(lengths - 8 * n, mode="clip")
        return packed

    def _at_starts(self, octets: Octets) -> Octets:
        return octets[self.starts]


class EvenSpans(Spans):
    """Spans of one length, one in each `step` characters. A stride finds them, with no look-up."""

    def __init__(self, block: Block, first: int, length: int, step: int) -> None:
        self.block, self._places = block, range(first, len(block.text), step)
        self._stride = slice(first, len(block.text), step)
        self.shortest = self.longest = length

    def __len__(self) -> int:
        return len(self._places)

    def _text_of(self, index: int) -> str:
        return self.block.text[self._places[index] : self._places[index] + self.longest]

    @cached_property
    def starts(self) -> Ints:  # type: ignore[override]
        return np.arange(self._stride.start, self._stride.stop, self._stride.step)

    @cached_property
    def lengths(self) -> Ints:  # type: ignore[override]
        return np.full(len(self), self.longest)

    @cached_property
    def initials(self) -> Bytes:
        return self.block.codes[self._stride].copy()

    def part(self, first: int, end: int) -> Spans:
        return EvenSpans(self.block, self._places.start + first, end - first, self._places.step)

    def _at_starts(self, octets: Octets) -> Octets:
        return octets[self._stride]


def packable(texts: Sequence[str]) -> Spans | None:
    return texts if isinstance(texts, Spans) and texts.longest <= LONGEST_PACKED else None


def changes(texts: Sequence[str]) -> Bools:
    """Which differ from the one before. The first does."""
    differs = np.ones(len(texts), bool)
    if not (spans := packable(texts)):
        plain = np.array(list(texts), object)
        differs[1:] = plain[1:] != plain[:-1]
    elif spans.are_characters:
        differs[1:] = spans.initials[1:] != spans.initials[:-1]
    else:
        differs[1:] = (spans.packed[:, 1:] != spans.packed[:, :-1]).any(axis=0)
    return differs


def distinct(texts: Sequence[str], among: Ints) -> tuple[list[str], Ints]:
    """The different ones among these, in the order of their first use, and which each is."""
    if (spans := packable(texts)) and spans.longest <= 8:
        keys = spans.initials if spans.are_characters else spans.packed[0]
        _, firsts, kinds = np.unique(keys[among], return_index=True, return_inverse=True)
        order = np.argsort(firsts)
        return list(spans[among[firsts[order]]]), np.argsort(order)[kinds]
    numbers: dict[str, int] = {}
    chosen = texts[among] if isinstance(texts, Spans) else map(texts.__getitem__, among.tolist())
    kinds = np.array([numbers.setdefault(text, len(numbers)) for text in chosen], np.int64)
    return list(numbers), kinds


def are_equal(these: Sequence[str], those: Sequence[str]) -> bool:
    if (left := packable(these)) and (right := packable(those)):
        return np.array_equal(left.packed, right.packed)
    return list(these) == list(those)


def hashed(keys: Octets, bits: int) -> Ints:
    """A number of so many bits for each column."""
    mixed = keys[0] * _SPREAD
    for octets in keys[1:]:
        mixed = (mixed ^ mixed >> np.uint64(32) ^ octets) * _SPREAD
    numbers: Ints = (mixed >> np.uint64(64 - bits)).view(np.int64)
    return numbers


def digit_values(codes: Bytes) -> Bytes:
    """0 for what is no digit. Taken from the codes, they leave a shape: `-0.00e+00`."""
    values = codes - np.uint8(ord("0"))
    values *= (values < 10).view(np.uint8)
    return values
