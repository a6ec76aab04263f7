"""A story kept apart: a test added to `stories` would be missing from its users' stored plans."""

from dataclasses import replace

from ledmodels import MS
from ledmodels.blocks.pump import PumpMode
from ledtb.blocks.power_stage.stories import Story
from ledtb.blocks.power_stage.tests import LIT


class FlatBatteryOnlyDims(Story):
    """4.3 V LEDs are short of voltage even in 2X at 2.7 V. None is taken for an open one."""

    async def body(self) -> None:
        flat = replace(self.board, battery_v=2.7, vf_v=4.3)
        self.require(0 < flat.settle(20).led_ua[0] < 20_000, "this board does not dim")
        self.attach(flat)
        await self.light()
        await self.hold(2 * MS)
        for board in (flat, replace(flat, battery_v=4.2)):
            self.attach(board)
            await self.hold(MS)
            self.expect(pump_mode_o=PumpMode.X2, disabled_o=0)
            self.expect_ma(LIT)
