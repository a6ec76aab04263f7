"""Section 10: thermal shutdown."""

from dataclasses import replace

from ledmodels import US
from ledmodels.stp16cpc26.circuit import Stp16cpc26Circuit
from ledtb.blocks.thermal.tests import ThermalSweep
from ledtb.stp16cpc26.sequence import Stp16cpc26Sequence


class ThermalThresholds(ThermalSweep):
    """Shutdown comes at 170 C and ends 15 C lower."""

    trip_and_release_c = (170, 155)


class WidestHysteresis(ThermalSweep):
    """Table 5: the hysteresis may be as much as 20 C."""

    configs = ("literal",)
    trip_and_release_c = (170, 150)


class LatchedDataSurvivesShutdown(Stp16cpc26Sequence):
    """Every output turns off, whatever is latched, and comes back by itself on cooling."""

    configs = ("default", "literal", "chain2", "chain16")

    async def body(self) -> None:
        ones = (1 << self.chip.channels) - 1
        await self.light(ones)
        await self.hold(temp_c_i=170)
        await self.expect_change("out_o", 0, after=0, plus=3)
        self.expect(thermal_o=1, latch_o=ones)
        await self.hold(temp_c_i=150)
        await self.expect_change("out_o", ones, after=0, plus=3)


class InterfaceWorksWhileHot(Stp16cpc26Sequence):
    """A frame that shutdown interrupts is taken whole, and OE still rules afterwards."""

    async def body(self) -> None:
        await self.light(0x00FF)
        await self.shift("10100101")
        await self.settle(temp_c_i=170)
        await self.shift("11110000")
        await self.latch()
        await self.send(self.host.dim(0.5, period=US, periods=2))
        self.expect(out_o=0, latch_o=0xA5F0)
        await self.settle(temp_c_i=155)
        self.expect(out_o=0, thermal_o=0)
        await self.settle(oe_ni=0, le_i=1)
        self.expect(out_o=0xA5F0)
        await self.settle(temp_c_i=170)
        self.expect(out_o=0)


class ResetWhileHot(Stp16cpc26Sequence):
    """Reset forgets the shutdown: it comes back only if the die is still at 170 C."""

    async def body(self) -> None:
        for temperature, hot in ((170, 1), (160, 0)):
            await self.settle(temp_c_i=170, oe_ni=1)
            await self.settle(temp_c_i=temperature)
            await self.reset()
            await self.settle()
            self.expect(thermal_o=hot)


class DieOverheatsAndCools(Stp16cpc26Sequence):
    """Single LEDs on a 12 V supply: the chip's own heat blinks them until the supply is lowered."""

    async def body(self) -> None:
        board = Stp16cpc26Circuit(battery_v=5, vf_v=3.2, ambient_c=25, theta_ja=60)
        self.attach(board)
        await self.light(0xFFFF)
        # 8.8 V x 16 x 20 mA x 60 C/W is 169 C over the ambient.
        self.attach(replace(board, battery_v=12))
        shown = set()
        for _ in range(50):
            await self.hold_cycles(1)
            shown.add(self.seen["out_o"])
        self.require(shown == {0, 0xFFFF}, f"the outputs were {shown}, and did not blink")
        self.attach(board)
        await self.hold(US)
        for _ in range(50):
            await self.hold_cycles(1)
            self.expect(out_o=0xFFFF, thermal_o=0)
