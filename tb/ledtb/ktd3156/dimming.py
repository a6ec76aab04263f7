"""Mixed-mode dimming, judged by the current that the sinks really draw."""

from collections.abc import Sequence
from itertools import pairwise, product

from ledmodels import MS, US, S, Wave
from ledmodels.ktd3156 import pwm
from ledtb.blocks.random_test import RandomTest
from ledtb.blocks.traffic import spread
from ledtb.ktd3156.sequence import (
    ACCURACY,
    DIRECT_MODES,
    FIXED_MODES,
    FIXED_PERIOD,
    READING_CYCLES,
    STRINGS,
    THRESHOLD,
    Ktd3156Sequence,
    mask,
)
from ledtb.sequence import EVERY_CONFIG


class DimmingSequence(Ktd3156Sequence):
    async def step_to(self, mode: int, duty: float, hz: float) -> None:
        """A duty shows within two input periods and one output period, to 0.5 % of full scale.

        The first of the two is spent: the host may have asked just too late for the last period.
        """
        period = round(S / hz)
        output_period = period if mode in DIRECT_MODES else FIXED_PERIOD
        since = self.now + period + output_period
        window_end = period + 2 * output_period
        wave = Wave.hold(mode_i=mode - 1) + pwm(duty, hz, -(-window_end // period))
        await self.send(wave.cut(window_end))
        self.expect_mean(duty, since)
        # The rest of a slow period would only cost time.
        rest = min(wave.duration - window_end, 100 * US)
        await self.send(_after(wave, window_end).cut(rest) + Wave.hold(2 * US, pwm_i=0))


def _after(wave: Wave, t: int) -> Wave:
    return Wave(tuple(change for change in wave.at(-t) if change.t >= 0), wave.duration - t)


class DutySteps(DimmingSequence):
    """In every mode the mean current is I_LED_MAX x duty, up to 30 kHz and down to 4 %."""

    configs = ("default", "early")

    async def body(self) -> None:
        for mode, threshold in THRESHOLD.items():
            for hz in (30_000, 29_513, 20_000):
                for duty in (0.04, 0.96, 0.1, 0.2, threshold - 0.004, 0.04, threshold, 0.6):
                    await self.step_to(mode, duty, hz)


class SlowDutySteps(DimmingSequence):
    """The same at 1 kHz and at 100 Hz, where the datasheet sets no least duty."""

    async def body(self) -> None:
        for mode, threshold in THRESHOLD.items():
            await self.step_to(mode, 0.001, 1000)
            await self.step_to(mode, 0.8, 1000)
            await self.step_to(mode, threshold * 0.9, 100)
        await self.step_to(1, 0.999, 100)


class LongestLevels(Ktd3156Sequence):
    """Levels of over 10 ms, with most bits of each count set, are still measured rightly."""

    async def body(self) -> None:
        await self.hold(mode_i=1)
        await self.period(0x1DFFF, 0x1FFF)
        high, low = 0x9FFF, 0x1E7FF
        await self.period(high, low)
        since = self.now
        await self.period(high, low)
        self.expect_mean(high / (high + low), since)


class RandomDutySteps(DimmingSequence):
    """The same for any mode, duty and frequency."""

    configs = EVERY_CONFIG
    random = True

    async def body(self) -> None:
        for _ in range(16):
            duty = spread(self.rng, 4000, 96_000) / 100_000
            await self.step_to(self.rng.randint(1, 4), duty, spread(self.rng, 3000, 30_000))


class FigureOne(Ktd3156Sequence):
    """Figure 1: each duty's current and, below the threshold, the sinks' own duty."""

    async def body(self) -> None:
        steady = {duty: (duty, 1.0) for duty in (0.8, 0.6, 0.5, 0.25)}
        figure = {
            0.25: steady | {0.125: (0.25, 0.5), 0.0625: (0.25, 0.25)},
            0.125: steady | {0.125: (0.125, 1.0), 0.0625: (0.125, 0.5)},
        }
        for mode, threshold in THRESHOLD.items():
            await self.hold(mode_i=mode - 1)
            for duty, (peak, share) in figure[threshold].items():
                await self.light(duty, 11_000)
                since = self.now
                await self.send(pwm(duty, 11_000))
                lit = [level for level in self.probe.levels(1, since) if level.ua]
                for level in lit:
                    self.expect_near("the peak", level.ua / self.full_ua, peak, ACCURACY)
                lit_for = sum(level.length for level in lit) / (self.now - since)
                self.expect_near("the sink's duty", lit_for, share, 0.01)
                self.expect(analog_o=int(share == 1), mode_o=mode - 1)
        self.expect_broken()


class ChangeOver(Ktd3156Sequence):
    """A duty exactly at the threshold dims by current at any phase, and one just below by PWM."""

    configs = ("default", "early")

    async def body(self) -> None:
        for mode, threshold in THRESHOLD.items():
            await self.hold(mode_i=mode - 1)
            for hz in (30_000, 29_513, 28_111):
                await self.light(threshold, hz)
                since = self.now
                await self.send(pwm(threshold, hz, 12))
                steady = all(level.ua for level in self.probe.levels(1, since))
                self.require(steady, f"S1 is chopped at the threshold, at {hz} Hz")
            for high in (round(800 * threshold) + side for side in (-1, 0, 1)):
                for _ in range(2):
                    await self.period(high, 800 - high)
                self.expect(analog_o=int(high >= 800 * threshold))


class SlowChangeOver(Ktd3156Sequence):
    """The thresholds hold to the cycle in long periods too, whichever bits of a count are set."""

    async def body(self) -> None:
        for mode in DIRECT_MODES:
            await self.hold(mode_i=mode - 1)
            await self.hold_cycles(READING_CYCLES, pwm_i=1)
            for period, side in product((0x1FFF8, 0x10000), (0, -1)):
                high = int(period * THRESHOLD[mode]) + side
                await self.period(high - READING_CYCLES, period - high)
                await self.hold_cycles(READING_CYCLES, pwm_i=1)
                self.expect(analog_o=int(side == 0))
            await self.hold(2 * US, pwm_i=0)


class PhaseSequence(Ktd3156Sequence):
    async def expect_spread(self, strings: Sequence[int], hz: float = 10_000) -> None:
        """These strings pulse at 22 kHz, evenly apart and in order. The others are dark."""
        await self.light(0.1, hz)
        since = self.now
        await self.send(pwm(0.1, hz, 2).cut(4 * FIXED_PERIOD))
        self.expect_mean(0.1, since, strings)
        starts = sorted((p.start, n) for n in strings for p in self.probe.pulses(n, since))
        self.require(len(starts) >= 3 * len(strings), f"only {len(starts)} pulses in four periods")
        for (t, string), (next_t, next_string) in pairwise(starts):
            follows = strings[(strings.index(string) + 1) % len(strings)]
            self.require(next_string == follows, f"S{next_string} follows S{string}")
            step = FIXED_PERIOD / len(strings)
            self.expect_near(f"S{follows}'s delay in ps", next_t - t, step, self.clock.edge(1))
        await self.hold(2 * US, pwm_i=0)


class FixedFrequency(PhaseSequence):
    """Modes 1 and 3 dim at 22 kHz whatever the input's frequency, with six evenly spread phases."""

    configs = ("default", "early", "48mhz")

    async def body(self) -> None:
        for mode in FIXED_MODES:
            await self.hold(mode_i=mode - 1)
            for hz in (3000, 10_000):
                await self.expect_spread(STRINGS, hz)


class PhasesSpreadAnew(PhaseSequence):
    """A string that is unused or faulty leaves the phase shift, and the rest close ranks."""

    async def body(self) -> None:
        for unused in ((1,), (2, 6), (1, 3, 5), (2, 4, 5, 6), (1, 2, 3, 4, 5), STRINGS, ()):
            await self.hold(unused_i=mask(unused))
            await self.expect_spread([string for string in STRINGS if string not in unused])
        left = list(STRINGS)
        for string in (3, 6, 1, 4, 2, 5):
            await self.hold_cycles(1, ovp_i=1, sink_low_i=mask([string]))
            await self.hold(ovp_i=0, sink_low_i=0)
            left.remove(string)
            await self.expect_spread(left)


class DirectPwm(Ktd3156Sequence):
    """Modes 2 and 4 dim all six together at the input's frequency, at 4 or 8 times its duty."""

    configs = ("default", "early", "48mhz")

    async def body(self) -> None:
        cycle = self.clock.edge(1) + 1
        for mode in DIRECT_MODES:
            await self.hold(mode_i=mode - 1)
            gain = 1 / THRESHOLD[mode]
            for hz in (2000, 30_000):
                await self.light(0.07, hz)
                since = self.now
                await self.send(pwm(0.07, hz, 2))
                first, second = self.probe.pulses(1, since)
                self.expect_near("the period in ps", second.start - first.start, S / hz, cycle)
                self.expect_near(
                    "the pulse in ps", first.length, gain * 0.07 * S / hz, gain * cycle
                )
                together = all(self.probe.pulses(n, since) == [first, second] for n in STRINGS)
                self.require(together, "the six sinks differ")
        self.expect_broken()


class HostSetsCurrent(Ktd3156Sequence):
    """Maximum LED Current Setting: 53 k gives 20.094 mA and 35.5 k gives 30 mA."""

    configs = ("default", "early")

    async def body(self) -> None:
        full_ma = {53_000: 20.094, 35_500: 30}[self.chip["r_iset"]]
        await self.send(self.host.set_current(12))
        self.expect_mean(12 / full_ma, self.now - US)
        await self.send(self.host.set_current(full_ma))
        self.expect_ma([full_ma] * 6)
        self.expect_broken()


class RandomTraffic(RandomTest):
    duration = 12 * MS
