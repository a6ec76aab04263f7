"""Bursts and shutdown, in a conformance script for a pulse-count chip."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import ClassVar, NamedTuple

from ledmodels import US, Wave
from ledmodels.blocks.pulse_count.sender import Sender
from ledmodels.blocks.pulse_count.wire import Wire
from ledmodels.envelope import ANSWER, Source
from ledmodels.units import format_time
from ledtb.conformance.script import (
    A_LOOK,
    EVERY_PORT,
    POWER_ON_RESET,
    Grounds,
    Script,
    command,
)

TIMING = "Electrical Characteristics"
RESERVED = Source("an undefined or reserved command changes nothing", assumed=True)


class Pace(NamedTuple):
    low: int
    high: int
    pause: int
    """The whole of a burst's last high."""
    assumes: Source | None = None


class PulseCountScript(Script):
    wire: ClassVar[Wire]
    surely_seen_high: ClassVar[int]
    """The shortest high that the datasheet guarantees."""

    # What a chip defines: commands, for the testpoints that both chips share.

    @abstractmethod
    def wake(self) -> None:
        """If the chip is shut down, wake it in a way that every part takes alike."""

    @abstractmethod
    def light(self, data: int) -> None:
        """Set all six to this row of the table."""

    @abstractmethod
    def write_at_random(self) -> None:
        """Not itself a command: it draws one."""

    @abstractmethod
    def went_to_sleep(self) -> None:
        """Make `standing` anew."""

    def power_on(self) -> None:
        self.awake = False
        self.pace = self.easy = Pace(1 * US, 1 * US, self.wire.timeout_max + 2 * ANSWER)

    def start_up(self) -> Wave:
        # Longer than it takes, so that a late shutdown fails where T_OFF is tested.
        return self._low(2 * self.wire.timeout_max)

    def flush(self) -> Wave:
        return Sender(self.wire).pulses(2)

    def bursts(self, text: str, edges: Sequence[int], grounds: Grounds | None = None) -> None:
        low, high, pause, assumes = self.pace
        if assumes:
            self.standing[EVERY_PORT] = assumes
        counts = " then ".join(map(str, edges))
        how = f"{counts} edge{'s' * (counts != '1')}"
        if self.pace != self.easy:
            how += f"; low {format_time(low)}, high {format_time(high)}, pause {format_time(pause)}"
        sender = Sender(self.wire, low, high)
        wave = Wave.join(sender.pulses(count) + Wave.hold(pause - high) for count in edges)
        latch = self.wire.latch_setting.removesuffix("_us").upper()
        self.play(f"{text} ({how})", wave, grounds, timed_by=f"{TIMING}, {latch}")

    @command
    def shut_down(self, low: int = 0, assumes: Source | None = None) -> None:
        low = low or self.wire.timeout_max + A_LOOK
        self._fall_asleep(f"{self.wire.label} low for {format_time(low)}", Wave(), low)
        if assumes:
            self.standing[EVERY_PORT] = assumes

    @command
    def shut_down_in_a_burst(self, pulses: int) -> None:
        self.wake()
        text = f"{pulses} pulses, then {self.wire.label} low until shutdown"
        self._fall_asleep(text, Sender(self.wire).pulses(pulses), self.wire.timeout_max + A_LOOK)

    @command
    def power_on_reset(self) -> None:
        self.awake = False
        self.went_to_sleep()
        self.standing[EVERY_PORT] = POWER_ON_RESET
        self.play("power-on reset", self._low(0) + self.reset_pulse)

    @command
    def wait(self, duration: int) -> None:
        self.play(f"wait for {format_time(duration)}", Wave.hold(duration))

    def _fall_asleep(self, text: str, first: Wave, low: int) -> None:
        """What was assumed stands until every part has shut down."""
        self.awake, before = False, self.standing
        self.went_to_sleep()
        falling = min(low, self.wire.timeout_max + ANSWER)
        self.play(text, first + self._low(falling), before, timed_by=f"{TIMING}, T_OFF")
        if low > falling:
            self.play("", Wave.hold(low - falling))

    def _low(self, duration: int) -> Wave:
        return Wave.hold(duration, **{self.wire.port: 0})
