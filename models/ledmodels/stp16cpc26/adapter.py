"""One STP16CPC26 in the FPGA bring-up design."""

from collections.abc import Mapping

from ledmodels.adapter import Adapter
from ledmodels.chip import Chip
from ledmodels.stp16cpc26.chain import Chain
from ledmodels.stp16cpc26.circuit import current_ua
from ledmodels.stp16cpc26.datasheet import CLK, OUTPUTS
from ledmodels.stp16cpc26.host import Stp16cpc26Host
from ledmodels.wave import Wave


class Stp16cpc26Adapter(Stp16cpc26Host, Adapter):
    fields = {"data": OUTPUTS, "duty": 8}
    outputs = {"shift_o": OUTPUTS, "latch_o": OUTPUTS, "out_o": OUTPUTS, "thermal_o": 1}
    lamps = ("out_o", 1)
    clock_pins = {CLK: 30_000_000}
    tour = ((20, (0,)), (20, None), (0, range(1, OUTPUTS, 2)), (0, (0, 2, 8)), (20, (15,)))

    def __init__(self, chip: Chip) -> None:
        Adapter.__init__(self, chip)
        Stp16cpc26Host.__init__(self, Chain(chip), current_ua(chip["r_ext"]))

    def write(self, word: int) -> Wave:
        # `set_current` takes OE low after its write, and `off` leaves it high.
        self.note(data=word, duty=255)
        return super().write(word)

    def off(self) -> Wave:
        wave = super().off()
        self.commands[-1]["duty"] = 0
        return wave

    def encode(self, fields: Mapping[str, int]) -> Wave:
        return self.write(fields["data"]) + self.enable(fields["duty"] > 0)


ADAPTER = Stp16cpc26Adapter
