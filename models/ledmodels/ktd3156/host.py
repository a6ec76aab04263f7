"""Brightness as pin traffic."""

from collections.abc import Sequence

from ledmodels.chip import Host
from ledmodels.errors import InputError
from ledmodels.ktd3156.datasheet import (
    CHANNELS,
    DUTY_MIN_PERCENT,
    DUTY_MIN_PERIOD,
    HOLD_MAX,
    PWM_MAX_HZ,
    PWM_MIN_HZ,
    T_OFF,
)
from ledmodels.units import S, format_current, format_frequency, microamperes
from ledmodels.wave import Wave

# The fastest round figure at which the datasheet sets no least duty.
DEFAULT_HZ = 10_000
# Two input periods and one output period, even at 30 kHz in and 22 kHz out.
SETTLING_PERIODS = 4


def pwm(duty: float, hz: float, periods: int = 1) -> Wave:
    """Whole periods, high and then low, legal or not."""
    period = round(S / hz)
    high = round(duty * period)
    return (Wave.hold(high, pwm_i=1) + Wave.hold(period - high, pwm_i=0)) * periods


class Ktd3156Host(Host):
    """The chip stores no brightness: to keep one, repeat its wave, which is whole periods."""

    def __init__(self, full_scale_ua: int, glitch: int) -> None:
        self._full_scale_ua = full_scale_ua
        self._glitch = glitch

    def set_duty(self, duty: float, hz: float = DEFAULT_HZ) -> Wave:
        """`duty` runs from 0 to 1. A pin cannot rest at 0 % without shutting the chip down."""
        if not 0 <= duty <= 1:
            raise InputError(f"a duty runs from 0 to 1, not {duty:g}")
        if not PWM_MIN_HZ <= hz <= PWM_MAX_HZ:
            raise InputError(f"the KTD3156 takes PWM of 100 Hz to 30 kHz, not {hz:g} Hz")
        if duty == 0:
            return self.off()
        period = round(S / hz)
        high = round(duty * period)
        if period - high < self._glitch:
            self.upkeep = Wave()
            return Wave.hold(HOLD_MAX, pwm_i=1)
        least = period * DUTY_MIN_PERCENT // 100 if period <= DUTY_MIN_PERIOD else self._glitch
        if high < least:
            raise InputError(
                f"at {format_frequency(hz)} the least duty is {100 * least / period:.3g} %, "
                f"not {100 * duty:.3g} %: use a lower frequency"
            )
        self.upkeep = pwm(duty, hz)
        return self.upkeep * SETTLING_PERIODS

    def set_current(self, ma: float, channels: Sequence[int] | None = None) -> Wave:
        if channels is not None and sorted(channels) != list(range(1, CHANNELS + 1)):
            raise InputError("the KTD3156 dims all six channels together")
        if not 0 <= microamperes(ma) <= self._full_scale_ua:
            most = format_current(self._full_scale_ua)
            raise InputError(f"this ISET resistor gives 0 to {most}, not {ma:g} mA")
        return self.set_duty(microamperes(ma) / self._full_scale_ua)

    def off(self) -> Wave:
        """T_OFF and 5 % more."""
        self.upkeep = Wave()
        return Wave.hold(T_OFF * 21 // 20, pwm_i=0)
