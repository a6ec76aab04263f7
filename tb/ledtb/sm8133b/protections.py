"""Pump control and thermal shutdown, with the comparators driven by the test."""

from ledmodels import MS, US, Wave
from ledtb.blocks.thermal.tests import ThermalSweep
from ledtb.sequence import EVERY_CONFIG
from ledtb.sm8133b.sequence import DARK, LIT, Sm8133bSequence, frames


class PumpBoundary(Sm8133bSequence):
    """A dropout switches to x1.5 only if it lasts to the timeout's last cycle."""

    configs = EVERY_CONFIG

    async def body(self) -> None:
        cycles = self.clock.cycles(self.chip["t_pump_us"] * US)
        await self.light()
        for dropout in (cycles - 1, cycles, cycles + 1):
            await self.write(0x2A)
            await self.hold_cycles(dropout, dropout_i=1 << self.rng.randrange(7))
            await self.settle(dropout_i=0)
            self.expect(pump_mode_o=int(dropout >= cycles))


class AnySinkBoostsAndEachCurrentWriteFallsBack(Sm8133bSequence):
    """Each sink can ask for x1.5, within 1 ms. There is no x2, and no sink is given up."""

    async def body(self) -> None:
        await self.light()
        for n, word in enumerate((0x13, 0x2A, 0x3A, 0x42, 0x60, 0x2A, 0x50)):
            await self.hold(MS, dropout_i=1 << n)
            self.expect(pump_mode_o=1)
            await self.hold(MS)
            await self.hold(MS, dropout_i=0)
            self.expect(pump_mode_o=1)
            self.expect_ma(LIT)
            await self.write(word)
            self.expect(pump_mode_o=0)


class OnlyAnLedSwitchFallsBack(Sm8133bSequence):
    """Switching a group writes a current. Switching the LDO, or nothing, does not."""

    async def body(self) -> None:
        await self.light()
        before = 0x5F
        await self.write(before)
        for word in (0x5F, 0x5E, 0x5F, 0x57, 0x57, 0x5F, 0x5B, 0x5B, 0x5F, 0x5D, 0x5D, 0x5F):
            await self.hold(MS, dropout_i=0x7F)
            await self.settle(dropout_i=0)
            await self.write(word)
            self.expect(pump_mode_o=int(word >> 1 == before >> 1))
            before = word


class OnlyLitSinksStartThePump(Sm8133bSequence):
    """A sink that is unused, off or dimmed to 0 draws nothing and never starts the pump."""

    async def body(self) -> None:
        await self.light()
        for n in range(7):
            await self.hold(MS, unused_i=1 << n, dropout_i=1 << n)
            self.expect(pump_mode_o=0)
            self.expect_ma([20] * n + [0] + [20] * (6 - n))
            await self.settle(dropout_i=0)
            await self.settle(unused_i=0)
            self.expect_ma([20] * 7)
        for sinks, dimming, off in ((0x0F, 0x20, 0x57), (0x30, 0x30, 0x5B), (0x40, 0x40, 0x5D)):
            await self.write(off)
            await self.hold(MS, dropout_i=sinks)
            self.expect(pump_mode_o=0)
            for data in (0, 1, 2, 4, 8):
                await self.write(dimming | data, 0x5F)
                await self.hold(MS)
                self.expect(pump_mode_o=int(data > 0))


class ThermalThresholds(ThermalSweep):
    """Thermal Shutdown Circuit: 180 C, with 20 C of hysteresis."""

    configs = Sm8133bSequence.configs
    trip_and_release_c = (180, 160)


class HeatStopsLedsAndLdo(Sm8133bSequence):
    """At 180 C all output stops; at 160 C it comes back as it was set, with a soft start."""

    async def body(self) -> None:
        await self.light()
        await self.hold(MS, dropout_i=1)
        await self.settle(temp_c_i=180, dropout_i=0)
        await self.hold(2 * MS, temp_c_i=161)
        self.expect(led_ua_o=0, ldo_on_o=0, pump_mode_o=0, standby_o=0)
        await self.hold(1290 * US, temp_c_i=160)
        self.expect(led_ua_o=0, ldo_on_o=1)
        await self.hold(20 * US)
        self.expect_ma(LIT)


class FaultsInEveryState(Sm8133bSequence):
    """A passing fault in standby, mid-frame, soft start or while lit loses no command."""

    async def body(self) -> None:
        idle = self.chip.idle()
        await self.light()
        for port, level in (("temp_c_i", 180), ("dropout_i", 1), ("ldo_oc_i", 1)):
            fault = Wave.hold(2 * US, **{port: level}) + Wave.hold(2 * US, **{port: idle[port]})
            await self.write(0x50)
            await self.send(fault + (frames(0x5F) | Wave.hold(10 * US) + fault) + fault)
            for _ in range(2):
                await self.hold(self.soft_start + 10 * US)
                self.expect_ma(LIT)
                self.expect(ldo_on_o=1, pump_mode_o=0)
                await self.send(fault)


class ResetDuringTwoFaults(Sm8133bSequence):
    """No reset hides heat that is still there."""

    async def body(self) -> None:
        for pin in ("resetb_i", "rst_ni"):
            await self.light()
            await self.hold(MS // 2, ldo_oc_i=1)
            await self.settle(temp_c_i=180)
            await self.settle(**{pin: 0})
            await self.settle(**{pin: 1})
            await self.switch_on(0x2A, 0x59)
            self.expect(thermal_o=1, ldo_on_o=0, ldo_strikes_o=0)
            self.expect_ma(DARK)
            await self.settle(temp_c_i=25, ldo_oc_i=0)
