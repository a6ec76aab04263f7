"""Shutdown and the protections: what must have stopped a sink in any part, and what may have."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ledmodels.envelope import Envelope, Span, typical
from ledmodels.envelope.heat import Heat
from ledmodels.envelope.unsure import NEVER, Bits, Recent, Spell, Timeline
from ledmodels.ktd3156.datasheet import ALL_CHANNELS, CHANNELS, LONGEST_PERIOD, PWM, T_FAULT, T_OFF
from ledmodels.ktd3156.envelope.limits import RELEASE_C, SURE_LEVEL, THERMAL, TRIP_C
from ledmodels.trace import RESET, TEMPERATURE
from ledmodels.units import US

_NO, _YES = Bits(0, 0), Bits(1, 1)


class Stops(NamedTuple):
    shutdown: Bits
    thermal: Bits
    short: Bits
    uvlo: Bits
    unused: Bits
    faults: Bits
    restless: bool
    """A sink may be joining or leaving, which moves the phases of the others."""

    @property
    def enabled(self) -> Bits:
        must, may = ALL_CHANNELS, ALL_CHANNELS
        for stop in (self.shutdown, self.thermal, self.short, self.uvlo):
            must, may = must * (1 - stop.may), may * (1 - stop.must)
        for stop in (self.unused, self.faults):
            must, may = must & ~stop.may, may & ~stop.must
        return Bits(must, may)


class _Sensed(NamedTuple):
    celsius: int
    short: int
    uvlo: int
    unused: int
    open: int
    shorted: int


class Guards:
    """A comparator's level that is briefer than a design's answer may be missed."""

    def __init__(self, envelope: Envelope, time: Timeline) -> None:
        self._time = time
        self._shutdown = _Shutdown(envelope, time)
        self._faults = _Faults(envelope, time)
        self._heat = Heat(envelope, TRIP_C, RELEASE_C, THERMAL)
        self._shutdowns: Recent[Bits] = Recent(time, envelope.answer)
        self._sensed: Recent[_Sensed] = Recent(time, envelope.answer)
        self._seen: object = None
        self._alarm = NEVER

    def step(self, level: Mapping[str, int], analog: Span | None) -> Stops | None:
        """None if nothing has changed. Every part has dimmed by current throughout `analog`."""
        ideal = self._shutdown.follow(level)
        sensed = _Sensed(
            level[TEMPERATURE],
            level["vout_short_i"],
            level["uvlo_i"],
            level["unused_i"],
            level["sink_low_i"] * level["ovp_i"],
            level["sink_high_i"],
        )
        seen = ideal, sensed, sensed.shorted and analog
        if seen == self._seen and not self._time.reached(self._alarm):
            return None
        self._shutdowns.follow(ideal)
        self._sensed.follow(sensed)
        shutdown = _any_of(self._shutdowns.values)
        celsius, *masks = zip(*self._sensed.values, strict=True)
        short, uvlo, unused, opened, shorted = map(Bits.of, masks)
        # A part that is shut down need not remember that it was hot.
        thermal = self._heat.follow(celsius, Bits(1 - shutdown.may, 1))
        stops = Stops(shutdown, thermal, short, uvlo, unused, _NO, restless=False)
        watched = stops.enabled.must
        self._faults.must_follow(ideal, sensed.open & watched, sensed.shorted & watched, analog)
        failing = self._faults.may_follow(ideal, opened.may, shorted.may)
        faults = self._faults.shown
        self._seen, self._alarm = seen, self._time.alarm
        restless = bool(unused.must != unused.may or failing & ~faults.must)
        return stops._replace(faults=faults, restless=restless)


class _Shutdown:
    """What parts make of the pin, before the time that they take to answer."""

    def __init__(self, envelope: Envelope, time: Timeline) -> None:
        # A low of T_OFF is sure to shut down, so any low too long for PWM may.
        self._off = envelope.span("t_off_us", Span(LONGEST_PERIOD, T_OFF), US)
        self._high, self._low, self._no_sure_high = Spell(time), Spell(time), Spell(time)
        self._state = _YES

    def follow(self, level: Mapping[str, int]) -> Bits:
        high = level[PWM] and level[RESET]
        surely_high = self._high.follow(high).lasted(SURE_LEVEL)
        self._low.follow(not high)
        self._no_sure_high.follow(not surely_high)
        if surely_high:
            self._state = _NO
        elif high:
            self._state = Bits(0, self._state.may)
        elif not level[RESET] or self._low.lasted(self._off.most):
            self._state = _YES
        elif self._no_sure_high.lasted(self._off.least - SURE_LEVEL + 1):
            self._state = Bits(self._state.must, 1)
        return self._state


class _Faults:
    """Fault Protection: a string that is found open or shorted stays off until shutdown."""

    def __init__(self, envelope: Envelope, time: Timeline) -> None:
        self._delay = envelope.span("t_fault_us", typical(T_FAULT), US)
        self._time, self._answer = time, envelope.answer
        self._surely_open: Recent[int] = Recent(time, envelope.answer)
        self._surely_shorted = [Spell(time) for _ in range(CHANNELS)]
        self._maybe_shorted = [Spell(time) for _ in range(CHANNELS)]
        self._mays: Recent[int] = Recent(time, envelope.answer)
        self._must = self._may = 0

    @property
    def shown(self) -> Bits:
        return Bits(self._must, Bits.of(self._mays.values).may)

    def must_follow(self, shutdown: Bits, opened: int, shorted: int, analog: Span | None) -> None:
        self._surely_open.follow(opened)
        self._must |= Bits.of(self._surely_open.values).must
        for n, spell in enumerate(self._surely_shorted):
            since = spell.follow(shorted >> n & 1).since
            # T_FAULT is given for analog dimming alone: elsewhere a part may take any longer.
            if analog and since != NEVER:
                due = max(since, analog.least) + self._delay.most + self._answer
                self._must |= (due <= analog.most and self._time.reached(due)) << n
        if shutdown.may:
            self._must = 0

    def may_follow(self, shutdown: Bits, opened: int, shorted: int) -> int:
        """Returns the strings that some part may be turning off just now."""
        failing = opened
        for n, spell in enumerate(self._maybe_shorted):
            spell.follow(shorted >> n & 1 and not shutdown.must)
            # A part that counts samples may be one early.
            failing |= spell.lasted(self._delay.least - SURE_LEVEL) << n
        self._may = 0 if shutdown.must else self._may | failing
        self._mays.follow(self._may)
        return failing


def _any_of(states: Iterable[Bits]) -> Bits:
    return Bits.of(bits for state in states for bits in state)
