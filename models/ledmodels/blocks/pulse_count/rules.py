"""Timing rules that hold for every part, wherever in their range its timeouts lie."""

from collections.abc import Mapping
from functools import partial
from typing import ClassVar

from ledmodels.blocks.pulse_count.stretched import StretchedHighs
from ledmodels.blocks.pulse_count.wire import Wire
from ledmodels.findings import Findings, Limit, Violation
from ledmodels.rules import Rules
from ledmodels.units import MS, format_frequency, format_time

# Steady pulses are taken for PWM after this many periods: soon if they cannot be a burst,
# otherwise only when they outnumber every command.
PWM_PERIODS_IF_SLOW = 8
PWM_PERIODS = 64
PWM_JITTER = 0.02
# Anything slower is blinking, which a host may well do through shutdown.
PWM_LONGEST_PERIOD = 20 * MS


class PulseCountRules(Rules):
    wire: ClassVar[Wire]
    takes_data: ClassVar[range] = range(0)
    """The counts after which the chip waits for data, reserved ones included."""
    data_max: ClassVar[int] = 0
    untimed = ("shutdown_mid_frame", "pwm_on_pulse_count_pin", "ends_too_soon")

    def __init__(self, findings: Findings) -> None:
        wire = self.wire
        self.pins = (wire.port,)
        self.enable, self.settling = wire.port, wire.timeout_max
        super().__init__(findings)
        low, high = f"{wire.label} low for", f"{wire.label} high for"
        pause = format_time(wire.timeout_max)
        split = f"some parts will end the burst here, but only a pause of {pause} is sure to"
        missed = "the chip may miss the pulse and count too few"
        shuts = "some parts will shut down, others not"
        level = partial(Limit, dated_from_start=True)
        sharp = partial(level, sharp=True)
        self.limits = (
            level("low_min", low, "min", wire.low_min, missed),
            sharp("low_max", low, "max", wire.level_max, shuts),
            level("high_min", high, "min", wire.high_min, missed),
            sharp("high_max", high, "max", wire.level_max, split),
            sharp("pause_min", high, "min", wire.timeout_max, "some parts will not latch"),
            sharp("off_min", low, "min", wire.timeout_max, "some parts will stay awake"),
        )
        self._limit = {limit.rule: limit for limit in self.limits}
        self._timeout = wire.timeout_max - max(findings.resolution - 1, 0)
        """Long enough for every part, as far as the capture can tell."""
        self._awake = False
        self._edges = 0
        self._prefix = 0
        """The count that waits for its data, if one does."""
        self._in_step_since: int | None = None
        self._stretched: StretchedHighs | None = None
        self._last_rise: int | None = None
        self._period = 0
        self._steady_periods = 0
        self._pwm_named = False

    def lead_in(self, levels: Mapping[str, int]) -> int:
        """A whole pause, or the edge that woke the chip would count towards the first burst."""
        return self.wire.timeout_max if levels[self.wire.port] else 0

    def begin(self, levels: Mapping[str, int]) -> None:
        super().begin(levels)
        self._awake = bool(levels[self.wire.port])
        if self._awake:
            self.findings.assumptions.append(
                f"{self.wire.label} is high at the start, so the chip is already awake and its "
                "registers are unknown: it is assumed to be between bursts, at its reset values"
            )

    def reset_edge(self, t: int) -> None:
        # To a chip that leaves reset, a pin that is high has just risen.
        self.level[self.wire.port], self.last_edge[self.wire.port] = 0, t
        self._awake, self._last_rise = False, None
        self._forget_frame()

    def edge(self, t: int, pin: str, level: int) -> None:
        if self.in_reset:
            return
        lasted = self.age(pin, t)
        if level:
            if lasted is not None and self._awake:
                self._low_ended(t, lasted)
                self._watch_for_pwm(t, lasted)
            elif lasted is None and t - self.start < self.wire.timeout_max:
                self.findings.assumptions.append(
                    f"{self.wire.label} is low for only {format_time(t - self.start)} at the "
                    "start: the chip is assumed to be shut down, not in mid-burst"
                )
            self._awake = True
        elif lasted is not None:
            self._high_ended(t, lasted)
        elif self.wire.counts_rising and t - self.start < self._timeout:
            # With no lead-in the chip has powered up on this high, and counted it.
            self.measure(self._limit["high_max"], self.start, t - self.start)
        if bool(level) == self.wire.counts_rising:
            if not self._edges:
                self.frame_began = t
            self._edges += 1

    def end(self, t: int) -> None:
        lasted = self.age(self.wire.port, t)
        if lasted is None or not self._awake:
            return
        high = self.level[self.wire.port]
        acted = "latched" if high else "shut down"
        if lasted - self.findings.blur < self.wire.timeout_max and (self._edges or not high):
            self.ends_too_soon(t, f"has {acted}")
        if lasted < self.wire.timeout_max and (self._edges or not high):
            self.findings.assumptions.append(
                f"the trace ends in mid-frame, {format_time(lasted)} after the last edge: "
                f"not every part has {acted} yet, and nothing is assumed of what follows"
            )
        elif not high:
            self._shut_down(t, lasted)
        self._burst_ended()

    def in_step_since(self) -> int | None:
        """A burst is known to be whole only with the pause before it."""
        alone = self._in_step_since is None or self._edges > self.data_max
        since = self.frame_began if alone else self._in_step_since
        return None if since is None else since - self.wire.timeout_max

    def _low_ended(self, t: int, lasted: int) -> None:
        if lasted >= self._timeout:
            self.measure(self._limit["off_min"], t - lasted, lasted)
            self._shut_down(t, lasted)
        else:
            self.measure(self._limit["low_min"], t - lasted, lasted)
            self.measure(self._limit["low_max"], t - lasted, lasted)

    def _high_ended(self, t: int, lasted: int) -> None:
        if lasted >= self._timeout:
            self.measure(self._limit["pause_min"], t - lasted, lasted)
            self._burst_ended()
            return
        self.measure(self._limit["high_min"], t - lasted, lasted)
        # With no edge counted yet (the AP3156 just woken) there is no burst to split.
        if self._edges:
            violation = self.findings.measure(self._limit["high_max"], t - lasted, lasted)
            if violation:
                self._stretched = self._stretched or StretchedHighs(self.wire)
                self._stretched.add(violation, self._edges)

    def _shut_down(self, t: int, lasted: int) -> None:
        # Where falling edges count, the one that began this low was not part of a burst.
        lost = self._edges - (not self.wire.counts_rising)
        if lost > 0 or self._prefix:
            began = t - lasted
            since = self.in_step_since() if lost <= 0 else self.frame_began
            # The rest of the low does no more harm.
            sure = began + min(lasted, self.wire.timeout_max)
            if not self.findings.excuses(began if since is None else since, sure):
                self.findings.add(self._cut_off(began, lasted, lost, self._prefix), began, sure)
        self._forget_frame()

    def _cut_off(self, t: int, low: int, lost: int, prefix: int) -> Violation:
        where, after = "inside a burst", f"edge {lost}"
        if lost <= 0:
            where, after = "where data is due", f"the {prefix} edges that name a register"
        text = (
            f"{self.wire.label} low for {format_time(low)} {where}: the chip shuts "
            f"down in mid-frame, after {after}, and loses every register"
        )
        return Violation(t, "shutdown_mid_frame", text, low, self.wire.level_max)

    def _forget_frame(self) -> None:
        self._edges = self._prefix = 0
        self._in_step_since = self._stretched = None

    def _burst_ended(self) -> None:
        edges, split, self._stretched = self._edges, self._stretched, None
        # Where data can be as long as an instruction, only the order tells them apart.
        data_due = self.data_max if self._prefix else 0
        if split:
            split.explain(edges, data_due)
        names_a_register = edges in self.takes_data
        if self._in_step_since is None or (edges and names_a_register == self._address_stays):
            self._in_step_since = self.frame_began
        # After a split, parts differ on whether data is due.
        self._prefix = edges if names_a_register and not split and edges > data_due else 0
        self._edges = 0

    @property
    def _address_stays(self) -> bool:
        """If so, it sets the meaning of all later data.

        If not, data can be as long as an instruction, and only a count that is no instruction shows
        that the next one is.
        """
        return self.takes_data.start > self.data_max

    def _watch_for_pwm(self, t: int, low: int) -> None:
        period = 0 if self._last_rise is None else t - self._last_rise
        jitter = max(period * PWM_JITTER, self.findings.resolution)
        high = period - low
        # One short low and a whole pause are a legal command, however often it is repeated.
        legal = low <= self.wire.level_max + self.findings.blur and high >= self._timeout
        if not legal and 0 < period <= PWM_LONGEST_PERIOD and abs(period - self._period) <= jitter:
            self._steady_periods += 1
        else:
            self._steady_periods, self._pwm_named = 1, False
        self._last_rise, self._period = t, period
        slow = low > self.wire.level_max or self.wire.level_max < high < self.wire.timeout_max
        enough = PWM_PERIODS_IF_SLOW if slow else PWM_PERIODS
        if self._steady_periods >= enough and not self._pwm_named:
            self._pwm_named = True
            self.findings.add(self._pwm(t, period, high), t - period, t)

    def _pwm(self, t: int, period: int, high: int) -> Violation:
        text = (
            f"{self.wire.label} carries what looks like PWM ({format_frequency(1e12 / period)}, "
            f"{high / period:.0%}): this pin counts pulses, so the duty does not set the brightness"
        )
        return Violation(t, "pwm_on_pulse_count_pin", text)
