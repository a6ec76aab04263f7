"""Reads a block of a VCD at once, if it holds nothing but times and changes that are in order."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ledmodels.captures.arrays import Bools, Ints, extend
from ledmodels.captures.capture import LONGEST_DURATION, are_too_many
from ledmodels.captures.figures import LARGEST, picoseconds
from ledmodels.captures.shapes import shapes
from ledmodels.captures.spans import LONGEST_PACKED, Block, Octets, Spans, digit_values, hashed
from ledmodels.captures.vcd_syntax import LEVELS, VECTORS, Taps

NO_LEVEL = 2
_LEVELS = np.array([LEVELS.get(chr(code), NO_LEVEL) for code in range(256)])
TIME, SCALAR, VECTOR, OTHER = range(4)
_KIND_OF = {"#": TIME} | dict.fromkeys(LEVELS, SCALAR) | dict.fromkeys(VECTORS, VECTOR)
_KINDS = np.array([_KIND_OF.get(chr(code), OTHER) for code in range(256)], np.uint8)


@dataclass
class Taken:
    now: int
    stamp: str | None
    """The block's last time, as it is written."""
    last_change: int | None
    decimals: int
    """The most that a time has."""


class BulkReader:
    def __init__(self, taps: Taps, unit: Fraction) -> None:
        self._unit = unit
        names = [name for name in taps if _is_plain(name)]
        self._identifiers = _Identifiers(names)
        self._taps = [(n, *tap) for n, name in enumerate(names) for tap in taps[name]]

    def take(self, text: str, start: int, now: int) -> Taken | None:
        """Extends the tracks, or else leaves them as they are and gives None."""
        if not text.isascii() or (block := Block(text)).has_controls(but="\t\r\n"):
            return None
        words = block.words()
        kinds = _KINDS.take(words.initials)
        is_name = _follows_a_vector(kinds == VECTOR)
        is_own = ~is_name[:-1]
        if is_name[-1] or (is_own & (kinds == OTHER)).any():
            return None
        is_stamp = is_own & (kinds == TIME)
        stamps, changes = words[np.flatnonzero(is_stamp)], np.flatnonzero(is_own ^ is_stamp)
        figures = _after(stamps, 1)
        if (decimals := _decimals(figures)) is None:
            return None
        times = self._times(figures, start, now)
        is_vector = is_name[1:].take(changes)
        signals = self._identifiers.find(_after(words[changes + is_vector], ~is_vector))
        if times is None or signals is None:
            return None
        stamps_before = np.cumsum(is_stamp, dtype=np.int32)
        found = []
        for signal, track, shift in self._taps:
            own = changes[np.flatnonzero(signals == signal)]
            levels = _levels(words[own], is_name[1:].take(own), shift or 0)
            if levels is None or are_too_many(len(track) + len(own)):
                return None
            found.append((track, times.take(stamps_before.take(own)), levels))
        for each in found:
            extend(*each)
        last_change = int(times[stamps_before[changes[-1]]]) if len(changes) else None
        return Taken(int(times[-1]), stamps[-1] if stamps else None, last_change, decimals)

    def _times(self, figures: Spans, start: int, now: int) -> Ints | None:
        """`now`, and then each stamp's time."""
        if not figures:
            return np.array([now])
        if abs(start) >= LARGEST or (times := picoseconds(figures, self._unit, ".")) is None:
            return None
        times = np.append(now, times - start)
        return None if (times[1:] < times[:-1]).any() or times[-1] > LONGEST_DURATION else times


def _is_plain(name: str) -> bool:
    return name.isascii() and name.isprintable() and len(name) <= LONGEST_PACKED


def _after(words: Spans, skipped: Bools | int) -> Spans:
    return Spans(words.block, words.starts + skipped, words.lengths - skipped)


def _decimals(figures: Spans) -> int | None:
    """None unless all are plain numbers. Python writes a whole float as 6.0: that has none."""
    if figures.longest > LONGEST_PACKED:
        return None
    codes = figures.packed.view(np.uint8)
    if np.count_nonzero(codes - digit_values(codes) == ord("0")) == figures.lengths.sum():
        return 0
    counts = []
    for shape in shapes(figures) or []:
        if not (number := re.fullmatch(r"0+\.?(0*)", shape.text)):
            return None
        is_whole = len(number[1]) == 1 and not shape.used_places()[number.start(1)]
        counts.append(0 if is_whole else len(number[1]))
    return max(counts, default=None)


def _follows_a_vector(like_a_vector: Bools) -> Bools:
    """For each word and one more. An identifier may look like anything, even a vector: `b1 b`."""
    if (like_a_vector[1:] & like_a_vector[:-1]).any():
        places = np.flatnonzero(like_a_vector)
        run_starts = np.maximum.accumulate(np.where(np.diff(places, prepend=-2) > 1, places, 0))
        like_a_vector[places] = (places - run_starts) & 1 == 0
    return np.append(False, like_a_vector)


def _levels(values: Spans, is_vector: Bools, shift: int) -> Ints | None:
    """As `bit_level` gives them."""
    if not (shift or is_vector.any()):
        return _LEVELS.take(values.initials)
    bits = np.where(is_vector, values.lengths - 1, 1)
    places = values.starts + is_vector + np.maximum(bits - 1 - shift, 0)
    levels = _LEVELS.take(values.block.codes.take(places))
    if (levels == NO_LEVEL).any():
        return None
    return np.where((shift >= bits) & (levels == 1), 0, levels)


class _Identifiers:
    """A hash table that is asked for many names at once."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = Block(" ".join(names)).words().packed
        count = self._names.shape[1]
        self._bits = (8 * count + 256).bit_length()
        slots = [-1] * ((1 << self._bits) + count)
        for n, slot in enumerate(hashed(self._names, self._bits).tolist()):
            slots[slots.index(-1, slot)] = n
        self._slots = np.array(slots, np.int32)

    def find(self, names: Spans) -> Ints | None:
        """The number of each, or None if one is not declared."""
        if names.longest > 8 * len(self._names):
            return None
        keys = names.packed
        if missing := len(self._names) - len(keys):
            keys = np.pad(keys, ((0, missing), (0, 0)))
        return self._probe(keys, hashed(keys, self._bits))

    def _probe(self, keys: Octets, slots: Ints) -> Ints | None:
        found, left = np.empty(len(slots), np.int64), np.arange(len(slots))
        while len(left):
            found[left] = numbers = self._slots.take(slots)
            if numbers.min() < 0:
                return None
            wrong = np.flatnonzero((self._names.take(numbers, axis=1) != keys).any(axis=0))
            left, keys, slots = left[wrong], keys[:, wrong], slots[wrong] + 1
        return found
