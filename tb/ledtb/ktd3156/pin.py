"""The PWM pin: wake, shutdown, a pin that stops, glitches, and traffic outside the limits."""

from ledmodels import MS, NS, US
from ledmodels.ktd3156 import pwm
from ledtb.ktd3156.sequence import (
    ACCURACY,
    DIRECT_MODES,
    READING_CYCLES,
    STRINGS,
    THRESHOLD,
    Ktd3156Sequence,
)
from ledtb.sequence import EVERY_CONFIG


class WakeAndShutdown(Ktd3156Sequence):
    """A high wakes the chip. It is dark until it has timed a period, and off after 20 ms low."""

    async def body(self) -> None:
        await self.hold(100 * US)
        self.expect(shutdown_o=1, enabled_o=0)
        await self.hold(pwm_i=1)
        await self.expect_change("shutdown_o", 0, after=250 * NS, plus=2)
        await self.hold(50 * US)
        await self.hold(50 * US, pwm_i=0)
        self.expect_mean(0, since=self.now - 100 * US)
        await self.hold(50 * US, pwm_i=1)
        self.expect_mean(0.5, since=self.now - 45 * US)
        await self.hold(pwm_i=0)
        await self.expect_change("shutdown_o", 1, after=20 * MS + 250 * NS, plus=1)
        await self.settle()
        self.expect(led_ua_o=0, mean_ua_o=0)
        self.expect_broken()


class OffBoundary(Ktd3156Sequence):
    """T_OFF: one cycle less leaves the chip awake. A fault tells whether it shut down."""

    configs = ("default", "early")

    async def body(self) -> None:
        timeout = self.clock.cycles(self.chip["t_off_us"] * US)
        for cycles in (timeout - 1, timeout, timeout + 1):
            # In mode 4 this high earns a pulse that outlasts the shortest T_OFF.
            await self.hold(mode_i=3)
            await self.send(pwm(0.9, 500))
            await self.settle(pwm_i=1, ovp_i=1, sink_low_i=1)
            await self.hold_cycles(cycles, pwm_i=0, ovp_i=0, sink_low_i=0)
            await self.hold_cycles(READING_CYCLES, pwm_i=1)
            self.expect(shutdown_o=0, fault_o=int(cycles < timeout))
            if cycles >= timeout:
                self.expect(mean_ua_o=0, analog_o=0)


class PinStops(Ktd3156Sequence):
    """Within 11 ms a pin held high reads as 100 %, and one held low as 0 %."""

    async def body(self) -> None:
        for mode, duty, level in ((4, 0.05, 1), (1, 0.5, 0)):
            await self.hold(mode_i=mode - 1)
            await self.light(duty)
            await self.hold(2 * US, pwm_i=1 - level)
            await self.hold(11 * MS, pwm_i=level)
            since = self.now
            await self.hold(100 * US)
            self.expect_mean(level, since)
            self.expect(shutdown_o=0, analog_o=level)


class HoldBoundary(Ktd3156Sequence):
    """A level one cycle short of the hold time is still part of a period."""

    configs = ("default", "early", "touchy")

    async def body(self) -> None:
        timeout = self.clock.cycles(self.chip["t_hold_us"] * US)
        shuts_down_first = self.chip["t_off_us"] <= self.chip["t_hold_us"]
        for level in (1,) if shuts_down_first else (1, 0):
            for cycles in (timeout - 1, timeout, timeout + 1):
                await self.light()
                await self.hold(25 * US, pwm_i=1 - level)
                await self.hold_cycles(cycles, pwm_i=level)
                await self.hold_cycles(READING_CYCLES, pwm_i=1 - level)
                stopped = self.seen["mean_ua_o"] == round(self.full_ua) * level
                self.require(stopped == (cycles >= timeout), f"{cycles} cycles at {level} misread")


class GlitchBoundary(Ktd3156Sequence):
    """A pulse of either kind counts only if it lasts as long as the glitch filter."""

    configs = EVERY_CONFIG

    async def body(self) -> None:
        width = self.clock.cycles(self.chip["t_glitch_ns"] * NS)
        for cycles in range(max(width - 1, 1), width + 2):
            await self.hold_cycles(cycles, pwm_i=1)
            await self.hold_cycles(READING_CYCLES, pwm_i=0)
            self.expect(shutdown_o=int(cycles < width))
        for level in (1, 0):
            for cycles in range(max(width - 1, 1), width + 2):
                await self.light()
                await self.hold(25 * US, pwm_i=1)
                await self.hold(10 * US, pwm_i=1 - level)
                await self.hold_cycles(cycles, pwm_i=level)
                await self.hold_cycles(READING_CYCLES, pwm_i=1 - level)
                unmoved = abs(self.seen["mean_ua_o"] / self.full_ua - 0.5) < 0.005
                self.require(unmoved == (cycles < width), f"{cycles} cycles at {level} misread")


class ModeIsReadWithEachPeriod(Ktd3156Sequence):
    """A pin that has stopped is read once, so a new mode waits for the next period."""

    async def body(self) -> None:
        await self.settle(mode_i=2)
        self.expect(mode_o=2)
        await self.hold(11 * MS, pwm_i=1)
        await self.hold(22 * MS, mode_i=1)
        self.expect(mode_o=2)
        await self.light()
        self.expect(mode_o=1)


class OutsideTheLimits(Ktd3156Sequence):
    """Too fast, too slow, too dim, or too long a low: each is reported, and the core goes on."""

    async def body(self) -> None:
        await self.light(0.04, 30_000)
        await self.send(pwm(0.5, 100, 2))
        await self.light()
        self.expect_broken()
        await self.light(0.5, 62_500)
        self.expect_mean(0.5, since=self.now - 10 * US)
        await self.light(0.03, 25_000)
        self.expect_broken("period_min", "duty_min")
        await self.send(pwm(0.5, 97))
        await self.expect_lit(STRINGS)
        self.expect_broken("period_min", "duty_min", "period_max")
        await self.hold(10 * MS)
        await self.expect_lit(STRINGS)
        self.expect_broken("period_min", "duty_min", "period_max", "low_max")


class FasterThanTheDivider(Ktd3156Sequence):
    """A period that ends before the last one has been divided takes its place."""

    async def body(self) -> None:
        for period in range(16, 22):
            await self.light(0.9)
            await self.period(300, 100)
            await self.period(8, period - 8)
            await self.hold_cycles(READING_CYCLES, pwm_i=1)
            self.expect_mean(8 / period, since=self.now - US)


class ResetInMidPeriod(Ktd3156Sequence):
    """Power-on reset darkens the sinks at once, and no part of a period survives it."""

    configs = ("default", "early")

    async def body(self) -> None:
        for mode in THRESHOLD:
            for duty in (0.1, 0.7):
                await self.hold(mode_i=mode - 1)
                await self.light(duty)
                await self.hold(self.rng.randrange(US, 5 * US), pwm_i=1)
                await self.reset()
                self.expect(shutdown_o=1, led_ua_o=0, mean_ua_o=0)
                since = self.now
                await self.hold(5 * US)
                await self.hold(45 * US, pwm_i=0)
                self.expect(mean_ua_o=0)
                # Direct PWM follows the high since the reset, and no more.
                mean = self.probe.mean_ua(1, since) / self.full_ua
                wanted, within = (0.1, ACCURACY) if mode in DIRECT_MODES else (0, 0)
                self.expect_near("S1's share of full scale", mean, wanted, within)
