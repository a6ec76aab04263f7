"""22 kHz dimming: the channels in use take turns to start a pulse."""

from ledmodels.ktd3156.datasheet import CHANNELS, DIMMING_HZ
from ledmodels.schedule import Alarm, Schedule
from ledmodels.units import S


class Phases(Alarm):
    def __init__(self, schedule: Schedule) -> None:
        super().__init__(schedule)
        self.period = (schedule.clock.hz if schedule.clock else S) // DIMMING_HZ
        self._in_use = 0
        self._order: list[int] = []
        self._first_turn: int | None = None
        self._turns = 0
        self._lit_since: dict[int, int] = {}

    @property
    def lit(self) -> int:
        return sum(1 << channel for channel in self._lit_since)

    def react(self, pulse: int, in_use: int, rest_lit: bool) -> None:
        """Pulses last `pulse` ticks. With 0 the channels rest, all lit or all dark."""
        schedule, tick = self.schedule, self.schedule.tick
        if in_use != self._in_use or not pulse:
            if in_use != self._in_use:
                self._in_use, schedule.unsettled = in_use, True
                self._order = [n for n in range(CHANNELS) if in_use >> n & 1]
            self._first_turn = self.due = None
            self._lit_since = dict.fromkeys(range(CHANNELS), tick) if rest_lit else {}
            return
        if self._first_turn is None:
            self._first_turn, self._turns = tick, 0
            self._lit_since = dict.fromkeys(self._lit_since, tick - schedule.cycle)
        self._lit_since = {n: t for n, t in self._lit_since.items() if tick < t + pulse}
        deadlines = []
        if self._order:
            if tick == self._first_turn + self._next_turn():
                self._lit_since[self._order[self._turns % len(self._order)]] = tick
                self._turns += 1
            deadlines.append(self._first_turn + self._next_turn())
        self.due = min(deadlines + [t + pulse for t in self._lit_since.values()], default=None)

    def _next_turn(self) -> int:
        return -(-self._turns * self.period // len(self._order))
