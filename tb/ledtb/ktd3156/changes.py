"""The way from one duty or frequency to the next: no blackout and no flash."""

from itertools import pairwise, permutations

from ledmodels import MS, US, S
from ledmodels.ktd3156 import pwm
from ledtb.ktd3156.sequence import (
    ACCURACY,
    DIRECT_MODES,
    FIXED_PERIOD,
    READING_CYCLES,
    STRINGS,
    THRESHOLD,
    Ktd3156Sequence,
)

# Table 1 at 53 k: 1/4 and 1/8 of 20.094 mA.
FULL_UA = 20_094
PEAK_UA = {2: 5023, 4: 2511}
# A duty under each mode's threshold.
DIM = {2: 0.2, 4: 0.1}
# From the pin to the sinks: the glitch filter's 3 cycles, and 4 more.
LAG_CYCLES = 7


class ChangeSequence(Ktd3156Sequence):
    def expect_levels(self, since: int, *wanted: int) -> None:
        """Each sink has drawn these currents, in this order, and no other."""
        for string in STRINGS:
            levels = self.probe.levels(string, since + self.clock.edge(LAG_CYCLES + 1))
            drawn = tuple(level.ua for level in levels)
            self.require(drawn == wanted, f"S{string} drew {drawn} uA, not {wanted}")

    def expect_between(self, one: float, other: float, since: int, until: int) -> None:
        middle, within = (one + other) / 2, abs(one - other) / 2 + ACCURACY
        for string in STRINGS:
            mean = self.probe.mean_ua(string, since, until) / self.full_ua
            self.expect_near(
                f"S{string}'s share of full scale from {since} ps", mean, middle, within
            )


class DirectPwmToHeldHigh(ChangeSequence):
    """The sinks stay at their peak until the pin reads as 100 %, even if it falls just then."""

    async def body(self) -> None:
        hold = self.clock.cycles(self.chip["t_hold_us"] * US)
        for mode, cycles in zip(DIRECT_MODES, (hold + READING_CYCLES, hold), strict=True):
            await self.hold(mode_i=mode - 1)
            await self.light(DIM[mode])
            since = self.now
            await self.hold_cycles(cycles, pwm_i=1)
            await self.hold_cycles(READING_CYCLES, pwm_i=0)
            self.expect_levels(since, PEAK_UA[mode], FULL_UA)


class DirectPwmToHeldLow(ChangeSequence):
    """A last pulse is 4 or 8 times its high, but is over once the pin reads as 0 %."""

    async def body(self) -> None:
        for mode, high, lit in ((2, 2 * MS, 8 * MS), (4, 2 * MS, 12_500 * US)):
            await self.hold(mode_i=mode - 1)
            await self.light(DIM[mode])
            since = self.now
            await self.hold(high, pwm_i=1)
            await self.hold(11 * MS, pwm_i=0)
            self.expect_levels(since, PEAK_UA[mode], 0)
            (pulse,) = self.probe.pulses(1, since)
            self.expect_near("the pulse in ps", pulse.length, lit, US)


class DirectPwmFirstPeriod(ChangeSequence):
    """The first period gives the right mean: after a reset or shutdown, or at a new frequency."""

    async def body(self) -> None:
        for mode in DIRECT_MODES:
            await self.hold(pwm_i=0, mode_i=mode - 1)
            await self.reset()
            await self.settle()
            for duty, hz in ((DIM[mode], 20_000), (DIM[mode], 100), (0.04, 20_000), (0.11, 1000)):
                await self.one_period(mode, duty, hz)
            await self.hold(20 * MS)
            self.expect(shutdown_o=1)
            await self.one_period(mode, DIM[mode], 20_000)

    async def one_period(self, mode: int, duty: float, hz: int) -> None:
        since = self.now
        await self.send(pwm(duty, hz))
        self.expect_levels(since, PEAK_UA[mode], 0)
        self.expect_between(duty, duty, since, self.now)


class MeanStaysBetween(ChangeSequence):
    """In every mode, across the threshold or not, each output period lies between old and new."""

    async def body(self) -> None:
        for mode, threshold in THRESHOLD.items():
            await self.hold(mode_i=mode - 1)
            states = ((0.04, 30_000), (threshold - 0.01, 5000), (threshold, 20_000), (0.9, 7000))
            for (old, old_hz), (new, new_hz) in permutations(states, 2):
                await self.send(pwm(old, old_hz, 4))
                since, period = self.now + self.clock.edge(LAG_CYCLES), round(S / new_hz)
                await self.send(pwm(new, new_hz, 3))
                if mode in DIRECT_MODES:
                    windows = list(pairwise(range(since, self.now, period)))
                else:
                    starts = range(since - FIXED_PERIOD, self.now - FIXED_PERIOD, FIXED_PERIOD // 2)
                    windows = [(t, t + FIXED_PERIOD) for t in starts]
                for window in windows:
                    self.expect_between(old, new, *window)
