"""Bursts, wake and shutdown on a pulse-count wire."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import ClassVar

from ledmodels import US, Chip, Clock
from ledmodels.blocks.pulse_count.wire import Wire
from ledtb.decoder import SampledDecoder


class BurstDecoder(SampledDecoder):
    wire: ClassVar[Wire]

    def __init__(self, chip: Chip, clock: Clock) -> None:
        super().__init__(chip, clock)
        shortest = clock.cycles_beyond(self.wire.level_max)
        # By the level that is held: a low shuts down, and a high ends a burst.
        self._timeouts = [
            max(clock.cycles(chip[setting] * US), shortest)
            for setting in ("t_off_us", self.wire.latch_setting)
        ]
        self._soonest_awake = min(self._timeouts) - 1

    @abstractmethod
    def burst(self, edges: int) -> None: ...

    def power_on(self) -> None:
        self._awake = False
        self._edges = 0

    def soonest(self) -> int:
        return self._soonest_awake if self._awake else 0

    def sample(self, before: Mapping[str, int]) -> None:
        high = self.pin[self.wire.port]
        if not self._awake:
            self._awake = True
            self.emit("wake", "wake from shutdown")
        self._edges += bool(high) == self.wire.counts_rising
        self.deadline = self.cycle + self._timeouts[high] - 1

    def expire(self) -> None:
        if not self.pin[self.wire.port]:
            self.power_on()
            self.emit("shutdown", "shutdown")
        elif self._edges:
            edges, self._edges = self._edges, 0
            self.burst(edges)
