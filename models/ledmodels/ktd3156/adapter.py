"""The KTD3156 in the FPGA bring-up design."""

from ledmodels.adapter import Adapter
from ledmodels.chip import Chip
from ledmodels.ktd3156.datasheet import CHANNELS, full_scale_ua
from ledmodels.ktd3156.host import DEFAULT_HZ, Ktd3156Host, pwm
from ledmodels.trace import CURRENT_BITS
from ledmodels.units import NS, US, S
from ledmodels.wave import Wave

# The host controller's PWM: about 1 kHz, in whole steps.
STEPS = 255
PERIOD = STEPS * 4 * US


class Ktd3156Adapter(Ktd3156Host, Adapter):
    fields = {"duty": 8}
    # Not `led_ua_o`, which PWM dimming turns on and off.
    outputs = {
        "shutdown_o": 1,
        "mean_ua_o": CURRENT_BITS,
        "analog_o": 1,
        "mode_o": 2,
        "enabled_o": CHANNELS,
        "fault_o": CHANNELS,
        **dict.fromkeys(("thermal_o", "short_o", "uvlo_o"), 1),
    }
    straps = {"mode_i": 2}
    tour = ((15, None), (1, None), (4, None))
    faults = (
        {"mode_i": 2},
        {"unused_i": 0b100000},
        {"uvlo_i": 1},
        {"sink_low_i": 0b000100, "ovp_i": 1},
    )

    def __init__(self, chip: Chip) -> None:
        Adapter.__init__(self, chip)
        Ktd3156Host.__init__(self, full_scale_ua(chip["r_iset"]), chip["t_glitch_ns"] * NS)
        self._duty = 0.0

    def set_duty(self, duty: float, hz: float = DEFAULT_HZ) -> Wave:
        """To the nearest step that is not a shutdown, at the host controller's own rate."""
        if duty == 0:
            return self.off()
        steps = max(round(duty * STEPS), 1)
        self.note(duty=steps)
        self._duty = steps / STEPS
        return super().set_duty(self._duty, S / PERIOD)

    def off(self) -> Wave:
        self.note(duty=0)
        self._duty = 0.0
        return super().off()

    def rest(self, duration: int) -> Wave:
        if self._duty in (0, 1):
            return Wave.hold(duration)
        return pwm(self._duty, S / PERIOD, -(-duration // PERIOD))


ADAPTER = Ktd3156Adapter
