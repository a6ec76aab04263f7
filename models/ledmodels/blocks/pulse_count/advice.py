"""The usual mistakes on a pulse-count wire. A chip adds those of its own commands."""

from typing import ClassVar

from ledmodels.advice.base import Adviser
from ledmodels.advice.restarts import Restarts
from ledmodels.advice.steady import SteadyPulses, describe
from ledmodels.blocks.pulse_count.wire import Wire
from ledmodels.units import MS, format_time

PWM_PERIODS = 4
# Under 30 Hz it is blinking, which a host may well do through shutdown.
PWM_LONGEST_PERIOD = 34 * MS
# So many pulses in one burst are no command of either chip.
PWM_PULSES_IF_FAST = 64
# One short low and a pause, over and over, are both PWM and the refresh of a count of 1. They are
# taken for PWM if the low is over 0.75 % of the period, or an 8-bit step of it at 400 Hz or more.
REFRESH_LOW_SHARE = 0.0075
FAST_PERIOD, FAST_REFRESH_LOW_SHARE = 5 * MS // 2, 0.0033
# A high inside a burst so many times as long as any other was meant for a pause.
SEAM_RATIO = 2
# The share of the host's usual pause after which it has finished. No host pauses for longer.
WHOLE_PAUSE, LONGEST_PAUSE = 0.97, 2 * MS


class PulseCountAdviser(Adviser):
    wire: ClassVar[Wire]
    sightings: ClassVar[tuple[str, ...]] = (
        *("pwm_on_pulse_count_pin", "refresh_restarts", "pause_missing", "burst_split"),
    )
    absences: ClassVar[tuple[str, ...]] = ("rests_low",)
    dims_by: ClassVar[str]
    """What to send in place of PWM."""
    data_max: ClassVar[int]
    one_is_a_command: ClassVar[bool] = True
    """If not, no host means to send a count of 1 over and over."""

    # What a chip defines.

    def woke(self, t: int) -> None:
        """Every register has its reset value."""

    def burst(self, t: int, edges: int) -> None:
        """Every part has taken the same count. `t` is its first edge, `ended` its last."""

    def lost_step(self) -> None:
        """The registers are unknown: the trace begins awake, or parts have read it differently."""

    def conclude_commands(self, t: int) -> None:
        """The trace ends awake, with every burst latched."""

    # What a chip may call.

    def lacks_pause(self, edges: int) -> str | None:
        """The advice, if the burst just taken has the shape of a command's two bursts in one."""
        high, first = self._longest_high
        stands_out = high > SEAM_RATIO * (self._next_longest_high + self.blur)
        if not (stands_out and first in self.wire.prefixes and 0 < edges - first <= self.data_max):
            return None
        return (
            f"{first} pulses and {edges - first} are only {format_time(high)} apart, which is no "
            f"pause, so the chip reads {edges} and the brightness does not change: keep "
            f"{self.wire.label} high for {format_time(self.wire.timeout_max)} after each burst"
        )

    def begin(self) -> None:
        self.labels = {self.wire.port: self.wire.label}
        self._pwm = SteadyPulses(PWM_PERIODS)
        self._restarts = Restarts()
        self._awake = bool(self.level[self.wire.port])
        self._edges = self._first_edge = self._high = self.ended = 0
        self._rose: int | None = None
        self._longest_high, self._next_longest_high = (0, 0), 0
        """In the present burst. The longest has the count that came before it."""
        self._longest_level = self.wire.level_max + self.blur
        self._timeout = self.wire.timeout_max - self.blur
        self._whole = not self._awake
        """All of the present burst has been seen, and all parts count it alike."""
        self.waking = False
        """No pause has come since the last wake."""
        self.waking_highs: list[int] = []
        """The first highs since that wake."""
        self._latched = self._shortest_pause = 0
        self._cut_off: int | None = None
        """The first burst that ran into a shutdown."""
        self.lost_step()

    def at_rest(self) -> str:
        if self.level[self.wire.port]:
            return "the chip gets no command and the brightness does not change"
        return "the chip is shut down and the LEDs stay dark"

    def edge(self, t: int, port: str, level: int) -> None:
        lasted = t - self.last_edge.get(port, self.start)
        if level:
            self._low_ended(t, lasted)
        else:
            self._high_ended(t, lasted)
        if bool(level) == self.wire.counts_rising:
            if not self._edges:
                self._first_edge = t
                self._longest_high, self._next_longest_high = (0, 0), 0
            self._edges += 1

    def conclude(self, t: int) -> None:
        wire = self.wire
        lasted = t - self.last_edge[wire.port]
        if lasted >= self._timeout and self.level[wire.port]:
            # In a pause well short of any other, the host's next burst may be on its way.
            finished = lasted >= WHOLE_PAUSE * self._shortest_pause
            self._high_ended(t, lasted)
            if finished:
                self.conclude_commands(t)
        elif lasted >= self._timeout:
            self._shut_down()
        if self._pwm.found:
            began, period, high = self._pwm.found
            self.withdraw(*self.sightings, *self.absences)
            self.note(began, "pwm_on_pulse_count_pin", self._explain_pwm(period, high))
            return
        if self._restarts.found:
            began, often = self._restarts.found
            text = (
                f"the chip is shut down and sent the same setting again, {often}: the LEDs go "
                f"dark each time, which shows as flicker. Keep {wire.label} high between writes"
            )
            self.note(began, "refresh_restarts", text)
        if self._cut_off is not None and not self._latched:
            text = (
                f"{wire.label} rests low after its pulses, so the chip shuts down before it takes "
                f"any count, and the LEDs stay dark. End each burst high, for at least "
                f"{format_time(wire.timeout_max)}, and stay there; or is the pin inverted?"
            )
            self.note(self._cut_off, "rests_low", text)

    def _low_ended(self, t: int, low: int) -> None:
        if self._rose is not None:
            period = t - self._rose
            self._pwm.cycle(t, period, self._high, self._may_be_pwm(period, low))
        self._rose = t
        if low >= self._timeout or not (self._awake or self.joined):
            self._wake(t, low)
        elif not self._awake or low > self._longest_level:
            self._whole = False
        self._awake = True

    def _high_ended(self, t: int, high: int) -> None:
        self._high = high
        if high < self._timeout:
            if high > self._longest_level and self._edges:
                self._whole = False
            if high > self._longest_high[0]:
                self._next_longest_high = self._longest_high[0]
                self._longest_high = high, self._edges
            elif high > self._next_longest_high:
                self._next_longest_high = high
            if self.waking and len(self.waking_highs) < self.wire.count_max:
                self.waking_highs.append(high)
            return
        if self._edges:
            self._latched += 1
            self._shortest_pause = min(self._shortest_pause or high, high, LONGEST_PAUSE)
            self._restarts.command(self._edges)
            self.ended = t - high
            if self._whole:
                self.burst(self._first_edge, self._edges)
            else:
                self.lost_step()
        self._edges, self._whole, self.waking = 0, True, False

    def _wake(self, t: int, low: int) -> None:
        self._shut_down()
        self._restarts.restart(t, low)
        self._whole = self.waking = True
        self.waking_highs = []
        self.woke(t)

    def _shut_down(self) -> None:
        if self._edges > 1 and self._cut_off is None:
            self._cut_off = self._first_edge
        self._edges = 0

    def _may_be_pwm(self, period: int, low: int) -> bool:
        longest = self._longest_level
        if period > PWM_LONGEST_PERIOD:
            return False
        if low > longest:
            return True
        if self._high >= self._timeout:
            share = FAST_REFRESH_LOW_SHARE if period <= FAST_PERIOD else REFRESH_LOW_SHARE
            return low > share * period or not self.one_is_a_command
        return self._high > longest or self._edges >= PWM_PULSES_IF_FAST

    def _explain_pwm(self, period: int, high: int) -> str:
        wire, low = self.wire, period - high
        if low >= self._timeout:
            effect = "each low shuts the chip down and clears its registers"
        elif low <= self._longest_level and high >= self._timeout:
            effect = "each period is a count of 1, whatever the duty"
        elif max(low, high) <= self._longest_level:
            effect = "the pulses add up to a count that is no command"
        else:
            effect = f"a level of over {format_time(wire.level_max)} may end a count, or shut down"
        return (
            f"{wire.label} carries what looks like PWM ({describe(period, high)}), which this pin "
            f"does not dim by: {effect}. To set the brightness, send {self.dims_by}, with every "
            f"level in a burst under {format_time(wire.level_max)}, and leave the pin high"
        )
