"""Turns a chip's pins into commands. It needs no simulator: a monitor feeds it a trace."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Mapping
from typing import NamedTuple

from ledmodels import UNKNOWN, Change, Chip, Clock
from ledmodels.model import STATE_LATENCY
from ledmodels.trace import RESET

__all__ = ["CLEARING", "Decoded", "Decoder", "ModelDecoder", "SampledDecoder"]

CLEARING = ("power_on_reset", "reset", "shutdown")
"""The kinds of command that return every register to its reset value."""


class Decoded(NamedTuple):
    """One command, at the time in picoseconds at which the chip took it."""

    t: int
    kind: str
    text: str
    address: int | None = None
    data: int | None = None


class Decoder(ABC):
    """One instance follows one test."""

    def __init__(self, chip: Chip, clock: Clock) -> None:
        self.chip = chip
        self.clock = clock

    @abstractmethod
    def feed(self, change: Change) -> None:
        """Take one change of an input, in time order."""

    @abstractmethod
    def take(self, t: int) -> list[Decoded]:
        """The new commands by `t`, given every change before it."""

    @abstractmethod
    def due(self) -> int | None:
        """The earliest time at which `take` can have more, if the pins stay as they are."""


class ModelDecoder(Decoder):
    """For a chip with no decoder of its own: the model's words, as commands of kind `text`."""

    def __init__(self, chip: Chip, clock: Clock) -> None:
        super().__init__(chip, clock)
        self._model = chip.model(clock, ripple=False)
        self._fed = False

    def feed(self, change: Change) -> None:
        self._model.feed([change])
        self._fed = True

    def take(self, t: int) -> list[Decoded]:
        model = self._model
        if t > model.now:
            model.advance(t)
            self._fed = False
        commands = [Decoded(at, "text", text) for at, text in model.findings.commands]
        model.findings.forget()
        model.take_outputs()
        return commands

    def due(self) -> int | None:
        return self._model.now + 1 if self._fed else self._model.next_event()


class SampledDecoder(Decoder):
    """Sees the pins on the clock's edges, and gives a command once the core's registers show it.

    It owes nothing to the chip's model, so a mirror that it predicts is a check of its own.
    """

    def __init__(self, chip: Chip, clock: Clock) -> None:
        super().__init__(chip, clock)
        self.level = dict.fromkeys(chip.pins.values(), 0)
        """The pins as they are now."""
        self.cycle = 0
        """The edge that `sample` or `expire` is called for."""
        self._in_reset = False
        self._sample_at: int | None = None
        self._queue: deque[tuple[int, Decoded]] = deque()
        self._restart()

    @abstractmethod
    def power_on(self) -> None:
        """Build the reset state."""

    @abstractmethod
    def sample(self, before: Mapping[str, int]) -> None:
        """`self.pin` has just changed from `before`."""

    @abstractmethod
    def soonest(self) -> int | None:
        """How many cycles after the next sample of `self.level` a command can come, if at all."""

    def expire(self) -> None:
        """The pins have stood until cycle `self.deadline`."""

    def shown_at(self, cycle: int) -> int:
        """When a test first sees, on the core's outputs, what was sampled on this cycle."""
        return self.clock.edge(cycle + STATE_LATENCY) + 1

    def emit(
        self, kind: str, text: str, address: int | None = None, data: int | None = None
    ) -> None:
        """The chip takes a command on this cycle."""
        command = Decoded(self.clock.edge(self.cycle), kind, text, address, data)
        self._queue.append((self.shown_at(self.cycle), command))

    def feed(self, change: Change) -> None:
        t, port, value = change
        if value == UNKNOWN or (port != RESET and port not in self.level):
            return
        self._advance(t)
        if port != RESET:
            self.level[port] = value
        elif not value:
            # What the registers do not show yet, they never will.
            self._queue = deque(entry for entry in self._queue if entry[0] <= t + 1)
            self._queue.append((t + 1, Decoded(t, "power_on_reset", "power-on reset")))
            self._in_reset = True
            self._restart()
        else:
            self._in_reset = False
            self._restart()
        if not self._in_reset:
            self._sample_at = self.clock.cycle_after(t)

    def take(self, t: int) -> list[Decoded]:
        self._advance(t)
        commands = []
        while self._queue and self._queue[0][0] <= t:
            commands.append(self._queue.popleft()[1])
        return commands

    def due(self) -> int | None:
        if self._queue:
            return self._queue[0][0]
        cycle = self.deadline
        if self._sample_at is not None and (soonest := self.soonest()) is not None:
            sampled = self._sample_at + soonest
            cycle = sampled if cycle is None or sampled < cycle else cycle
        return None if cycle is None else self.shown_at(cycle)

    def _restart(self) -> None:
        self.pin = dict.fromkeys(self.level, 0)
        """The pins as last sampled."""
        self.deadline: int | None = None
        """The cycle on which to call `expire`."""
        self._sample_at = None
        self.power_on()

    def _advance(self, t: int) -> None:
        last = self.clock.cycle_at(t)
        if self._sample_at is not None and self._sample_at <= last:
            self.cycle, self._sample_at = self._sample_at, None
            if self.level != self.pin:
                before, self.pin = self.pin, dict(self.level)
                self.sample(before)
        if self.deadline is not None and self.deadline <= last:
            self.cycle, self.deadline = self.deadline, None
            self.expire()
