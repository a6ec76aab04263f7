"""The base of every reference model: sampling, latency and reset, so a chip adds only behaviour."""

from __future__ import annotations

import heapq
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, ClassVar

from ledmodels.clock import Clock
from ledmodels.errors import InputError, unknown
from ledmodels.findings import Command, Findings
from ledmodels.schedule import Schedule
from ledmodels.trace import RESET, UNKNOWN, Change
from ledmodels.units import format_time

if TYPE_CHECKING:
    from ledmodels.chip import Chip

# The edge that samples an input, one more in the synchroniser, then the register that acts on it.
STATE_LATENCY = 2


class Model(ABC):
    """Turns an input trace into an output trace and findings, a piece at a time.

    With a clock it predicts the cycle of every change; with none it is the ideal chip.
    """

    latency: ClassVar[Mapping[str, int]] = {"led_ua_o": STATE_LATENCY + 1}
    """Cycles from sample to output, for the outputs that differ from `STATE_LATENCY`."""
    unclocked_inputs: ClassVar[frozenset[str]] = frozenset()
    """Inputs that only `unclocked_edges` reads: a change of theirs costs no `react`."""

    def __init__(
        self, chip: Chip, clock: Clock | None = None, *, resolution: int = 0, ripple: bool = True
    ) -> None:
        """With `ripple` off, a chip that makes its own PWM shows only the mean current."""
        self.chip = chip
        self.clock = clock
        self.ripple = ripple
        self.hindsight = False
        """Set on an ideal chip with no ripple, to let it `revise` what it has shown."""
        self.findings = Findings(resolution)
        """The commands decoded and the rules broken so far."""
        self.rules = chip.rules.for_chip(chip, self.findings)
        self.level = chip.idle()
        """The inputs as they are now."""
        self.level_before = dict(self.level)
        self.shown: dict[str, int] = {}
        """The outputs as they are now."""
        self.now = 0
        """How far time has run, in picoseconds."""
        self._trace: list[Change] = []
        self._in_flight: list[tuple[int, str, int]] = []
        self._look_at: int | None = None
        self._instant_open = self._sample_due = False
        self._begun = False
        self._restart()

    # What a chip defines.

    @abstractmethod
    def power_on(self) -> None:
        """Build the reset state, with its timeouts on `self.schedule`."""

    @abstractmethod
    def react(self) -> None:
        """Act on the sampled inputs `self.pin`. Called when one changes or a deadline comes."""

    @abstractmethod
    def outputs(self) -> dict[str, int]:
        """Every clocked output, from the state alone."""

    def unclocked_edges(self) -> None:  # noqa: B027 (most chips have no such logic)
        """Logic that needs no clock acts here on `self.level` against `self.level_before`."""

    def unclocked_outputs(self) -> dict[str, int]:
        """Outputs that follow `self.level` and `self.shown` at once."""
        return {}

    # What a chip may call.

    def rose(self, port: str) -> bool:
        """For `react`: this input is higher than at the sample before."""
        return self.pin[port] > self.pin_before[port]

    def fell(self, port: str) -> bool:
        """For `react`: this input is lower than at the sample before."""
        return self.pin[port] < self.pin_before[port]

    def command(self, text: str) -> None:
        """Note in `findings` that the chip has just decoded this."""
        self.findings.commands.append(Command(self.now, text))

    def violation(self, rule: str, text: str) -> None:
        """Note in `findings` that this rule has just been broken."""
        self.rules.refused(self.now, rule, text)

    def revise(self, t: int, port: str, value: int) -> None:
        """Show a value from an earlier time on, which is no earlier than the port's last change."""
        self._show(t, {port: value})

    # What a user calls.

    def begin(self, t: int = 0, levels: Mapping[str, int] | None = None) -> None:
        """Leave power-on reset at `t` with the inputs already at `levels` (others idle)."""
        self._begun = True
        self.now = t
        for signal, value in (levels or {}).items():
            self._set(signal, value)
        self.level_before = dict(self.level)
        self.rules.start = t
        self.rules.begin(self.level)
        self._show_reset()
        self._look_at = self._tick_after(t)

    def feed(self, changes: Iterable[Change]) -> None:
        """Take input changes, in time order."""
        for t, signal, value in changes:
            if t != self.now or not self._begun:
                self.advance(t)
            self._set(signal, value)
            self._instant_open = True

    def advance(self, t: int) -> None:
        """Let time run to `t`, with no input changing but those already fed."""
        if not self._begun:
            self.begin(min(t, 0))
        if t < self.now:
            raise InputError(f"time runs backwards: {format_time(t)} after {format_time(self.now)}")
        if self._instant_open:
            self._close_instant()
        if (tick := self._next_tick()) is not None:
            last_tick = self.clock.cycle_at(t) if self.clock else t
            while tick is not None and tick <= last_tick:
                self._step(tick)
                tick = self._next_tick()
        if self._in_flight:
            self._land(t)
        self.now = t

    def end(self, t: int) -> None:
        """Run to the end of a trace and note what it leaves open."""
        self.advance(t)
        self.rules.end(t)

    def take_outputs(self) -> list[Change]:
        """The output changes since the last call, the first state included."""
        trace, self._trace = self._trace, []
        return trace

    def next_event(self) -> int | None:
        """When the chip next does something unprompted. Ask after `advance`."""
        times = [self._in_flight[0][0]] if self._in_flight else []
        if (tick := self._next_tick()) is not None:
            times.append(self._time_of(tick))
        return min(times, default=None)

    def _set(self, signal: str, value: int) -> None:
        if signal not in self.level:
            raise unknown(f"{self.chip.title} input", signal, self.level)
        if value == UNKNOWN:
            text = f"{signal} is X or Z: its last level is assumed"
            self.findings.report(self.now, "unknown_level", text)
        else:
            self.level[signal] = value
            self._sample_due |= signal not in self.unclocked_inputs

    def _tick_after(self, t: int) -> int:
        return self.clock.cycle_after(t) if self.clock else t

    def _time_of(self, tick: int) -> int:
        return self.clock.edge(tick) if self.clock else tick

    def _restart(self) -> None:
        self.schedule = Schedule(self.clock)
        self.pin = dict.fromkeys(self.level, 0)
        """The inputs as last sampled. Synchronisers reset to 0."""
        self.pin_before = self.pin
        self._look_at = None
        self._in_flight.clear()
        self.power_on()
        self._decided = self.outputs()

    def _show_reset(self) -> None:
        self._show(self.now, self._decided)
        self._show(self.now, self.unclocked_outputs())

    def _close_instant(self) -> None:
        self._instant_open = False
        self.rules.step(self.now, self.level)
        if self.level[RESET]:
            self.unclocked_edges()
            if outputs := self.unclocked_outputs():
                self._show(self.now, outputs)
            if self._sample_due:
                self._look_at, self._sample_due = self._tick_after(self.now), False
        elif self.level_before[RESET]:
            self._restart()
            self._show_reset()
        self.level_before = self.level.copy()

    def _next_tick(self) -> int | None:
        if not self.level[RESET]:
            return None
        # A pending look is never later than an alarm: it is for the very next tick.
        return self.schedule.next_alarm() if self._look_at is None else self._look_at

    def _step(self, tick: int) -> None:
        schedule = self.schedule
        if self._look_at is None and tick <= schedule.tick:
            raise AssertionError(f"{type(self).__name__} left an alarm ringing at tick {tick}")
        schedule.tick, schedule.unsettled = tick, False
        # This is `_time_of`, written out to save a call in the hottest loop.
        self.now = self.clock.edge(tick) if self.clock else tick
        self.pin_before, self.pin = self.pin, self.level_before
        self.react()
        outputs = self.outputs()
        if outputs != self._decided:
            schedule.unsettled = True
            if self.clock:
                self._launch(tick, outputs)
            self._decided = outputs
        self._look_at = tick + schedule.cycle if schedule.unsettled else None
        if not self.clock and not schedule.unsettled:
            self._show(tick, outputs)
            self._show(tick, self.unclocked_outputs())

    def _launch(self, tick: int, outputs: Mapping[str, int]) -> None:
        for signal, value in outputs.items():
            if value != self._decided[signal]:
                t = self._time_of(tick + self.latency.get(signal, STATE_LATENCY))
                heapq.heappush(self._in_flight, (t, signal, value))

    def _land(self, until: int) -> None:
        while self._in_flight and self._in_flight[0][0] <= until:
            t, signal, value = heapq.heappop(self._in_flight)
            self._show(t, {signal: value})
            if outputs := self.unclocked_outputs():
                self._show(t, outputs)

    def _show(self, t: int, outputs: Mapping[str, int]) -> None:
        shown = self.shown
        # Most edges change no output.
        if outputs.items() <= shown.items():
            return
        for signal, value in outputs.items():
            if shown.get(signal) != value:
                shown[signal] = value
                self._trace.append(Change(t, signal, value))
