"""What the two pulse-count hosts' references share."""

from abc import abstractmethod
from typing import ClassVar

from ledmodels.units import US, S
from ledtb.blocks.host.bench import Command
from ledtb.blocks.host.reference import HostReference

LEVEL = 1 * US


class PulseHostReference(HostReference):
    settle: ClassVar[int]
    """By this time the slowest part has acted on a long high, or on a long low."""
    wakes_first: ClassVar[bool] = False
    """The edge that wakes the chip goes ahead, with a pause of its own."""

    @abstractmethod
    def bursts(self, command: Command, awake: bool) -> tuple[int, ...]:
        """The pulses in each."""

    def recover(self) -> int:
        self._awake = False
        return self.beyond(self.settle)

    def send(self, edge: int, command: Command) -> int:
        (pin,) = self.in_reset
        level, pause = -(-LEVEL * self.hz // S), self.beyond(self.settle)
        was_awake, self._awake = self._awake, not command["off"]
        if command["off"]:
            self.set(edge, **{pin: 0})
            return edge + pause
        if self.wakes_first and not was_awake:
            self.set(edge, **{pin: 1})
            edge += pause
        for pulses in self.bursts(command, was_awake):
            for half in range(2 * pulses):
                self.set(edge + half * level, **{pin: half % 2})
            edge += 2 * pulses * level + pause
        return edge
