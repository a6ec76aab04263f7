"""The SM8133B's host controller in loop-back."""

from itertools import product

from ledmodels import US
from ledtb.bench import Config
from ledtb.blocks.host import coverage
from ledtb.blocks.host.bench import Command, Cut, HostBench
from ledtb.blocks.host.sequence import HostSequence

TOP = "sm8133b_loop"
SLOWEST_PART = {"t_ss_us": 3000}

# Mode selection.
REGISTERS = dict(
    enumerate(
        ("grouping_o", "a_dimming_o", "b_dimming_o", "din7_dimming_o", "led_on_o", "system_o"), 1
    )
)
MODES = (0x0, *REGISTERS, 0xE)
LED_GROUPS = 0b1110


def frame(byte: int) -> Command:
    return {"mode": byte >> 4, "data": byte & 0xF}


class Sm8133bHostCoverage(coverage.HostCoverage):
    groups = {**coverage.GROUPS, "host_mode": MODES, "host_led_on": ("starts", "stays", "dark")}

    def sample_command(self) -> None:
        self.hit("host_mode", self.field("mode"))
        if self.field("mode") == 5:
            lit = "stays" if self.before["led_on_o"] & LED_GROUPS else "starts"
            self.hit("host_led_on", lit if self.field("data") & LED_GROUPS else "dark")


class Sm8133bHostBench(HostBench):
    configs = {
        "host": Config(4_000_000, SLOWEST_PART, TOP),
        "host_slow": Config(3_276_800, SLOWEST_PART, TOP, {"HOST_HZ": 32_768}),
        "host_odd": Config(49_152_000, SLOWEST_PART, TOP, {"RESETB_WIRED": 0}),
    }
    coverage = Sm8133bHostCoverage
    fields = ("mode", "data")
    lighting = (frame(0x2F), frame(0x58), frame(0x25))
    # In the recovery time; in mid-frame; and with all eight bits in, so that the cut frame may act.
    cuts = (Cut("en_i", 0), Cut("sck_i", 0, 3), Cut("sck_i", 1, 8))
    rounds = 8

    def random_command(self) -> Command:
        # DIN7 stays under 20 mA: with more, the LEDs could pass the rated total of 200 mA.
        mode = self.rng.choice(MODES)
        return {"mode": mode, "data": self.rng.randrange(3 if mode == 4 else 16)}

    def expect_done(self, command: Command) -> None:
        if command["mode"] not in REGISTERS:
            self.expect_reset()
            return
        self._registers[REGISTERS[command["mode"]]] = command["data"]
        lit = bool(self._registers["led_on_o"] & LED_GROUPS)
        self.test.expect(ready_o=lit, **self._registers)

    def expect_reset(self) -> None:
        self._registers = dict.fromkeys(REGISTERS.values(), 0)
        self.test.expect(standby_o=1, led_ua_o=0, **self._registers)


class HostCommands(HostSequence):
    """Example 2 and every other mode, on a part whose soft start takes 3 ms."""

    async def commands(self) -> None:
        for byte in (0x13, 0x25, 0x3A, 0x5C):
            await self.run(frame(byte))
        self.expect_ma([10] * 4 + [20] * 2 + [0])
        started = self.now
        for byte in (0x41, 0x62, 0x5F):
            await self.run(frame(byte))
        self.expect_ma([10] * 4 + [20] * 2 + [5])
        self.require(self.now - started < 100 * US, "the host waits with no soft start running")
        for byte in (0x51, 0x52, 0xE7, 0x54, 0x00):
            await self.run(frame(byte))


class HostResetWithoutResetb(HostSequence):
    """With RESETB wired elsewhere, the reset frame clears the chip."""

    configs = ("host_odd",)

    async def commands(self) -> None:
        await self.run(frame(0x2F))
        await self.hand_over(frame(0x58))
        await self.reach(Cut("sck_i", 1, 8))
        await self.reset_host()
        await self.run(frame(0x58))
        self.expect(ready_o=1)
        await self.reset_host()
        self.expect(ready_o=0)


class HostDropsUndefined(HostSequence):
    async def commands(self) -> None:
        await self.run(frame(0x2F))
        await self.expect_dropped(
            {"mode": mode, "data": data}
            for mode, data in product(range(16), range(16))
            if mode not in MODES
        )


HOST = Sm8133bHostBench
