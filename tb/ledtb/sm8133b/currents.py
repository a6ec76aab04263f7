"""Registers, currents and soft start. Every figure here is typed from the datasheet."""

from ledmodels import MS, US
from ledmodels.trace import pack_currents
from ledtb.sequence import EVERY_CONFIG
from ledtb.sm8133b.sequence import DARK, Sm8133bSequence

# LED drive current: by maximum current bit, then by dimming value.
GROUP_MA = (
    (0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30),
    (0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15),
)
DIN7_MA = (
    (0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100, 110, 120, 130, 140, 150),
    (0, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75),
)

# The builds with the typical soft start, 1.3 ms.
TYPICAL = ("default", "shortened_retry")


class Example1(Sm8133bSequence):
    """2FH, 58H: LED1 to LED6 turn on at 30 mA after the soft start."""

    configs = TYPICAL

    async def body(self) -> None:
        self.expect_reset()
        await self.write(0x2F, 0x58)
        await self.hold(1290 * US)
        self.expect_ma(DARK)
        await self.hold(10 * US)
        self.expect_ma([30] * 6 + [0])
        self.expect_broken()


class Example2(Sm8133bSequence):
    """13H, 25H, 3AH, 5CH: LED1 to LED4 at 10 mA, and LED5 and LED6 at 20 mA."""

    configs = TYPICAL

    async def body(self) -> None:
        await self.switch_on(0x13, 0x25, 0x3A, 0x5C)
        self.expect_ma([10, 10, 10, 10, 20, 20, 0])


class Example3(Sm8133bSequence):
    """50H is standby; 58H alone brings 30 mA back after a new soft start; RESETB ends it."""

    configs = TYPICAL

    async def body(self) -> None:
        await self.switch_on(0x2F, 0x58)
        await self.write(0x50)
        self.expect(standby_o=1, led_ua_o=0, a_dimming_o=15)
        await self.write(0x58)
        await self.hold(1290 * US)
        self.expect(standby_o=0, led_ua_o=0)
        await self.hold(10 * US)
        self.expect_ma([30] * 6 + [0])
        await self.settle(resetb_i=0)
        self.expect_reset()


class TableWalk(Sm8133bSequence):
    """LED drive current: every row of every column, on every sink that can show it."""

    configs = TYPICAL

    async def body(self) -> None:
        await self.switch_on(0x5E)
        for system in (0b1010, 0b0101):
            await self.write(0x60 | system)
            for row in range(16):
                a, b, din7 = row, (row + 5) % 16, (row + 10) % 16
                a_ma, b_ma = GROUP_MA[system >> 3][a], GROUP_MA[system >> 2 & 1][b]
                din7_ma = DIN7_MA[system >> 1 & 1][din7]
                await self.write(0x20 | a, 0x30 | b, 0x40 | din7, 0x10)
                self.expect_ma([a_ma] * 6 + [din7_ma])
                await self.write(0x1F)
                self.expect_ma([a_ma] * 2 + [b_ma] * 4 + [din7_ma])
        self.expect_broken()


class EveryGrouping(Sm8133bSequence):
    """Grouping register: D1 to D4 put LED3 to LED6 in the B group. LED1 and LED2 stay in A."""

    async def body(self) -> None:
        await self.switch_on(0x25, 0x3A, 0x5C)
        for data in range(16):
            await self.write(0x10 | data)
            self.expect_ma([10, 10, *(20 if d == "1" else 10 for d in f"{data:04b}"), 0])


class EveryLedOnValue(Sm8133bSequence):
    """LED ON register: D1 to D4 are A, B, DIN7 and the LDO. Only all four off is standby."""

    async def body(self) -> None:
        await self.switch_on(0x13, 0x25, 0x3A, 0x43, 0x5F)
        for data in reversed(range(16)):
            a, b, din7, ldo = map(int, f"{data:04b}")
            await self.write(0x50 | data)
            self.expect_ma([10 * a] * 4 + [20 * b] * 2 + [30 * din7])
            self.expect(ldo_on_o=ldo, standby_o=int(data == 0))


class EverySystemValue(Sm8133bSequence):
    """System register: D1 to D3 halve the maximum of A, B and DIN7. D4 does nothing."""

    async def body(self) -> None:
        await self.switch_on(0x13, 0x2F, 0x3F, 0x4F, 0x5E)
        for data in range(16):
            a, b, din7, _ = map(int, f"{data:04b}")
            await self.write(0x60 | data)
            self.expect_ma([(30, 15)[a]] * 4 + [(30, 15)[b]] * 2 + [(150, 75)[din7]])


class StandbyKeepsTheSettings(Sm8133bSequence):
    """Registers can be written in any order, and standby keeps them all."""

    async def body(self) -> None:
        words = [0x19, 0x26, 0x37, 0x48, 0x5E, 0x66]
        self.rng.shuffle(words)
        await self.switch_on(*words)
        await self.write(0x50)
        await self.hold(MS)
        self.expect_registers([9, 6, 7, 8, 0, 6])
        await self.switch_on(0x5E)
        self.expect_ma([12, 12, 7, 12, 12, 7, 40])


class SoftStartRunsForTheFirstGroup(Sm8133bSequence):
    """T_SS runs from EN's fall, for whichever group is first. The LDO neither has nor skips it."""

    configs = EVERY_CONFIG

    async def body(self) -> None:
        await self.write(0x13, 0x21, 0x31, 0x41)
        for word, ua in (
            (0x59, [2000] * 4),
            (0x55, [0] * 4 + [2000] * 2),
            (0x53, [0] * 6 + [10_000]),
        ):
            await self.write(0x51)
            self.expect(ldo_on_o=1, led_ua_o=0)
            await self.write_until_en_falls(word)
            await self.expect_change("led_ua_o", pack_currents(ua), self.soft_start, plus=3)
            await self.write(0x5F)
            self.expect_ma([2] * 6 + [10])


class SoftStartBoundary(Sm8133bSequence):
    """Soft start has to run its whole time: heat on its last cycle keeps the LEDs dark."""

    configs = EVERY_CONFIG

    async def body(self) -> None:
        cycles = self.clock.cycles(self.soft_start)
        await self.settle(temp_c_i=180)
        await self.write(0x2F, 0x58)
        for cool in (cycles - 1, cycles, cycles + 1):
            await self.hold_cycles(cool, temp_c_i=25)
            await self.hold_cycles(4, temp_c_i=180)
            self.expect(ready_o=int(cool >= cycles))
            await self.settle()


class HostSetsCurrents(Sm8133bSequence):
    """The host encoder's traffic is legal, and lasts until the slowest part has lit."""

    configs = ("max_3mhz",)

    async def body(self) -> None:
        await self.send(self.host.set_current(20))
        self.expect_ma([20] * 6 + [0])
        await self.send(self.host.set_current(7, [3, 6]) + self.host.set_current(75, [7]))
        self.expect_ma([20, 20, 7, 20, 20, 7, 75])
        await self.send(self.host.off())
        self.expect(standby_o=1)
        self.expect_broken()
