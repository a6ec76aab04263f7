"""A board's values, each declared once with its range and the words for the command line."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from ledmodels.errors import InputError
from ledmodels.quantity import format_quantity


def exceeds(actual: float, limit: float) -> bool:
    """A limit met exactly is met, whatever the last bits of a float say."""
    return actual > limit and not math.isclose(actual, limit)


@dataclass(frozen=True)
class Range:
    low: float
    high: float
    unit: str
    """Empty for a count."""

    def __contains__(self, value: float) -> bool:
        return math.isfinite(value) and not (exceeds(self.low, value) or exceeds(value, self.high))

    def __str__(self) -> str:
        low, high = format_quantity(self.low, self.unit), format_quantity(self.high, self.unit)
        return f"{low} or more" if math.isinf(self.high) else f"{low} to {high}"

    def check(self, what: str, value: float) -> None:
        if value not in self:
            shown = format_quantity(value, self.unit, digits=6)
            raise InputError(f"{what} is {shown}; the range is {self}")
        if not self.unit and value % 1:
            raise InputError(f"{what} is {value:g}; it must be a whole number")


@dataclass(frozen=True)
class Value:
    options: str
    """Its names on the command line, with spaces between."""
    what: str
    range: Range | None = None
    """None for a list of channels, and for a yes or no."""
    note: str = ""
    per_channel: bool = False
    names: Mapping[str, float] = field(default_factory=dict)
    """Words that stand for a number."""


def value(default: object, options: str, what: str, range: Range | None = None, **more: Any) -> Any:
    """A field of a circuit."""
    return field(default=default, metadata={"value": Value(options, what, range, **more)})


def values_of(circuit: Any) -> dict[str, Value]:
    """The values of a circuit, or of its class, by field name."""
    return {each.name: each.metadata["value"] for each in fields(circuit)}


# The values that several chips have, each with a default and a range of its own.


def battery(default: float, low: float, high: float) -> Any:
    return value(default, "--battery --vin", "battery voltage", Range(low, high, "V"))


def forward_voltage(default: float, low: float = 1.0, high: float = 5.0) -> Any:
    """The default range is assumed, for a datasheet that gives none."""
    span, note = Range(low, high, "V"), "one for all or one a channel"
    return value(default, "--vf", "LED forward voltage", span, note=note, per_channel=True)


def series(default: int, most: int) -> Any:
    return value(default, "--series", "number of LEDs in a string", Range(1, most, ""))


def ambient(low: float, high: float) -> Any:
    return value(25.0, "--ambient", "ambient temperature", Range(low, high, "C"))


def thermal_resistance(default: float, **packages: float) -> Any:
    """Far above any datasheet's figure is allowed: that is how a bench overheats the die."""
    options = "--theta-ja --package" if packages else "--theta-ja"
    return value(default, options, "thermal resistance", Range(1, 1000, "C/W"), names=packages)


def brownout() -> Any:
    """Apart from the battery, so that only a deliberate fault leaves the operating range."""
    note = "a fault: the supply dips to this"
    return value(None, "--brownout", "brownout voltage", Range(0.1, 2.7, "V"), note=note)


def output_short() -> Any:
    return value(False, "--output-short", "VOUT is shorted to ground")
