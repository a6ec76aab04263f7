"""The KTD3156's mixed-mode dimming: from each input period to the current in each sink."""

from collections.abc import Mapping
from typing import NamedTuple

from ledmodels.findings import Times
from ledmodels.ktd3156.datasheet import ALL_CHANNELS, CHANNELS, MODES, PWM, full_scale_ua
from ledmodels.ktd3156.hindsight import Hindsight
from ledmodels.ktd3156.phases import Phases
from ledmodels.ktd3156.pin import PwmPin, Reading
from ledmodels.ktd3156.protection import Protection
from ledmodels.model import STATE_LATENCY, Model
from ledmodels.schedule import Alarm
from ledmodels.trace import pack_currents
from ledmodels.units import S, format_current, format_frequency

# The duty is a fraction of this many bits, which the core works out one a cycle.
DUTY_BITS = 16
DIVISION_CYCLES = DUTY_BITS + 3
# The ideal chip forgives a capture's sampling only where that costs under 0.1 % of full scale.
FINE_SAMPLES = 2000
# The least change of duty that is worth a line in the list of commands.
NOTABLE_DUTY = 0.0009

# `led_ua_o` with 1 uA in each channel of a mask.
ONE_UA = [pack_currents(mask >> n & 1 for n in range(CHANNELS)) for mask in range(1 << CHANNELS)]


def duty_of(high: Times, period: Times) -> Times:
    return (high << DUTY_BITS) // period


def wander_of(period: Times, sample: Times) -> Times:
    """How far sampling alone can move `duty_of`."""
    return duty_of(2 * sample, period) + 1


def analog_under(high: Times, sample: Times, gain: int) -> Times:
    """Periods under this are dimmed by current. A duty at the threshold can read a sample short."""
    return (high + sample) * gain


class Dimming(NamedTuple):
    analog: bool = False
    mean_ua: int = 0
    pulse: int = 0
    """The length of a 22 kHz pulse, in ticks. It is 0 in any other kind of dimming."""


class Ktd3156Model(Model):
    latency = dict.fromkeys(("led_ua_o", "enabled_o"), STATE_LATENCY + 1)

    _dimming: Dimming
    _next_dimming: Dimming

    def begin(self, t: int = 0, levels: Mapping[str, int] | None = None) -> None:
        super().begin(t, levels)
        # A core starts with the trace, but the chip in a capture was there before it.
        self._pwm.mid_pulse = not self.clock and bool(self.level[PWM])

    def end(self, t: int) -> None:
        super().end(t)
        if self._direct and self._hindsight.overdue:
            self._hindsight.pin_stopped(MODES[self._mode].gain)

    def power_on(self) -> None:
        self._full_ua = full_scale_ua(self.chip["r_iset"])
        self._pwm = PwmPin(self)
        self._protection = Protection(self)
        self._phases = Phases(self.schedule)
        self._division = Alarm(self.schedule)
        self._direct_pulse = Alarm(self.schedule)
        self._hindsight = Hindsight(self, self._full_ua)
        self._mode = 0
        self._forget_duty()

    def react(self) -> None:
        tick, was_awake = self.schedule.tick, self._pwm.awake
        was_high, was_direct = self._pwm.high, self._direct
        if self.ripple:
            self._phases.react(self._dimming.pulse, self._protection.in_use, self._dimming.analog)
        self._protection.react(was_awake)
        reading = self._pwm.react()
        if tick == self._division.due:
            self._dimming, self._division.due = self._next_dimming, None
            self.schedule.unsettled = True
        if reading or not was_awake:
            self._mode = self.pin["mode_i"]
        if was_awake and not self._pwm.awake:
            self._protection.faults = 0
            self._forget_duty()
        elif reading:
            self._measure(reading)
        if self.hindsight:
            self._look_back(reading, was_high, was_direct)
        if self.ripple:
            end = self._pwm.stretched_fall(MODES[self._mode].gain) if self._direct else None
            self._direct_pulse.due = end if end is not None and tick < end else None

    def outputs(self) -> dict[str, int]:
        enabled = self._protection.enabled(self._pwm.awake)
        ua, lit = self._dimming.mean_ua, ALL_CHANNELS
        if self.ripple and not self._dimming.analog:
            mode = MODES[self._mode]
            ua = self._full_ua // mode.gain
            if not mode.direct:
                lit = self._phases.lit
            elif not self._direct_lit:
                lit = 0
        return {
            "led_ua_o": ua * ONE_UA[lit & enabled],
            "shutdown_o": int(not self._pwm.awake),
            "mean_ua_o": self._dimming.mean_ua,
            "analog_o": int(self._dimming.analog),
            "mode_o": self._mode,
            "enabled_o": enabled,
            **self._protection.outputs(),
        }

    @property
    def _direct(self) -> bool:
        return MODES[self._mode].direct and not self._dimming.analog

    @property
    def _direct_lit(self) -> bool:
        """For the high and what it has earned, and through a division that leads to analog."""
        return self._pwm.high or self._direct_pulse.due is not None or self._next_dimming.analog

    def _look_back(self, reading: Reading | None, was_high: bool, was_direct: bool) -> None:
        hindsight, gain = self._hindsight, MODES[self._mode].gain
        if self._pwm.high > was_high:
            if reading and was_direct:
                hindsight.period_gave(min(self._next_dimming.mean_ua, self._full_ua // gain))
            hindsight.rose(reading.period if reading else 0)
        elif self._pwm.high < was_high:
            hindsight.fell()
        elif reading or not self._pwm.awake:
            if was_direct:
                hindsight.pin_stopped(gain)
            hindsight.forget()

    def _forget_duty(self) -> None:
        self._dimming = self._next_dimming = Dimming()
        self._division.due = None
        self._duty = 0
        self._announced: tuple[bool, int, float] | None = None

    def _measure(self, reading: Reading) -> None:
        schedule, mode = self.schedule, MODES[self._mode]
        high, period = reading
        resolution = 0 if self.clock else self.findings.resolution
        sample = resolution if 0 < resolution <= period // FINE_SAMPLES else 1
        duty = self._steady_duty(reading, sample)
        self._next_dimming = self._dimming_at(duty, period < analog_under(high, sample, mode.gain))
        self._division.due = schedule.tick + DIVISION_CYCLES * schedule.cycle
        schedule.unsettled = True
        self._announce(reading)

    def _dimming_at(self, duty: int, analog: bool) -> Dimming:
        mode = MODES[self._mode]
        pulse = 0 if analog or mode.direct else self._phases.period * mode.gain * duty >> DUTY_BITS
        return Dimming(analog, self._mean_ua(duty), pulse)

    def _mean_ua(self, duty: Times) -> Times:
        return self._full_ua * duty >> DUTY_BITS

    def _steady_duty(self, reading: Reading, sample: int) -> int:
        """A steady signal wanders once it is sampled. A core sees that; the ideal chip does not."""
        high, period = reading
        duty = duty_of(high, period)
        if self.clock or high in (0, period) or abs(duty - self._duty) > wander_of(period, sample):
            self._duty = duty
        return self._duty

    def _announce(self, reading: Reading) -> None:
        """A line for each new duty, but none for a change that sampling alone could make."""
        analog, mean_ua, _ = self._next_dimming
        duty = reading.high / reading.period
        sample = 1 if self.clock else self.findings.resolution
        if self._announced and self._announced[:2] == (analog, self._mode):
            moved = abs(duty - self._announced[2])
            if moved <= max(NOTABLE_DUTY, 2 * sample / reading.period):
                return
        self._announced = analog, self._mode, duty
        self.command(self._describe(*reading, analog, mean_ua))

    def _describe(self, high: int, period: int, analog: bool, mean_ua: int) -> str:
        duty = high / period
        if 0 < duty < 1:
            hz = format_frequency((self.clock.hz if self.clock else S) / period)
            what = f"duty {100 * duty:.4g} % at {hz}"
        else:
            what = f"duty {100 * duty:g} % (PWM held {'high' if duty else 'low'})"
        how = "analog" if analog else "direct PWM" if MODES[self._mode].direct else "22 kHz PWM"
        return f"{what}: {how} dimming, {format_current(mean_ua)}"
