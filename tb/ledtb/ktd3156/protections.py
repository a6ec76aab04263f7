"""Fault Protection and Thermal Shutdown, with the comparators driven directly."""

from ledmodels import MS, US, Wave
from ledmodels.ktd3156 import pwm
from ledtb.blocks.thermal.tests import ThermalSweep
from ledtb.ktd3156.sequence import STRINGS, Ktd3156Sequence, mask

ALL = mask(STRINGS)
STOPS = {"temp_c_i": (150, 135), "vout_short_i": (1, 0), "uvlo_i": (1, 0)}


class ShortedStringBoundary(Ktd3156Sequence):
    """A sink over 8.5 V for 70 ms is turned off. Each has its own timer, and the rest stay lit."""

    configs = ("default", "early")

    async def body(self) -> None:
        timeout = self.clock.cycles(70 * MS)
        await self.hold(US, pwm_i=1)
        await self.hold(20 * US, sink_high_i=ALL)
        await self.hold_cycles(1, sink_high_i=0)
        await self.hold_cycles(1, sink_high_i=mask([1, 2, 3]))
        await self.hold_cycles(timeout - 2, sink_high_i=ALL)
        # S1 to S3 are one cycle ahead, so these end S2 a cycle under, and S3 and S6 a cycle over.
        for still_high in ([1, 3, 4, 5, 6], [3, 4, 5, 6], [6]):
            await self.hold_cycles(1, sink_high_i=mask(still_high))
        await self.settle(sink_high_i=0)
        self.expect(fault_o=mask([1, 3, 4, 5, 6]))
        await self.expect_lit([2])


class ShortedStringTimerRestarts(Ktd3156Sequence):
    """The delay starts again if the sink recovers for one cycle, or the chip stops at all."""

    configs = ("touchy",)

    async def body(self) -> None:
        delay = self.chip["t_fault_us"] * US
        for string, (port, (stop, go)) in zip(STRINGS, [*STOPS.items()] * 2, strict=True):
            await self.light()
            await self.hold(delay * 3 // 4, sink_high_i=mask([string]))
            await self.hold_cycles(2 if port == "temp_c_i" else 1, **{port: stop})
            await self.hold(delay * 3 // 4, **{port: go})
            await self.hold_cycles(1, sink_high_i=0)
            await self.hold(sink_high_i=mask([string]))
            await self.expect_change("fault_o", mask(range(1, string + 1)), after=delay, plus=1)


class ShortedStringWhileChopped(Ktd3156Sequence):
    """The delay is the same in PWM dimming, though the sink is dark for much of it."""

    configs = ("touchy",)

    async def body(self) -> None:
        delay = self.chip["t_fault_us"] * US
        for mode in range(1, 5):
            await self.hold(mode_i=mode - 1)
            await self.light(0.05)
            await self.hold(sink_high_i=mask([mode]))
            await self.expect_change("fault_o", mask(range(1, mode + 1)), after=delay, plus=1)


class LongTimesAtFullSpeed(Ktd3156Sequence):
    """The core as it comes, at 48 MHz: 100 Hz, a pin held high, 70 ms to a fault, 20 ms to off."""

    configs = ("48mhz",)

    async def body(self) -> None:
        start = self.now
        await self.hold(sink_high_i=ALL, mode_i=3)
        await self.send(pwm(0.9, 100) + pwm(0.45, 80) + Wave.hold(11 * MS, pwm_i=1))
        self.expect_ma([20.094] * 6)
        await self.hold(start + 50_100 * US - self.now)
        await self.hold(start + 70 * MS - self.now - US, pwm_i=0)
        self.expect(fault_o=0)
        await self.hold(2 * US)
        self.expect(fault_o=ALL, shutdown_o=0)
        await self.hold(100 * US)
        self.expect(fault_o=0, shutdown_o=1)


class OpenString(Ktd3156Sequence):
    """A sink near ground is turned off when OVP trips. Neither sign alone is a fault."""

    async def body(self) -> None:
        await self.light()
        for string in STRINGS:
            await self.settle(sink_low_i=0, ovp_i=1)
            await self.settle(sink_low_i=mask([string]), ovp_i=0)
            await self.expect_lit(range(string, 7))
            await self.hold(ovp_i=1)
            await self.expect_change("fault_o", mask(range(1, string + 1)), after=0, plus=2)


class UnusedStrings(Ktd3156Sequence):
    """A grounded sink draws nothing and is never taken for a fault."""

    configs = ("touchy",)

    async def body(self) -> None:
        for string in STRINGS:
            await self.settle(unused_i=mask([string]))
            await self.hold(ovp_i=1, sink_low_i=mask([string]), sink_high_i=mask([string]))
            await self.expect_lit(set(STRINGS) - {string})
            await self.settle(ovp_i=0, sink_low_i=0, sink_high_i=0)
            self.expect(fault_o=0)


class FaultsClear(Ktd3156Sequence):
    """Shutdown and power-on clear faults. A shorter low, heat, a short and UVLO do not."""

    async def body(self) -> None:
        await self.settle(sink_high_i=ALL, sink_low_i=ALL, ovp_i=1)
        self.expect(fault_o=0)
        await self.hold(sink_high_i=0, ovp_i=0)
        for by_reset in (False, True):
            await self.light()
            await self.settle(ovp_i=1)
            await self.hold(MS, ovp_i=0)
            for port, levels in STOPS.items():
                for level in levels:
                    await self.settle(**{port: level})
            await self.expect_lit([])
            await (self.reset() if by_reset else self.send(self.host.off()))
            await self.expect_lit(STRINGS)


class StopsDarkenEveryString(Ktd3156Sequence):
    """Heat, an output short and UVLO darken all six in any state, and only while they last."""

    async def body(self) -> None:
        for port, (stop, go) in STOPS.items():
            await self.reset()
            await self.settle(**{port: stop})
            await self.reset()
            await self.settle(**{port: go})
            for mode, duty in ((1, 0.1), (2, 0.1), (1, 0.5)):
                await self.hold(mode_i=mode - 1)
                await self.light(duty)
                await self.settle(**{port: stop})
                await self.settle(ovp_i=1, sink_low_i=ALL, sink_high_i=ALL)
                since = self.now
                await self.light(duty)
                self.expect_mean(0, since)
                await self.settle(ovp_i=0, sink_low_i=0, sink_high_i=0)
                await self.settle(**{port: go})
            self.expect_mean(0.5, since=self.now - 1)


class ThermalThresholds(ThermalSweep):
    """Thermal Shutdown: off at 150 C, and on again 15 C lower."""

    trip_and_release_c = (150, 135)
