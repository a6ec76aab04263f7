"""The AP3156 in the FPGA bring-up design."""

from collections.abc import Mapping

from ledmodels.adapter import POWER_STAGE_OUTPUTS, Adapter
from ledmodels.ap3156.datasheet import NULL, SOFT_RESET
from ledmodels.ap3156.host import Ap3156Host
from ledmodels.chip import Chip
from ledmodels.wave import Wave


class Ap3156Adapter(Ap3156Host, Adapter):
    fields = {"off": 1, "instruction": 6, "data": 6}
    outputs = {
        "shutdown_o": 1,
        "instruction_o": 5,
        "mode_o": 2,
        "level_o": 36,
        "pump_khz_o": 11,
        **POWER_STAGE_OUTPUTS,
        "uvlo_o": 1,
        "ovp_o": 1,
    }
    tour = ((12.6, None), (4.2, (1, 2, 3)), (18.9, (2, 5)), (0.5, None), (23.6, None))
    faults = ({"unused_i": 0b010001}, {"uvlo_i": 1}, {"ovp_i": 1}, {"dropout_i": 0b001000})

    def __init__(self, chip: Chip) -> None:
        Adapter.__init__(self, chip)
        Ap3156Host.__init__(self)

    def sequence(self, edges: int) -> Wave:
        if edges in (SOFT_RESET, NULL):
            self.note(instruction=edges)
        return super().sequence(edges)

    def off(self) -> Wave:
        self.note(off=1)
        return super().off()

    def encode(self, fields: Mapping[str, int]) -> Wave:
        if fields["off"]:
            return self.off()
        if fields["instruction"] in (SOFT_RESET, NULL):
            return self.sequence(fields["instruction"])
        return self.write(fields["instruction"], fields["data"])

    def _send(self, instruction: int, data: int) -> Wave:
        wave = super()._send(instruction, data)
        self.note(instruction=instruction, data=data)
        return wave


ADAPTER = Ap3156Adapter
