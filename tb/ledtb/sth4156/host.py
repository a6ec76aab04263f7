"""The STH4156's host controller in loop-back."""

from itertools import product

from ledmodels.sth4156.datasheet import WIRE
from ledtb.blocks.host import coverage
from ledtb.blocks.host.bench import Command, HostBench
from ledtb.blocks.host.sequence import HostSequence
from ledtb.blocks.pulse_count.host import cuts, host_configs

# AS2Cwire Addressing: the registers that each address writes, and its highest data.
ADDRESSES = {
    1: (("main_code_o", "sub_code_o"), 16),
    2: (("main_code_o",), 16),
    3: (("sub_code_o",), 16),
    4: (("scale_o",), 4),
    5: (("low_code_o",), 16),
}
AT_SHUTDOWN = {register: 1 for registers, _ in ADDRESSES.values() for register in registers}


class Sth4156HostCoverage(coverage.HostCoverage):
    groups = {
        **coverage.GROUPS,
        "host_command": ("off", *ADDRESSES),
        "host_data": (1, 2, 4, 8, 15, 16),
    }

    def sample_command(self) -> None:
        self.hit("host_command", "off" if self.field("off") else self.field("address"))
        if not self.field("off") and self.field("data") in self.groups["host_data"]:
            self.hit("host_data", self.field("data"))


class Sth4156HostBench(HostBench):
    configs = host_configs("sth4156_loop", WIRE, slow_hz=16_000)
    coverage = Sth4156HostCoverage
    fields = ("off", "address", "data")
    lighting = ({"address": 1, "data": 5}, {"address": 2, "data": 3})
    cuts = cuts(WIRE, first_burst=18)
    rounds = 2

    def random_command(self) -> Command:
        address = self.rng.choice(list(ADDRESSES))
        data = self.rng.randint(1, ADDRESSES[address][1])
        return {"off": int(self.rng.random() < 0.2), "address": address, "data": data}

    def expect_done(self, command: Command) -> None:
        if command.get("off"):
            self.expect_reset()
        else:
            self._registers |= dict.fromkeys(ADDRESSES[command["address"]][0], command["data"])
            self.test.expect(shutdown_o=0, ready_o=1, **self._registers)

    def expect_reset(self) -> None:
        self._registers = dict(AT_SHUTDOWN)
        self.test.expect(shutdown_o=1, led_ua_o=0, **self._registers)


class HostCommands(HostSequence):
    """Every address and both ends of its data, on a part that takes 500 us to latch."""

    async def commands(self) -> None:
        for address, data, main_ma, sub_ma in (
            (1, 8, 8.9, 8.9),
            (2, 1, 20.0, 8.9),
            (3, 15, 20.0, 4.1),
            (4, 2, 30.0, 6.2),
            (5, 16, 30.0, 6.2),
            (4, 4, 2.0, 2.0),
        ):
            await self.run({"address": address, "data": data})
            self.expect_ma([main_ma] * 4 + [sub_ma] * 2)
        await self.run({"off": 1})


class HostDropsUndefined(HostSequence):
    async def commands(self) -> None:
        await self.run(self.bench.lighting[0])
        await self.expect_dropped(
            {"address": address, "data": data}
            for address, data in product(range(8), range(32))
            if address not in ADDRESSES or not 1 <= data <= ADDRESSES[address][1]
        )


HOST = Sth4156HostBench
