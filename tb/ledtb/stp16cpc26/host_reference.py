"""The outputs of `stp16cpc26_host`, to the cycle."""

from ledmodels import NS
from ledtb.blocks.host.bench import Command
from ledtb.blocks.host.pwm_reference import SHOWN_AFTER, STEPS, PwmReference
from ledtb.blocks.host.reference import HostReference

# Table 6: the shortest pulse of OE.
OE_PULSE = 150 * NS


class Stp16cpc26HostReference(HostReference):
    defaults = {"CHAIN": 1, "SCLK_HZ": 20_000_000, "DIM_HZ": 20_000}
    in_reset = {"sclk_o": 0, "sdi_o": 0, "le_o": 0, "oe_no": 1}

    def recover(self) -> int:
        step = max(self.hz // (STEPS * self.parameters["DIM_HZ"]), self.beyond(OE_PULSE))
        self._pwm = PwmReference("oe_no", 0, step)
        return self._dim(0, 0)

    def send(self, edge: int, command: Command) -> int:
        """A lower duty goes ahead of the frame, and any other follows it."""
        first, *others = map(int, f"{command['data']:0{16 * self.parameters['CHAIN']}b}")
        self.set(edge, sdi_o=first)
        if command["duty"] < self._duty:
            return self._frame(self._dim(edge, command["duty"]), others)
        return self._dim(self._frame(edge, others), command["duty"])

    def outputs(self, last: int) -> list[tuple[int, str, int]]:
        return [*super().outputs(last), *self._pwm.outputs(last)]

    def _dim(self, edge: int, duty: int) -> int:
        self._duty = duty
        return self._pwm.change(edge + 1, duty) + SHOWN_AFTER

    def _frame(self, edge: int, later_bits: list[int]) -> int:
        half = -(-self.hz // (2 * self.parameters["SCLK_HZ"]))
        for following in (*later_bits, 0):
            self.set(edge := edge + half, sclk_o=1)
            self.set(edge := edge + half, sclk_o=0, sdi_o=following)
        self.set(edge + half, le_o=1)
        self.set(edge + 2 * half, le_o=0)
        return edge + 2 * half


REFERENCE = Stp16cpc26HostReference
