"""The host's side: bursts, pauses and shutdown that every part reads the same way."""

from dataclasses import dataclass, field
from typing import Protocol

from ledmodels.blocks.pulse_count.wire import Wire
from ledmodels.units import US
from ledmodels.wave import Wave


class Listener(Protocol):
    def heard_burst(self, edges: int) -> None: ...

    def heard_shutdown(self) -> None: ...


@dataclass
class Sender:
    wire: Wire
    low: int = 1 * US
    high: int = 1 * US
    listener: Listener | None = field(default=None, repr=False, compare=False)
    """Told of each whole burst and each shutdown, as its wave is made."""

    @property
    def pause(self) -> int:
        """The longest timeout and 5 % more."""
        return self.wire.timeout_max * 21 // 20

    def level(self, value: int, duration: int) -> Wave:
        if self.listener and not value and duration >= self.wire.timeout_max:
            self.listener.heard_shutdown()
        return Wave.hold(duration, **{self.wire.port: value})

    def pulses(self, count: int) -> Wave:
        """Low then high, `count` times: that many edges of either kind, and the wire left high."""
        return (self.level(0, self.low) + self.level(1, self.high)) * count

    def burst(self, count: int) -> Wave:
        if self.listener:
            self.listener.heard_burst(count)
        return self.pulses(count) + Wave.hold(self.pause)

    def shutdown(self) -> Wave:
        return self.level(0, self.pause)
