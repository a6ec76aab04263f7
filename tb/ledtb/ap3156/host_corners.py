"""Commands that only a wrong bit in one of the host's tables would treat differently."""

from itertools import product

from ledtb.ap3156.host import HIGHEST_DATA
from ledtb.blocks.host.sequence import HostSequence


class HostEveryData(HostSequence):
    """Each of the 64 second sequences is sent or dropped, as the Instruction & Data Table says."""

    simulators = ("verilator",)

    async def commands(self) -> None:
        # Back to the normal current range, in which all 32 levels are defined.
        for instruction, data in product((8, 9), (3, 2, 1)):
            await self.run({"instruction": instruction, "data": data})
        for data in range(1, 33):
            await self.run({"instruction": 10 + data % 12, "data": data})
        await self.expect_dropped(
            {"instruction": instruction, "data": data}
            for instruction, data in product((8, 10), range(64))
            if not 1 <= data <= HIGHEST_DATA[instruction]
        )
