"""The STH4156 in the FPGA bring-up design."""

from collections.abc import Mapping

from ledmodels.adapter import POWER_STAGE_OUTPUTS, Adapter
from ledmodels.chip import Chip
from ledmodels.sth4156.datasheet import MAIN_CHANNELS, SUB_CHANNELS, Address
from ledmodels.sth4156.host import Sth4156Host
from ledmodels.wave import Wave


class Sth4156Adapter(Sth4156Host, Adapter):
    fields = {"off": 1, "address": 3, "data": 5}
    outputs = {
        "shutdown_o": 1,
        "address_o": 3,
        "main_code_o": 5,
        "sub_code_o": 5,
        "scale_o": 3,
        "low_code_o": 5,
        **POWER_STAGE_OUTPUTS,
    }
    tour = (
        (12.7, None),
        (4.1, SUB_CHANNELS),
        (17.8, MAIN_CHANNELS),
        (0.5, None),
        (26.7, None),
    )
    faults = ({"unused_i": 0b100100}, {"vout_short_i": 1}, {"dropout_i": 0b000010})

    def __init__(self, chip: Chip) -> None:
        Adapter.__init__(self, chip)
        Sth4156Host.__init__(self)

    def write(self, address: int, data: int) -> Wave:
        wave = super().write(address, data)
        self.note(address=address, data=data)
        return wave

    def off(self) -> Wave:
        self.note(off=1)
        return super().off()

    def encode(self, fields: Mapping[str, int]) -> Wave:
        # The controller knows nothing of a 0 mA that was left for later.
        self._wake_dark = False
        return self.off() if fields["off"] else self.write(fields["address"], fields["data"])

    def _wake_with(self, data: int) -> Wave:
        self.note(address=Address.ALL, data=data)
        return super()._wake_with(data)


ADAPTER = Sth4156Adapter
