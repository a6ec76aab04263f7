"""KTD3156: six-string boost LED driver, dimmed by the duty of one PWM pin."""

from ledmodels.ktd3156.chip import Ktd3156
from ledmodels.ktd3156.host import Ktd3156Host, pwm

__all__ = ["Ktd3156", "Ktd3156Host", "pwm"]
