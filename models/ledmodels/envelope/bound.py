"""What an envelope says: one output, one stretch of time, the values allowed, and who says so."""

from typing import NamedTuple

from ledmodels.trace import CURRENT_BITS
from ledmodels.units import US

CURRENTS = "led_ua_o"
"""The port that holds every channel's current."""

ANSWER = 10 * US
"""A design may answer this long after the slowest part: synchronisers and pipelines take time."""


class Source(NamedTuple):
    """Who says that a bound holds: the datasheet, or one of our assumptions."""

    text: str
    """A section of the datasheet; if `assumed`, a subject among the assumptions of its page."""
    assumed: bool = False

    def __str__(self) -> str:
        return f"{'assumption' if self.assumed else 'datasheet'}: {self.text}"


class Bound(NamedTuple):
    """From `start` until just before `end`, every part keeps this output from `low` to `high`."""

    start: int
    end: int
    port: str
    channel: int | None
    """For a port with a field for each sink, as `CURRENTS` has: which one, counted from 0."""
    low: int
    high: int
    source: Source
    mean: bool = False
    """It is the mean over the stretch that is bounded, not each value in it."""
    only: frozenset[int] | None = None
    """For a register on its way from one value to another: none of those between will do."""
    due: tuple[int, int] | None = None
    """The window in which the output had to come within these bounds, if there was one."""
    width: int = CURRENT_BITS
    """Of each channel's field."""
    bits: bool = False
    """Each bit is bounded by itself: those of `low` must be set, and those of `high` may be."""
    or_off: bool = False
    """0 will do as well: a sink that pulses is off or at its peak."""

    def allows(self, value: float) -> bool:
        """Whether a legal part may show this value, or this mean."""
        if self.or_off and value == 0:
            return True
        if self.bits:
            whole = int(value)
            return whole | self.low == value == whole & self.high
        return self.low <= value <= self.high and (self.only is None or value in self.only)


class Span(NamedTuple):
    """Where a figure lies, over all the parts that meet the datasheet."""

    least: int
    most: int


def typical(figure: int) -> Span:
    """A figure given only as typical may be off by half, either way."""
    return Span(figure // 2, figure * 3 // 2)
