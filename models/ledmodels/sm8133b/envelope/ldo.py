"""The LDO's overcurrent cycle. Its two times are given as "approximately"."""

from ledmodels.envelope.base import Envelope
from ledmodels.envelope.bound import ANSWER, typical
from ledmodels.envelope.unsure import LONG_AGO, NEVER, Bits, Spell, Timeline
from ledmodels.sm8133b.datasheet import LDO_OC_US, LDO_RETRY_US, LDO_STRIKES
from ledmodels.units import US


class Overcurrent:
    def __init__(self, envelope: Envelope, time: Timeline) -> None:
        self._time = time
        self._detection = envelope.span("ldo_oc_us", typical(LDO_OC_US * US), US)
        self._retry = envelope.span("ldo_retry_us", typical(LDO_RETRY_US * US), US)
        self._perhaps_overloaded, self._overloaded, self._healthy = (Spell(time) for _ in range(3))
        self._reset = LONG_AGO
        self._clear()

    def follow(self, enabled: Bits, overcurrent: Bits, may_reset: bool, reset: int) -> Bits:
        """Whether it has stopped the LDO. Every part was reset at the time `reset` or since."""
        if reset != self._reset:
            self._reset = reset
            self._clear()
        may = self._may_be_stopped(enabled, overcurrent)
        must = self._must_be_stopped(enabled.must and overcurrent.must and not may_reset, may_reset)
        return Bits(int(must), int(may))

    def _clear(self) -> None:
        self._first_trip = NEVER
        """The earliest start of the trips that a part may now be counting."""
        self._fresh_trip = LONG_AGO
        """The earliest trip since every part was last known to be running."""
        self._last_trip = LONG_AGO
        self._tripping = self._perhaps_for_good = self._for_good = False
        self._stopped_until = LONG_AGO

    def _may_be_stopped(self, enabled: Bits, overcurrent: Bits) -> bool:
        time, retry = self._time, self._retry
        spell = self._perhaps_overloaded.follow(enabled.may and overcurrent.may)
        tripping = spell.lasted(self._detection.least)
        if tripping or self._tripping:
            if not self._tripping and time.now >= self._last_trip + retry.most + ANSWER:
                self._fresh_trip = time.now
            self._first_trip, self._last_trip = min(self._first_trip, time.now), time.now
            self._perhaps_for_good |= time.now >= self._first_trip + (LDO_STRIKES - 1) * retry.least
        self._tripping = tripping
        waiting = not time.reached(self._last_trip + retry.most + ANSWER)
        may = tripping or waiting or self._perhaps_for_good
        holds = enabled.must and not overcurrent.may and not may
        if self._healthy.follow(holds).lasted(self._detection.most):
            self._first_trip = NEVER
        return may

    def _must_be_stopped(self, overloaded: object, may_reset: bool) -> bool:
        detection, retry = self._detection, self._retry
        spell = self._overloaded.follow(overloaded)
        if may_reset:
            self._stopped_until, self._for_good = LONG_AGO, False
        if spell.lasted(detection.most):
            self._stopped_until = self._fresh_trip + retry.least
        # One more wait than there is between the trips: it may have been in one at the start.
        self._for_good |= spell.lasted(LDO_STRIKES * (detection.most + retry.most + ANSWER))
        return self._for_good or not self._time.reached(self._stopped_until)
