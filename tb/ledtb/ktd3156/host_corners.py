"""Duties that only a wrong bit in a comparator or a register of the host would change."""

from ledtb.blocks.host.sequence import HostSequence
from ledtb.ktd3156.host import LEAST_DUTY


class HostEveryDuty(HostSequence):
    """Above 20 kHz: each duty up to the first that is sent as 255, and then a shutdown."""

    configs = ("host_odd",)
    simulators = ("verilator",)

    async def commands(self) -> None:
        for duty in (*range(1, 257 - LEAST_DUTY), 0):
            await self.run({"duty": duty})


class HostKeepsItsDuty(HostSequence):
    """With no command, one period is like the next."""

    simulators = ("verilator",)

    async def commands(self) -> None:
        for duty in (0x55, 0xAA):
            await self.run({"duty": duty})
            for _ in range(2):
                await self.expect_pulses("pwm_i", 1, duty * 47, 255 * 47)
