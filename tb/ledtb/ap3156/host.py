"""The AP3156's host controller in loop-back."""

from itertools import product

from ledmodels.ap3156.datasheet import WIRE
from ledtb.blocks.host import coverage
from ledtb.blocks.host.bench import Command, HostBench
from ledtb.blocks.host.sequence import HostSequence
from ledtb.blocks.pulse_count.host import cuts, host_configs

# Instruction & Data Table.
FREQUENCY, MODE, SOFT_RESET, NULL = 8, 9, 33, 34
LOW_CURRENT = 2
CHANNELS = dict(enumerate(("123456", "123", "456", "1234", "56", "12345", *"654321"), 10))
HIGHEST_DATA = {FREQUENCY: 3, MODE: 3} | dict.fromkeys(CHANNELS, 32)
INSTRUCTIONS = (*HIGHEST_DATA, SOFT_RESET, NULL)


class Ap3156HostCoverage(coverage.HostCoverage):
    groups = {
        **coverage.GROUPS,
        "host_command": ("off", *INSTRUCTIONS),
        "host_chip": ("asleep", "awake"),
    }

    def sample_command(self) -> None:
        self.hit("host_command", "off" if self.field("off") else self.field("instruction"))
        self.hit("host_chip", "asleep" if self.before["shutdown_o"] else "awake")


class Ap3156HostBench(HostBench):
    configs = host_configs("ap3156_loop", WIRE, slow_hz=25_000)
    coverage = Ap3156HostCoverage
    fields = ("off", "instruction", "data")
    lighting = ({"instruction": 10, "data": 5}, {"instruction": 14, "data": 3})
    cuts = cuts(WIRE, first_burst=14)

    def random_command(self) -> Command:
        instruction = self.rng.choice(INSTRUCTIONS)
        few_levels = self._mode == LOW_CURRENT and instruction in CHANNELS
        data = self.rng.randint(1, 5 if few_levels else HIGHEST_DATA.get(instruction, 63))
        return {"off": int(self.rng.random() < 0.15), "instruction": instruction, "data": data}

    def expect_done(self, command: Command) -> None:
        if command.get("off"):
            self.expect_reset()
            return
        instruction, data = command["instruction"], command.get("data", 0)
        if instruction == SOFT_RESET:
            self._forget()
        elif instruction == FREQUENCY:
            self._khz = 250 << data
        elif instruction == MODE:
            self._mode = data
        self._levels |= dict.fromkeys(CHANNELS.get(instruction, ""), data)
        self._expect_registers(shutdown_o=0, ready_o=1)

    def expect_reset(self) -> None:
        self._forget()
        self._expect_registers(shutdown_o=1, led_ua_o=0)

    def _forget(self) -> None:
        self._khz, self._mode, self._levels = 1000, 1, dict.fromkeys(CHANNELS[10], 32)

    def _expect_registers(self, **status: int) -> None:
        levels = sum(level << 6 * n for n, level in enumerate(self._levels.values()))
        self.test.expect(
            instruction_o=0, pump_khz_o=self._khz, mode_o=self._mode, level_o=levels, **status
        )


class HostCommands(HostSequence):
    """Every instruction and both ends of its data, on a part that takes 256 us to act."""

    async def commands(self) -> None:
        async def write(instruction: int, data: int) -> None:
            await self.run({"instruction": instruction, "data": data})

        for instruction, data in zip(
            CHANNELS, (32, 31, 7, 16, 8, 4, 6, 5, 4, 3, 2, 1), strict=True
        ):
            await write(instruction, data)
        self.expect_ma([20, 18.9, 17.8, 16.8, 15.9, 15.0])
        await write(FREQUENCY, 1)
        await write(MODE, 3)
        self.expect_ma([25, 23.6, 22.3, 21.0, 19.9, 18.7])
        await write(NULL, 5)
        await write(SOFT_RESET, 0)
        self.expect_ma([0] * 6)
        await self.run({"off": 1})


class HostDropsUndefined(HostSequence):
    async def commands(self) -> None:
        await self.run(self.bench.lighting[0])
        await self.expect_dropped(
            {"instruction": instruction, "data": data}
            for instruction, data in product(range(64), (0, 1, 3, 4, 32, 33, 63))
            if instruction not in (SOFT_RESET, NULL)
            and not 1 <= data <= HIGHEST_DATA.get(instruction, 0)
        )


HOST = Ap3156HostBench
