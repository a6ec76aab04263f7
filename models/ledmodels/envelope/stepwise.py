"""An envelope whose bounds stand until an input changes or a time runs out."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping

from ledmodels.envelope.base import Envelope
from ledmodels.envelope.bound import Bound, Source
from ledmodels.envelope.unsure import Timeline
from ledmodels.errors import InputError, unknown
from ledmodels.trace import CURRENT_BITS, UNKNOWN, Change
from ledmodels.units import format_time

_Output = tuple[str, int | None]
# A bound's `mean`, `only`, `width`, `bits` and `or_off`.
_Kind = tuple[bool, frozenset[int] | None, int, bool, bool]
_RANGE: _Kind = False, None, CURRENT_BITS, False, False
_BITS: _Kind = False, None, CURRENT_BITS, True, False
# Its `low`, `high`, `source` and kind. Plain tuples, as most are made only to be found unchanged.
_Values = tuple[int, int, Source, _Kind]
# Those, since when they have stood, and its `due`.
_Standing = tuple[_Values, int, tuple[int, int] | None]


class StepwiseEnvelope(Envelope):
    # What a chip defines.

    @abstractmethod
    def power_on(self) -> None:
        """Build the state, on `self.time`."""

    @abstractmethod
    def step(self) -> None:
        """Act on `self.level`, and `allow` whatever may have changed."""

    # What a chip may call.

    def allow(self, bound: Bound) -> None:
        """From now on, in place of the output's last bound. Its own times are not read."""
        kind = bound.mean, bound.only, bound.width, bound.bits, bound.or_off
        self._stand((bound.port, bound.channel), (bound.low, bound.high, bound.source, kind))

    def allow_range(
        self, port: str, low: int, high: int, source: Source, channel: int | None = None
    ) -> None:
        """From now on this output lies from `low` to `high`."""
        self._stand((port, channel), (low, high, source, _RANGE))

    def allow_bits(self, port: str, bits: tuple[int, int], source: Source) -> None:
        """From now on this output has the `Bits` that it must, and any that it may."""
        self._stand((port, None), (bits[0], bits[1], source, _BITS))

    # What a user calls.

    def begin(self, t: int = 0, levels: Mapping[str, int] | None = None) -> None:
        self.time = Timeline()
        self.level = self.chip.idle()
        self._standing: dict[_Output, _Standing] = {}
        self._bounds: list[Bound] = []
        self._given_until = t
        self._open_instant: int | None = t
        self.time.move(t)
        self.feed(Change(t, signal, value) for signal, value in (levels or {}).items())
        self.power_on()

    def feed(self, changes: Iterable[Change]) -> None:
        level = self.level
        for t, signal, value in changes:
            if t != self._open_instant:
                self._run_through(t)
                self._open_instant = t
            if signal not in level:
                raise unknown(f"{self.chip.title} input", signal, level)
            if value != UNKNOWN:
                level[signal] = value

    def advance(self, t: int) -> list[Bound]:
        if t != self._open_instant:
            self._run_through(t - 1 if t > self.time.now else t)
        for output, standing in self._standing.items():
            self._close(output, standing, t)
        self._given_until = t
        bounds, self._bounds = self._bounds, []
        return bounds

    @property
    def horizon(self) -> int:
        return self._given_until

    def _run_through(self, t: int) -> None:
        """A time that runs out at `t` does so before the inputs change: met exactly is met."""
        time = self.time
        if self._open_instant is not None:
            time.move(self._open_instant)
            self._open_instant = None
            self.step()
        if t < time.now:
            raise InputError(f"time runs backwards: {format_time(t)} after {format_time(time.now)}")
        while time.alarm <= t:
            time.move(time.alarm)
            self.step()

    def _stand(self, output: _Output, values: _Values) -> None:
        now, due = self.time.now, None
        if standing := self._standing.get(output):
            if values == standing[0]:
                return
            last = self._close(output, standing, now)
            if values[0] == values[1] and last.low != last.high and last.allows(values[0]):
                due = standing[1], now
        self._standing[output] = values, now, due

    def _close(self, output: _Output, standing: _Standing, end: int) -> Bound:
        port, channel = output
        (low, high, source, (mean, only, width, bits, or_off)), since, due = standing
        start = since if since > self._given_until else self._given_until
        fields = start, end, port, channel, low, high, source, mean, only, due, width, bits, or_off
        # `Bound(*fields)`, in a third of the time.
        bound = tuple.__new__(Bound, fields)
        if start < end:
            self._bounds.append(bound)
        return bound
