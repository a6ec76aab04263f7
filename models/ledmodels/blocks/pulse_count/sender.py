"""The host's side: bursts, pauses and shutdown that every part reads the same way."""

from dataclasses import dataclass

from ledmodels.blocks.pulse_count.wire import Wire
from ledmodels.units import US
from ledmodels.wave import Wave


@dataclass
class Sender:
    wire: Wire
    low: int = 1 * US
    high: int = 1 * US

    @property
    def pause(self) -> int:
        """The longest timeout and 5 % more."""
        return self.wire.timeout_max * 21 // 20

    def level(self, value: int, duration: int) -> Wave:
        return Wave.hold(duration, **{self.wire.port: value})

    def pulses(self, count: int) -> Wave:
        """Low then high, `count` times: that many edges of either kind, and the wire left high."""
        return (self.level(0, self.low) + self.level(1, self.high)) * count

    def burst(self, count: int) -> Wave:
        return self.pulses(count) + Wave.hold(self.pause)

    def shutdown(self) -> Wave:
        return self.level(0, self.pause)
