"""From the light of one sink that is on to that of each channel, as the guards let it draw."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from operator import attrgetter
from typing import NamedTuple

from ledmodels.envelope import CURRENTS, Bound
from ledmodels.ktd3156.datasheet import CHANNELS
from ledmodels.ktd3156.envelope.guards import Stops
from ledmodels.ktd3156.envelope.limits import LONGEST_DIMMING_PERIOD

_TIME = attrgetter("t")


class _Enabled(NamedTuple):
    t: int
    must: int
    may: int
    restless: bool


class Sinks:
    """Which were enabled, as far back as the light has yet to be bounded."""

    def __init__(self) -> None:
        self._history: list[_Enabled] = []

    def follow(self, t: int, stops: Stops) -> None:
        enabled = _Enabled(t, *stops.enabled, stops.restless)
        if not self._history or self._history[-1][1:] != enabled[1:]:
            self._history.append(enabled)

    def forget_before(self, t: int) -> None:
        del self._history[: self._index(t - LONGEST_DIMMING_PERIOD)]

    def share(self, bound: Bound) -> Iterator[Bound]:
        return self._over_a_window(bound) if bound.mean else self._at_each_moment(bound)

    def _index(self, t: int) -> int:
        return max(0, bisect_right(self._history, t, key=_TIME) - 1)

    def _during(self, start: int, end: int) -> list[_Enabled]:
        return self._history[self._index(start) : bisect_left(self._history, end, key=_TIME)]

    def _at_each_moment(self, bound: Bound) -> Iterator[Bound]:
        """Where a sink may be on or off, the upper bound alone holds."""
        during = self._during(bound.start, bound.end)
        for enabled, end in zip(during, [*map(_TIME, during[1:]), bound.end], strict=True):
            start = max(enabled.t, bound.start)
            if start == end or not enabled.may:
                continue
            if bound.port == CURRENTS:
                for n in range(CHANNELS):
                    if enabled.may >> n & 1:
                        low = bound.low if enabled.must >> n & 1 else 0
                        yield bound._replace(start=start, end=end, channel=n, low=low)
            elif enabled.must:
                yield bound._replace(start=start, end=end)
            elif bound.port == "mean_ua_o":
                yield bound._replace(start=start, end=end, low=0)

    def _over_a_window(self, bound: Bound) -> Iterator[Bound]:
        """A sink that comes on, or whose phase moves, has a dimming period to find its place."""
        start, end = bound.start, bound.end
        enabled, *later = self._during(start - LONGEST_DIMMING_PERIOD, end)
        if not (later or enabled.restless):
            for n in range(CHANNELS):
                if enabled.must >> n & 1:
                    yield Bound(start, end, CURRENTS, n, bound.low, bound.high, bound.source, True)
