"""Groups a column's cells by shape, such as `0.000` or `-0.00e+00`, which has 0 for each digit.

A column has few shapes. A pattern reads each once, and so says where all its cells have which
digits.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ledmodels.captures.arrays import Ints
from ledmodels.captures.spans import Octets, Spans, digit_values, hashed

MOST_SHAPES = 200
MOST_DIGITS = 19
"""Of a number of 64 bits."""
# Each step joins neighbours: eight digits to four pairs, those to two fours, and those to one.
_JOINS = [
    (np.uint64(10**digits << 8 * digits | 1), np.uint64(8 * digits), np.uint64(mask))
    for digits, mask in ((1, 0x00FF00FF00FF00FF), (2, 0x0000FFFF0000FFFF), (4, 0xFFFFFFFF))
]


@dataclass
class Shape:
    text: str
    rows: Ints | slice
    digits: Octets
    """As `Spans.packed`, but with each digit's value, and 0 for all else."""

    def number(self, *fields: range) -> Octets:
        """What the digits at these places spell together."""
        number = None
        for octet, first, count in _pieces(fields):
            piece = self.digits[octet] >> np.uint64(8 * first)
            if count == 1:
                piece &= np.uint64(0xFF)
            else:
                piece <<= np.uint64(64 - 8 * count)
                for factor, shift, mask in _JOINS:
                    piece *= factor
                    piece >>= shift
                    piece &= mask
            number = piece if number is None else number * np.uint64(10**count) + piece
        return np.zeros(self.digits.shape[1], np.uint64) if number is None else number

    def used_places(self) -> bytes:
        """Not 0 at each place where some cell has a digit other than 0."""
        return np.asarray(np.bitwise_or.reduce(self.digits, axis=1), "<u8").tobytes()


def _pieces(fields: tuple[range, ...]) -> Iterator[tuple[int, int, int]]:
    for field in fields:
        place = field.start
        while place < field.stop:
            octet, first = divmod(place, 8)
            yield octet, first, (count := min(8 - first, field.stop - place))
            place += count


def shapes(spans: Spans) -> list[Shape] | None:
    """None if there are too many to be worth it."""
    codes = spans.packed.view(np.uint8)
    values = digit_values(codes)
    forms, digits = (codes - values).view("<u8"), values.view("<u8")
    if (forms == forms[:, :1]).all():
        return [Shape(_text(forms[:, 0]), slice(None), digits)]
    # numpy sorts numbers this small by counting. Two shapes with one hash only make more groups.
    order = np.argsort(hashed(forms, 16).astype(np.uint16), kind="stable")
    forms, digits = forms.take(order, axis=1), digits.take(order, axis=1)
    cuts = np.flatnonzero((forms[:, 1:] != forms[:, :-1]).any(axis=0)) + 1
    if len(cuts) >= MOST_SHAPES:
        return None
    groups = map(slice, [0, *cuts.tolist()], [*cuts.tolist(), None])
    return [Shape(_text(forms[:, own.start]), order[own], digits[:, own]) for own in groups]


def _text(form: Octets) -> str:
    return form.tobytes().rstrip(b"\0").decode()
