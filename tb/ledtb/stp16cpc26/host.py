"""The STP16CPC26's host controller in loop-back with a chain."""

from ledmodels import US
from ledtb.bench import Config
from ledtb.blocks.host import coverage
from ledtb.blocks.host.bench import HOST_CONFIGS, Command, Cut, HostBench
from ledtb.blocks.host.sequence import HostSequence


def config(hz: int, chain: int, **parameters: int) -> Config:
    parameters |= {"CLK_HZ": hz, "CHAIN": chain}
    return Config(hz, {"chain": chain}, "stp16cpc26_loop", parameters)


# The cycles in each 255th of a dimming period, by clock.
STEP_CYCLES = {48_000_000: 9, 1_000_000: 1, 45_158_400: 8}


class Stp16cpc26HostCoverage(coverage.HostCoverage):
    groups = {**coverage.GROUPS, "host_duty": (0, 1, 254, 255), "host_chain": (1, 2, 3)}

    def sample_command(self) -> None:
        self.hit("host_chain", self.chip["chain"])
        if self.field("duty") in self.groups["host_duty"]:
            self.hit("host_duty", self.field("duty"))


class Stp16cpc26HostBench(HostBench):
    configs = {
        "host": config(48_000_000, chain=2),
        "host_slow": config(1_000_000, chain=1),
        # CLK and OE as fast as they go.
        "host_odd": config(45_158_400, chain=3, SCLK_HZ=25_000_000, DIM_HZ=1_000_000),
    }
    coverage = Stp16cpc26HostCoverage
    fields = ("data", "duty")
    lighting = ({"data": 0x8E31, "duty": 255}, {"data": 0x71C6, "duty": 100})
    cuts = (Cut("sclk_i", 1, 5), Cut("sclk_i", 0, 31), Cut("le_i", 1))
    rounds = 10

    def random_command(self) -> Command:
        return {
            "data": self.rng.getrandbits(self.test.chip.channels),
            "duty": self.rng.randrange(256),
        }

    def expect_done(self, command: Command) -> None:
        """Any other duty may be at either level of OE by now."""
        self.test.expect(latch_o=command["data"])
        if command["duty"] in (0, 255):
            self.test.expect(out_o=command["data"] if command["duty"] else 0)

    def expect_reset(self) -> None:
        self.test.expect(out_o=0)


class HostWords(HostSequence):
    """Each bit reaches its own output, all along the chain."""

    configs = HOST_CONFIGS

    async def commands(self) -> None:
        outputs = self.chip.channels
        for word in (1, 1 << outputs - 1, (1 << outputs) - 1, 0):
            await self.run({"data": word, "duty": 255})


class HostDims(HostSequence):
    """OE is low for so many 255ths of every period, and never for less than 150 ns."""

    configs = HOST_CONFIGS

    async def commands(self) -> None:
        step = STEP_CYCLES[self.clock.hz]
        for duty in (1, 128, 254):
            await self.run({"data": 1, "duty": duty})
            await self.expect_pulses("oe_ni", 0, duty * step, 255 * step)
        for duty in (255, 0):
            await self.run({"data": 1, "duty": duty})
            await self.expect_steady("oe_ni", int(not duty), 600 * US)


class HostHidesStaleData(HostSequence):
    """After a reset the chips still hold their word, which must never show again."""

    async def commands(self) -> None:
        await self.run({"data": 0xFFFF, "duty": 255})
        await self.reset_host()
        # So that a dimming period begins in mid-frame.
        await self.host_cycles(255 * STEP_CYCLES[self.clock.hz] - 20)
        await self.hand_over({"data": 0x0001, "duty": 255})
        await self.reach(Cut("oe_ni", 0))
        self.expect(out_o=0x0001)


HOST = Stp16cpc26HostBench
