"""Commands that only a wrong bit in one of the host's tables would treat differently."""

from ledtb.blocks.host.sequence import HostSequence


class HostEveryData(HostSequence):
    """AS2Cwire Addressing: each of the 16 levels and the 4 scales is sent."""

    simulators = ("verilator",)

    async def commands(self) -> None:
        for address, highest in ((2, 16), (4, 4)):
            for data in range(1, highest + 1):
                await self.run({"address": address, "data": data})
