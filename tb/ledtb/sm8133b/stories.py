"""The chip on its board: the circuit model drives the comparators."""

from dataclasses import replace

from ledmodels import MS, US
from ledmodels.sm8133b.circuit import Sm8133bCircuit
from ledtb.sm8133b.sequence import DARK, LIT, Sm8133bSequence

# A full battery, and white LEDs that need 3.6 V.
BOARD = Sm8133bCircuit(battery_v=4.2, vf_v=3.6, ambient_c=25)
BACKLIGHT = [20] * 6 + [0]


class BatterySags(Sm8133bSequence):
    """From 4.2 V to 2.7 V the pump goes to x1.5 just where a sink falls under 120 mV."""

    async def body(self) -> None:
        self.attach(BOARD)
        await self.switch_on(0x2A, 0x58)
        step_v = 3.6 + 0.120 + 6 * 0.020 * BOARD.r_switch_ohm
        for battery_v in (4.2, step_v + 0.002, step_v - 0.002, 2.7):
            self.attach(replace(BOARD, battery_v=battery_v))
            await self.hold(MS)
            self.expect(pump_mode_o=int(battery_v < step_v))
            self.expect_ma(BACKLIGHT)


class FlashNeedsTheBoost(Sm8133bSequence):
    """At 3.9 V three LEDs at 15 mA run in x1.0. The 150 mA flash takes x1.5, until it is off."""

    async def body(self) -> None:
        self.attach(replace(BOARD, battery_v=3.9, unused=(4, 5, 6)))
        await self.switch_on(0x68, 0x2F, 0x4F, 0x58)
        for word, flash_ma, boost in ((0x58, 0, 0), (0x5A, 150, 1), (0x58, 0, 0)):
            await self.write(word)
            await self.hold(MS)
            self.expect(pump_mode_o=boost)
            self.expect_ma([15, 15, 15, 0, 0, 0, flash_ma])


class OneLedOpens(Sm8133bSequence):
    """LED3 opens. This chip cannot tell that from a flat battery, and stays in x1.5."""

    async def body(self) -> None:
        self.attach(BOARD)
        await self.switch_on(0x2A, 0x58)
        await self.hold(MS)
        self.expect(pump_mode_o=0)
        self.attach(replace(BOARD, open=(3,)))
        await self.hold(5 * MS)
        self.expect(pump_mode_o=1)
        self.expect_ma(BACKLIGHT)


class DieOverheatsAndCools(Sm8133bSequence):
    """Red LEDs from 4.6 V on a poor board at 85 C: the chip's own heat keeps shutting it down."""

    async def body(self) -> None:
        cool = replace(BOARD, battery_v=4.6, vf_v=2.0, theta_ja=300)
        self.attach(cool)
        await self.light()
        # 2.6 V x 140 mA x 300 C/W is 109 C: under 180 C at 25 C, and over it at 85 C.
        self.attach(replace(cool, ambient_c=85))
        await self.hold(MS)
        self.expect_ma(DARK)
        self.attach(cool)
        await self.hold(MS)
        self.expect_ma(LIT)


class LdoIsOverloaded(Sm8133bSequence):
    """100 mA is carried. 400 mA is retried, and comes back if mended before the twelfth trip."""

    async def body(self) -> None:
        rated, overloaded = (replace(BOARD, ldo_load_a=load) for load in (0.100, 0.400))
        round_trip = (200 + self.chip["ldo_retry_us"]) * US
        self.attach(rated)
        await self.light()
        for trips, comes_back in ((11, 1), (12, 0)):
            self.attach(overloaded)
            await self.hold(trips * round_trip - round_trip // 2)
            self.expect(ldo_on_o=0, ldo_strikes_o=trips)
            self.attach(rated)
            await self.hold(2 * round_trip)
            self.expect(ldo_on_o=comes_back)
            self.expect_ma(LIT)
