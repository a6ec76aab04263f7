"""What a testpoint sends, as commands, each with the assumptions that its meaning rests on.

A script is made before the run and needs no simulator. Any of its commands can be left out, and
the rest are then still legal and still say what they assume: that is how a failure is shrunk.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import wraps
from random import Random
from typing import Concatenate, ParamSpec, TypeVar

from ledmodels import MS, US, Change, Chip, Clock, Wave
from ledmodels.envelope import ANSWER, Source, Span
from ledmodels.trace import RESET

P = ParamSpec("P")
S = TypeVar("S", bound="Script")

EVERY_PORT = "*"
Grounds = Mapping[str | Source, Source]
"""What bounds rest on in place of their own source. The key is that source, or else their port, or
else `EVERY_PORT`. An assumption takes the place of a fact, and a fact that of an assumption."""

# No datasheet says how soon a protection acts. Until this time, that it has is only assumed.
PROTECTION_TIME = 1 * MS
# Long enough for the envelope to leave no doubt.
A_LOOK = 3 * ANSWER
# A timeout that is counted in cycles, behind a synchroniser, may be off by so many.
SLACK_CYCLES = 4

POWER_ON_RESET = Source("power-on reset clears the chip", assumed=True)


@dataclass(frozen=True)
class Count:
    """A figure of the datasheet that is no bound on a value: a frequency, a number of retries."""

    port: str
    what: str
    measure: Callable[[Sequence[Change]], float]
    """Of one step's trace, inputs and outputs, which starts with the level of each."""
    allowed: Span
    source: Source
    """Of a step's grounds, only that of `EVERY_PORT` takes its place."""
    unless: tuple[str, ...] = ()
    """It is not taken of a design that has any of these outputs."""


@dataclass(frozen=True)
class Quiet:
    """Ends a step early, once this output has changed in it and then stood for so long."""

    port: str
    duration: int


@dataclass(frozen=True)
class Step:
    command: int
    text: str
    """Empty where the step only carries on the one before it."""
    wave: Wave
    grounds: Grounds
    counts: tuple[Count, ...]
    until: Quiet | None
    timed_by: str
    """The datasheet's figure for when it takes effect, if it has one."""


def command(method: Callable[Concatenate[S, P], None]) -> Callable[Concatenate[S, P], None]:
    """Marks what a testpoint may call, and a shrunk script may leave out."""

    @wraps(method)
    def numbered(script: S, /, *args: P.args, **kwargs: P.kwargs) -> None:
        if script.in_command:
            method(script, *args, **kwargs)
            return
        script.commands += 1
        if script.keep is None or script.commands in script.keep:
            script.in_command = True
            method(script, *args, **kwargs)
            script.in_command = False

    return numbered


class Script(ABC):
    def __init__(
        self,
        chip: Chip,
        clock: Clock,
        rng: Random,
        levels: Mapping[str, int],
        keep: Collection[int] | None = None,
    ) -> None:
        self.chip = chip
        self.rng = rng
        """For the testpoint. A command draws nothing, or leaving it out would change the rest."""
        self.levels = levels
        """Of the inputs, from power-on."""
        self.slack = clock.edge(SLACK_CYCLES)
        self.keep = keep
        self.commands = 0
        self.in_command = False
        self.steps: list[Step] = []
        self.standing: dict[str | Source, Source] = {}
        """Grounds of every step from now on."""
        self.power_on()

    # What a chip defines.

    @abstractmethod
    def power_on(self) -> None:
        """Start the script's own idea of the chip's state."""

    @abstractmethod
    def start_up(self) -> Wave:
        """Brings any legal part from power-on to a known state. It is not judged."""

    def flush(self) -> Wave:
        """Sent before `start_up` is tried again, to a design with no reset that still shows X."""
        return Wave()

    def ending(self) -> Wave:
        """Follows the last command, or the one that failed, to show what comes late."""
        return Wave.hold(MS)

    # What a chip may call.

    def play(
        self,
        text: str,
        wave: Wave,
        grounds: Grounds | None = None,
        counts: Sequence[Count] = (),
        until: Quiet | None = None,
        timed_by: str = "",
    ) -> None:
        grounds = {**self.standing, **(grounds or {})}
        self.steps.append(Step(self.commands, text, wave, grounds, tuple(counts), until, timed_by))

    def protect(self, text: str, assumed: Source, then: Grounds, /, **levels: int) -> None:
        """A fault comes. How soon the chip acts is `assumed`; after that, `then` holds."""
        self.play(text, Wave.hold(PROTECTION_TIME, **levels), {EVERY_PORT: assumed})
        self.play("", Wave.hold(A_LOOK), then)

    @property
    def reset_pulse(self) -> Wave:
        """Long enough for a synchronous reset, and for one that is released by a synchroniser."""
        duration = max(A_LOOK, 4 * self.slack) + 1 * US
        return Wave.hold(duration, **{RESET: 0}) + Wave.hold(duration, **{RESET: 1})

    # What a runner may ask.

    @property
    def duration(self) -> int:
        """At the most."""
        waves = (self.start_up(), *(step.wave for step in self.steps), self.ending())
        return sum(wave.duration for wave in waves)

    @property
    def inputs(self) -> set[str]:
        """Those that it ever takes from their idle levels."""
        idle = self.chip.idle()
        levels = [(port, value) for step in self.steps for _, port, value in step.wave.changes]
        return {port for port, value in (*self.levels.items(), *levels) if value != idle[port]}


def values_of(trace: Sequence[Change], port: str) -> list[int]:
    """The port's first level, and each that it then takes."""
    return [value for _, signal, value in trace if signal == port]
