"""Reads a column of numbers, times or dates at once, exactly as each would be read alone."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ledmodels.captures import times
from ledmodels.captures.arrays import Floats, Ints
from ledmodels.captures.shapes import MOST_DIGITS, Shape, shapes
from ledmodels.captures.spans import Octets, Spans, changes, packable
from ledmodels.errors import InputError

LARGEST = 1 << 61
"""A figure under this can be doubled, and added to another."""
FLOAT_BITS = 53
# A float holds these exactly, so one product or quotient rounds as `float` does.
_TENS = np.array([float(10**power) for power in range(23)])
_FIVES = np.array([5**power for power in range(26)], np.uint64)
_NUMBERS = {
    mark: re.compile(rf"([-+]?)(?=[{mark}]?0)(0*)[{mark}]?(0*)(?:[eE]([-+]?)(00?0?))? ?([a-zA-Z]*)")
    for mark in ".,"
}
_DATE = re.compile(r"(0000-00-00[T ]00:00:00)[.,](0{1,30})(Z|[-+]00:00|)")


@dataclass
class _Decimals:
    """Cells of one shape. Each is `sign * digits * 10**power`, in `unit` if it names one."""

    rows: Ints | slice
    sign: int
    digits: Octets
    power: Ints
    """One for each, or one for all."""
    unit: str


def floats(cells: Sequence[str], mark: str) -> Floats | None:
    """None unless all are plain numbers."""
    if (spans := packable(cells)) and (groups := _decimals(spans, mark)):
        if any(group.unit for group in groups):
            return None
        values = np.empty(len(spans))
        for group in groups:
            values[group.rows] = group.sign * _nearest_floats(group.digits, group.power)
        left = np.flatnonzero(np.isnan(values))
        values[left] = [float(cell.replace(",", ".")) for cell in spans[left]]
        return values
    if mark == ",":
        if "." in (joined := "\n".join(cells)):
            return None
        cells = joined.replace(",", ".").split("\n")
    try:
        return np.array(list(cells), np.float64)
    except ValueError:
        return None


def _nearest_floats(digits: Octets, power: Ints) -> Floats:
    """NaN for those that 64 bits do not settle."""
    if digits.max() >> FLOAT_BITS or abs(power).max() >= len(_TENS):
        return _long_quotients(digits, -power)
    up, down = _TENS.take(power, mode="clip"), _TENS.take(-power, mode="clip")
    nearest: Floats = digits.view(np.int64) * up / down
    return nearest


def _long_quotients(digits: Octets, places: Ints) -> Floats:
    """`digits / 10**places`, for the 17 digits that a program prints of a float.

    A float's quotient is off by a few in its last place, and the remainder says by how many. That
    is small, so it comes out right although its two terms overflow.
    """
    fives = _FIVES.take(places, mode="clip")
    fraction, exponent = np.frexp(digits / fives)
    shift = FLOAT_BITS - exponent.astype(np.int64)
    quotient = np.ldexp(fraction, FLOAT_BITS).astype(np.uint64)
    remainder = ((digits << shift.view(np.uint64)) - quotient * fives).view(np.int64)
    divisor = fives.view(np.int64)
    nearest = quotient.view(np.int64) + (2 * remainder + divisor) // (2 * divisor)
    # At a power of two the floats' spacing changes.
    is_sure = (nearest > 1 << FLOAT_BITS - 1) & (nearest < 1 << FLOAT_BITS) | (remainder == 0)
    is_sure &= (shift >= 0) & (places >= 0) & (places < len(_FIVES))
    return np.where(is_sure, np.ldexp(nearest, -shift - places.clip(0, len(_FIVES))), np.nan)


def picoseconds(
    spans: Spans, unit: Fraction | None, mark: str, own_units: bool = True
) -> Ints | None:
    """As `times.parse_time` gives them, or None. With `own_units`, a cell's overrides `unit`."""
    if not (groups := _decimals(spans, mark)):
        return None
    values = np.empty(len(spans), np.int64)
    for group in groups:
        named = times.time_unit(group.unit)
        scale = named if group.unit and own_units else unit
        if not scale or (group.unit and not named) or (found := _scaled(group, scale)) is None:
            return None
        values[group.rows] = found
    return values


def _scaled(group: _Decimals, unit: Fraction) -> Ints | None:
    values = np.empty(len(group.digits), np.int64)
    for power in np.unique(group.power).tolist():
        own = group.power == power if len(group.power) > 1 else slice(None)
        up, down = (unit * Fraction(10) ** power).as_integer_ratio()
        digits = group.digits[own]
        if max(int(digits.max(initial=1)) * up, down) >= LARGEST:
            return None
        product = digits.view(np.int64) * (group.sign * up)
        values[own] = product if down == 1 else (2 * product + down) // (2 * down)
    return values


def dates(spans: Spans, origin: int) -> Ints | None:
    """Picoseconds after `origin`, if all are dates of one shape. Each second is parsed once."""
    found = shapes(spans) or []
    if len(found) != 1 or not (match := _DATE.fullmatch(found[0].text)):
        return None
    places = range(*match.span(2))[:12]
    fractions: Ints = found[0].number(places).view(np.int64) * 10 ** (12 - len(places))
    second, zone = (changes(spans.part(*match.span(group))) for group in (1, 3))
    firsts = np.flatnonzero(second | zone)
    try:
        whole = [times.parse_time(cell, None) - origin for cell in spans[firsts]]
    except InputError:
        return None
    if max(map(abs, whole)) >= LARGEST:
        return None
    fractions += np.repeat(whole - fractions[firsts], np.diff(firsts, append=len(spans)))
    return fractions


def _decimals(spans: Spans, mark: str) -> list[_Decimals] | None:
    groups = [_of_shape(shape, mark) for shape in shapes(spans) or []]
    return list(filter(None, groups)) if all(groups) else None


def _of_shape(shape: Shape, mark: str) -> _Decimals | None:
    if not (match := _NUMBERS[mark].fullmatch(shape.text)):
        return None
    whole, fraction = range(*match.span(2)), range(*match.span(3))
    if len(whole) > 30 or len(fraction) > 40:
        return None  # Nor does `times.parse_time` take these.
    places = len(fraction)
    if len(whole) + places > 15:
        # Zeros that every cell has at either end need no room: `0.000125000000000`.
        used = shape.used_places()
        places = len(used[fraction.start : fraction.stop].rstrip(b"\0"))
        first = len(used) - len(used.lstrip(b"\0"))
        whole = range(max(first, whole.start), whole.stop)
        fraction = range(max(first, fraction.start), fraction.start + places)
    if len(whole) + len(fraction) > MOST_DIGITS:
        return None
    power = np.array([-places])
    if match[5]:
        power = power + _sign(match[4]) * shape.number(range(*match.span(5))).view(np.int64)
    return _Decimals(shape.rows, _sign(match[1]), shape.number(whole, fraction), power, match[6])


def _sign(text: str) -> int:
    return -1 if text == "-" else 1
