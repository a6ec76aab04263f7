"""Duties and faults, in a conformance script.

The datasheet says what a steady pin gives, but not how soon. So each command has two steps: on the
way, which rests on our assumptions, and then steady, which is the datasheet's.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from math import ceil

from ledmodels import MS, US, Change, S, Wave
from ledmodels.envelope import ANSWER, CURRENTS, Bound, Source, Span, typical
from ledmodels.ktd3156.datasheet import CHANNELS, DIMMING_HZ, MODES, T_OFF
from ledmodels.ktd3156.envelope import limits
from ledmodels.ktd3156.host import pwm
from ledmodels.trace import unpack_currents
from ledmodels.units import format_frequency, format_time
from ledtb.conformance.script import A_LOOK, EVERY_PORT, Count, Grounds, Script, command, values_of

MEAN = "mean_ua_o"

# By these times any part has settled: at a new duty, and after waking or with the pin held.
SETTLING_PERIODS, SETTLING_TIME, SLOW_SETTLING_TIME = 10, 3 * MS, 30 * MS
STEADY_PERIODS, STEADY_TIME = 3, 1 * MS
# Electrical Characteristics: the current accuracy, in percent.
ACCURACY = 2

FINE_ACCURACY = Source("a duty shows to 0.5 % of full scale", assumed=True)
AFTER_A_STOP = Source("heat, UVLO and a short keep the duty and the faults", assumed=True)
AT_ONCE = Source("a protection acts within 10 us", assumed=True)
ONLY_SHUTDOWN_CLEARS = Source("only a low that lasts to shutdown clears a fault", assumed=True)
ON_THE_WAY: Grounds = {
    EVERY_PORT: limits.RESPONSE,
    **{source: source for source in (limits.FULL_SCALE, limits.SHUTDOWN)},
}


def within_the_accuracy(bound: Bound) -> Iterator[Bound]:
    """The envelope holds a current closer than the datasheet does."""
    if bound.source.assumed or bound.port not in (CURRENTS, MEAN) or not bound.high:
        yield bound
        return
    yield bound._replace(source=FINE_ACCURACY)
    low, high = bound.low * (100 - ACCURACY) // 100, ceil(bound.high * (100 + ACCURACY) / 100)
    yield bound._replace(low=low, high=high)


def last_mean(trace: Sequence[Change]) -> int:
    return values_of(trace, MEAN)[-1]


def rises(trace: Sequence[Change], channel: int) -> list[int]:
    lit = [
        (t, unpack_currents(v, CHANNELS)[channel] > 0) for t, port, v in trace if port == CURRENTS
    ]
    return [t for (_, before), (t, after) in pairwise(lit) if after and not before]


def pulse_hz(trace: Sequence[Change], channel: int) -> float:
    times = rises(trace, channel)
    return round(S * (len(times) - 1) / (times[-1] - times[0])) if len(times) > 1 else 0


def phases(trace: Sequence[Change]) -> int:
    """How many sinks never come on with a sink before them."""
    times = [set(rises(trace, channel)) for channel in range(CHANNELS)]
    return sum(
        bool(own) and not any(own & other for other in times[:n]) for n, own in enumerate(times)
    )


class Ktd3156Script(Script):
    def power_on(self) -> None:
        self.mode = MODES[self.levels["mode_i"]]
        self.threshold = 1 / self.mode.gain
        self._awake = False
        self._upkeep = Wave()
        self._faulty = False
        """A string may have been turned off."""

    def start_up(self) -> Wave:
        return Wave.hold(MS)

    def flush(self) -> Wave:
        return pwm(0.5, 20_000, 4) + Wave.hold(T_OFF + MS)

    def ending(self) -> Wave:
        """A period is judged when the next begins."""
        return self._upkeep.cut(1 * US) + Wave.hold(1)

    @command
    def dim(self, duty: float, hz: float, steady: int = STEADY_TIME) -> None:
        self._upkeep = period = pwm(duty, hz)
        settling = SETTLING_TIME if self._awake else SLOW_SETTLING_TIME
        self._awake = True
        text = f"{100 * duty:.4g} % at {format_frequency(hz)}"
        self.play(text, self._periods(settling, SETTLING_PERIODS), ON_THE_WAY)
        pulses = duty < self.threshold - 2 * limits.ACCURACY and not self._faulty
        counts = self._pulse_counts(S / period.duration) if pulses else []
        self.play("", self._periods(steady, STEADY_PERIODS), {}, counts)

    @command
    def hold_high(self) -> None:
        self._awake, self._upkeep = True, Wave()
        self.play("PWM held high", Wave.hold(SLOW_SETTLING_TIME, pwm_i=1), ON_THE_WAY)
        self._look(STEADY_TIME)

    @command
    def shut_down(self) -> None:
        self._awake, self._upkeep, self._faulty = False, Wave(), False
        wave = Wave.hold(T_OFF + ANSWER, pwm_i=0)
        self.play(f"PWM low for {format_time(wave.duration)}", wave, ON_THE_WAY)
        self.standing.clear()
        # The mean is that of the sinks that are enabled, where a design says which those are.
        others = (CURRENTS, "enabled_o")
        dark = Count(MEAN, "uA in shutdown", last_mean, Span(0, 0), limits.SHUTDOWN, others)
        self.play("", Wave.hold(A_LOOK), {}, [dark])

    @command
    def pause(self) -> None:
        """Too short for any part to shut down."""
        self.standing[EVERY_PORT] = ONLY_SHUTDOWN_CLEARS
        self.play("PWM low for 5 ms", Wave.hold(5 * MS, pwm_i=0))

    @command
    def power_on_reset(self) -> None:
        self._awake, self._upkeep = False, Wave()
        self.play("power-on reset", Wave.hold(pwm_i=0) + self.reset_pulse, ON_THE_WAY)

    @command
    def sense(self, text: str, duration: int, then: int = A_LOOK, /, **levels: int) -> None:
        """These comparators, for a time. The pin is held, as a low might clear a fault."""
        self._keep_high()
        self._faulty = True
        self.play(text, Wave.hold(duration, **levels), {EVERY_PORT: AT_ONCE})
        self._look(A_LOOK)
        self.play("", Wave.hold(A_LOOK, **dict.fromkeys(levels, 0)), {EVERY_PORT: AT_ONCE})
        self._look(then)

    @command
    def stop(self, text: str, port: str, *levels: int, assumed: bool = False) -> None:
        """This input at each level in turn. A part may start anew after each, as from shutdown."""
        self._keep_high()
        for level in levels:
            wave = Wave.hold(MS if level != levels[-1] else SLOW_SETTLING_TIME, **{port: level})
            self.play(text.format(level), wave, {EVERY_PORT: AFTER_A_STOP})
            flags = dict.fromkeys(("shutdown_o", MEAN, "analog_o"), AFTER_A_STOP)
            self._look(A_LOOK, {EVERY_PORT: AFTER_A_STOP} if assumed else dict(flags.items()))

    def _keep_high(self) -> None:
        if not self._awake or self._upkeep.changes:
            self.hold_high()

    def _look(self, duration: int, grounds: Grounds | None = None) -> None:
        """At a pin that has been high for longer than any part takes to read it as 100 %."""
        full: Grounds = {} if self.standing else {limits.STOPPED_PIN: limits.ANALOG_DIMMING}
        assumed = grounds and EVERY_PORT in grounds
        self.play("", Wave.hold(duration), grounds if assumed else {**full, **(grounds or {})})

    def _periods(self, duration: int, at_least: int) -> Wave:
        return self._upkeep * max(at_least, ceil(duration / self._upkeep.duration))

    def _pulse_counts(self, hz: float) -> list[Count]:
        allowed = Span(int(hz * 0.98), ceil(hz * 1.02)) if self.mode.direct else typical(DIMMING_HZ)
        used = [n for n in range(CHANNELS) if not self.levels["unused_i"] >> n & 1]
        counts = [
            Count(
                CURRENTS,
                f"S{n + 1}'s pulses a second",
                partial(pulse_hz, channel=n),
                allowed,
                limits.PWM_DIMMING,
            )
            for n in used
        ]
        apart = Count(CURRENTS, "phases", phases, Span(len(used), len(used)), limits.PWM_DIMMING)
        return counts if self.mode.direct else [*counts, apart]
