"""The outputs of `ktd3156_host`, to the cycle."""

from ledmodels import MS, US
from ledtb.blocks.host.bench import Command
from ledtb.blocks.host.pwm_reference import READ_AFTER, STEPS, PwmReference
from ledtb.blocks.host.reference import HostReference

# Electrical Characteristics: 4 % at 20 kHz, and T_OFF.
LEAST_LEVEL, T_OFF = 2 * US, 20 * MS
# How long the chip is given to follow a steady high, and any other duty.
HOLD, DUTY_PERIODS = 11 * MS, 4


class Ktd3156HostReference(HostReference):
    defaults = {"PWM_HZ": 1000}
    in_reset = {"pwm_o": 0}

    def recover(self) -> int:
        step = self.hz // (STEPS * self.parameters["PWM_HZ"])
        self._least = -(-self.beyond(LEAST_LEVEL) // step)
        self._pwm = PwmReference("pwm_o", 1, step)
        return self.send(0, {"duty": 0})

    def send(self, edge: int, command: Command) -> int:
        duty, period = command["duty"], self._pwm.period
        if duty == 0:
            periods = self.beyond(T_OFF) // period + 1
        elif duty > STEPS - self._least:
            duty, periods = STEPS, self.beyond(HOLD) // period + 1
        else:
            duty, periods = max(duty, self._least), DUTY_PERIODS
        return self._pwm.change(edge + 1, duty) + periods * period + READ_AFTER

    def outputs(self, last: int) -> list[tuple[int, str, int]]:
        return [*super().outputs(last), *self._pwm.outputs(last)]


REFERENCE = Ktd3156HostReference
