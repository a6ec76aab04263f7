"""Duties that only a wrong bit in one of the host's comparators would treat differently."""

from ledtb.blocks.host.sequence import HostSequence
from ledtb.ktd3156.host import LEAST_DUTY


class HostEveryDuty(HostSequence):
    """Above 20 kHz: each duty up to the first that is sent as 255, and then a shutdown."""

    configs = ("host_odd",)
    simulators = ("verilator",)

    async def commands(self) -> None:
        for duty in (*range(1, 257 - LEAST_DUTY), 0):
            await self.run({"duty": duty})
