"""The SM8133B in the FPGA bring-up design."""

from collections.abc import Mapping

from ledmodels.adapter import Adapter
from ledmodels.chip import Chip
from ledmodels.sm8133b.datasheet import FLASH
from ledmodels.sm8133b.host import Sm8133bHost
from ledmodels.sm8133b.registers import PORTS
from ledmodels.trace import CURRENT_BITS
from ledmodels.wave import Wave


class Sm8133bAdapter(Sm8133bHost, Adapter):
    fields = {"mode": 4, "data": 4}
    outputs = {
        "standby_o": 1,
        **dict.fromkeys(PORTS.values(), 4),
        "led_ua_o": FLASH * CURRENT_BITS,
        "pump_mode_o": 2,
        "thermal_o": 1,
        "ldo_on_o": 1,
        "ldo_tripped_o": 1,
        "ldo_strikes_o": 4,
    }
    tour = ((20, None), (7, (3, 5)), (15, (FLASH,)), (11, None))
    faults = ({"unused_i": 0b1000001}, {"dropout_i": 0b0000100})

    def __init__(self, chip: Chip) -> None:
        Adapter.__init__(self, chip)
        Sm8133bHost.__init__(self)

    def encode(self, fields: Mapping[str, int]) -> Wave:
        return self.write(fields["mode"], fields["data"])

    def _send(self, mode: int, data: int) -> Wave:
        self.note(mode=mode, data=data)
        return super()._send(mode, data)


ADAPTER = Sm8133bAdapter
