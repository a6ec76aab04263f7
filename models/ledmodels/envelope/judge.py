"""Holds a design's output trace to an envelope."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from ledmodels.clock import Clock
from ledmodels.envelope.base import Envelope
from ledmodels.envelope.bound import CURRENTS, Bound, Source
from ledmodels.trace import UNKNOWN, Change
from ledmodels.units import US, format_current


@dataclass(frozen=True)
class Breach:
    """At time `t` an output showed what no legal part would."""

    t: int
    what: str
    """The output, or the channel, in the chip's own words."""
    observed: int
    bound: Bound
    known_at: int
    """How far the pins had been followed when the bound was given."""

    @property
    def allowed(self) -> str:
        """The bound's values, in words."""
        bound = self.bound
        if bound.only is not None:
            allowed = " or ".join(map(self.show, sorted(bound.only)))
        elif bound.low == bound.high:
            allowed = self.show(bound.low)
        elif bound.bits:
            allowed = f"{bound.low:#x} with any bits of {bound.high & ~bound.low:#x}"
        else:
            allowed = f"{self.show(bound.low)} to {self.show(bound.high)}"
        return allowed + ", or 0" * bound.or_off

    def describe(self, clock: Clock | None = None) -> str:
        """When, what was seen, what is allowed and who says so. A clock adds the cycle."""
        bound = self.bound
        if bound.mean:
            when = f"{moment(bound.start)} to {moment(bound.end)}"
            saw = f"{self.what} has a mean of {self.show(self.observed)}"
        else:
            when, saw = moment(self.t), f"{self.what} is {self.show(self.observed)}"
            if clock:
                when = f"cycle {clock.cycle_at(self.t)} ({when})"
        due = f", due from {moment(bound.due[0])} to {moment(bound.due[1])}" if bound.due else ""
        return f"{when}: {saw}; the envelope allows {self.allowed}{due} ({bound.source})"

    def show(self, value: int) -> str:
        """A value of this output, in its unit."""
        if value == UNKNOWN:
            return "X"
        if self.bound.bits:
            return f"{value:#x}"
        in_microamperes = self.bound.port.endswith("_ua_o")
        return format_current(value) if in_microamperes else str(value)


class Judge:
    """An output that the design does not have is not judged, and does not count in `checks`."""

    def __init__(self, envelope: Envelope) -> None:
        self.envelope = envelope
        self.checks = 0
        """How many bounds an output has been held to."""
        self.breach: Breach | None = None
        """The earliest, in the first piece that had any."""
        self.breaches: dict[Source, Breach] = {}
        """The same, for each source."""
        self._before = 0
        self._histories: dict[str, _History] = defaultdict(_History)

    def begin(self, t: int = 0, levels: Mapping[str, int] | None = None) -> None:
        """Power comes at `t`, with the inputs already at `levels` (others idle)."""
        self.envelope.begin(t, levels)

    def judge(self, inputs: Iterable[Change], outputs: Iterable[Change], before: int) -> None:
        """Take the rest of both traces up to, but not at, the time `before`."""
        for t, port, value in outputs:
            self._histories[port].add(t, value)
        self._before = before
        self.envelope.feed(inputs)
        doubted = self._screen(self.envelope.advance(before))
        breaches = [breach for bound in doubted if (breach := self._check(bound))]
        for breach in sorted(breaches, key=lambda breach: breach.t):
            self.breach = self.breach or breach
            self.breaches.setdefault(breach.bound.source, breach)
        horizon = self.envelope.horizon
        for history in self._histories.values():
            history.forget_before(horizon)

    def _screen(self, bounds: Iterable[Bound]) -> Iterator[Bound]:
        """Counts the bounds, and leaves out those that allow every value in their stretch."""
        for bound in bounds:
            if history := self._histories.get(bound.port):
                self.checks += 1
                if bound.mean:
                    yield bound
                    continue
                first = bisect_right(history.times, bound.start)
                stop = bisect_left(history.times, bound.end, first)
                for value in history.values[first and first - 1 : stop]:
                    field = value if bound.channel is None else field_of(value, bound)
                    if field == UNKNOWN or not bound.allows(field):
                        yield bound
                        break

    def _check(self, bound: Bound) -> Breach | None:
        area = 0
        for start, end, value in self._histories[bound.port].stretches(bound.start, bound.end):
            value = field_of(value, bound)
            if value == UNKNOWN or not (bound.mean or bound.allows(value)):
                return self._breach(start, value, bound)
            area += value * (end - start)
        if bound.mean and not bound.allows(mean := area / (bound.end - bound.start)):
            return self._breach(bound.start, round(mean), bound)
        return None

    def _breach(self, t: int, observed: int, bound: Bound) -> Breach:
        what = bound.port
        if bound.channel is not None:
            channel = f"channel {self.envelope.chip.channel_name(bound.channel)}"
            what = channel if bound.port == CURRENTS else f"{what} of {channel}"
        return Breach(t, what, observed, bound, self._before - 1)


class _History:
    """One output's changes, as far back as a bound may yet reach."""

    def __init__(self) -> None:
        self.times: list[int] = []
        self.values: list[int] = []

    def add(self, t: int, value: int) -> None:
        # Within one instant only the last value counts.
        if self.times and self.times[-1] == t:
            self.values[-1] = value
        else:
            self.times.append(t)
            self.values.append(value)

    def stretches(self, start: int, end: int) -> Iterator[tuple[int, int, int]]:
        """Each value from `start` to `end`, with the times at which it begins and ends there."""
        times = self.times
        first, stop = max(bisect_right(times, start) - 1, 0), bisect_left(times, end)
        for n in range(first, stop):
            yield max(times[n], start), times[n + 1] if n + 1 < stop else end, self.values[n]

    def forget_before(self, t: int) -> None:
        if (stale := bisect_right(self.times, t) - 1) > 0:
            del self.times[:stale], self.values[:stale]


def field_of(value: int, bound: Bound) -> int:
    """The part of a port's value that the bound is about."""
    if bound.channel is None or value == UNKNOWN:
        return value
    return value >> (bound.width * bound.channel) & ((1 << bound.width) - 1)


def moment(t: int) -> str:
    return f"{t / US:.3f} us"
