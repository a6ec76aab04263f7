"""A charge pump's mode. No datasheet gives a time for a step, so all of this is assumed."""

from ledmodels.envelope.bound import ANSWER, Source, Span
from ledmodels.envelope.unsure import LONG_AGO, Bits, Spell, Timeline
from ledmodels.units import MS

# A step may come at once, and must come by this time.
STEP = 1 * MS
STEPS_UP = Source("the pump steps up within 1 ms of dropout", assumed=True)
STAYS_IN_1X = Source("the pump is in 1X until a sink in use is in dropout", assumed=True)


class PumpRange:
    def __init__(self, time: Timeline, top: int) -> None:
        self._time = time
        self._top = top
        self._starving = Spell(time)
        self._was_starved = False
        self._last_starved = self._restarted = LONG_AGO
        self._least = 0

    def follow(self, starved: Bits, may_restart: object, restarted: int) -> tuple[Span, Source]:
        """Every part has fallen back to 1X at the time `restarted` or since."""
        if starved.may or self._was_starved:
            self._last_starved = self._time.now
        self._was_starved = bool(starved.may)
        self._restarted = max(self._restarted, restarted)
        self._starving.follow(starved.must and not may_restart)
        steps = sum(self._starving.lasted(n * STEP + ANSWER) for n in range(1, self._top + 1))
        self._least = 0 if may_restart else max(self._least, steps)
        if not starved.may and self._last_starved <= self._restarted:
            return Span(0, 0), STAYS_IN_1X
        return Span(self._least, self._top), STEPS_UP
