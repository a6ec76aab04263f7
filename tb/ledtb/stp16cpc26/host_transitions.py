"""The light on its way from one command of the STP16CPC26's host controller to the next."""

from collections.abc import Sequence

from ledmodels.transitions import Transition, mean_light
from ledtb.blocks.host.bench import HOST_CONFIGS, Command, Cut
from ledtb.blocks.host.transitions import TransitionSequence, every_pair
from ledtb.stp16cpc26.host import STEP_CYCLES

# Means are rounded, and so are the clock's edges. One cycle of OE is 8 uA or more.
ROUNDING_UA = 2


class DimmedTransitions(TransitionSequence):
    light_port = "out_o"
    _shown: Command = {"data": 0, "duty": 0}

    @property
    def period_cycles(self) -> int:
        return 255 * STEP_CYCLES[self.clock.hz]

    async def go_to(self, data: int, duty: int, after_cycles: int = 1) -> None:
        """Judges the mean over one dimming period, wherever that period is taken to begin."""
        old, new, period = self._shown, {"data": data, "duty": duty}, self.period_cycles
        window, start, seen = self.clock.edge(period), self.now, len(self.light)
        await self.host_cycles(period + after_cycles)
        await self.run(new)
        end = self.now
        await self.host_cycles(period + 1)
        self._shown = new

        # A sliding mean turns only where an end of its window meets a change.
        turns = {t for change in self.light[seen:] for t in (change.t, change.t - window)}
        starts = [start, *sorted(t for t in turns if start < t < end), end]
        means = [mean_light(self.light, (t, t + window))[0] for t in starts]
        ends = self._means(old), self._means(new)
        way = Transition(means, start, end + 1, *ends, tolerance_ua=ROUNDING_UA)
        self.expect_direct(way, f"{old} to {new}")

    def _means(self, command: Command) -> Sequence[int]:
        return [round(ua * command["duty"] / 255) for ua in self.currents(command["data"])]


class HostDarkToDark(DimmedTransitions):
    """No outputs at full duty, and all of them at none: no way between the two shows any light."""

    configs = HOST_CONFIGS

    async def commands(self) -> None:
        for data, duty in ((0x0000, 255), (0xFFFF, 0), (0x0000, 255)):
            await self.go_to(data, duty)
        self.require(len(self.light) == 1, f"an output was lit: {self.light}")


class HostDutyPairs(DimmedTransitions):
    """Every pair of seven duties, with outputs that come on, go off, stay lit and stay dark."""

    configs = HOST_CONFIGS
    simulators = ("verilator",)

    async def commands(self) -> None:
        duties = (0, 1, 254, 255, *self.rng.sample(range(2, 254), 3))
        for n, duty in enumerate(every_pair(duties)):
            data = self.rng.getrandbits(self.chip.channels) & ~0xF | (0b0011, 0b0101)[n % 2]
            await self.go_to(data, duty, self.rng.randrange(self.period_cycles))


class HostChangesAsAPeriodEnds(DimmedTransitions):
    """A duty that is set in the very cycles in which the last one is read again."""

    simulators = ("verilator",)

    async def commands(self) -> None:
        # Two levels of two cycles for each bit, and for LE.
        frame = 4 * (self.chip.channels + 1)
        await self.go_to(0b0011, 200)
        for early in range(7):
            for data, duty, lead in ((0b0101, 50, 0), (0b0011, 200, frame)):
                await self.reach(Cut("oe_ni", 0))
                await self.go_to(data, duty, -early - lead)
