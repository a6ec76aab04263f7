"""Every temperature that the port can carry, from both sides of the hysteresis, and skewed bits."""

from abc import abstractmethod

from ledmodels import Wave
from ledtb.sequence import LedSequence

# Wide enough to take in the longest carries, at 128, 160 and 192.
NEAR_C = 24


class ThermalSweep(LedSequence):
    """A chip subclasses it to state its datasheet's thresholds."""

    @property
    @abstractmethod
    def trip_and_release_c(self) -> tuple[int, int]: ...

    async def body(self) -> None:
        trip_c, release_c = self.trip_and_release_c
        for temperature in range(-256, 256):
            await self.hold_cycles(2, temp_c_i=25)
            await self.hold_cycles(4, temp_c_i=temperature)
            self.expect(thermal_o=int(temperature >= trip_c))
            await self.hold_cycles(2, temp_c_i=255)
            await self.hold_cycles(4, temp_c_i=temperature)
            self.expect(thermal_o=int(temperature > release_c))
        for temperature in (trip_c - 1, trip_c, trip_c + 1):
            await self.settle(temp_c_i=25)
            await self.settle(temp_c_i=temperature)
        for temperature in (release_c + 1, release_c, release_c - 1):
            await self.settle(temp_c_i=255)
            await self.settle(temp_c_i=temperature)
        await self.two_samples_count(trip_c, release_c)
        await self.skew_moves_nothing(hot=False, among=range(release_c - NEAR_C, trip_c))
        await self.skew_moves_nothing(hot=True, among=range(release_c + 1, trip_c + NEAR_C))

    async def two_samples_count(self, trip_c: int, release_c: int) -> None:
        """However far off the next sample is. The model holds the change to its cycle."""
        for threshold, far in ((trip_c, 255), (release_c, -256)):
            for near in (threshold - 1, threshold, threshold + 1):
                await self.hold_cycles(4, temp_c_i=~far)
                await self.hold_cycles(2, temp_c_i=near)
                await self.hold_cycles(4, temp_c_i=far)
                self.expect(thermal_o=int(far > 0))

    async def skew_moves_nothing(self, hot: bool, among: range) -> None:
        """Each step of a degree, up and down, as close together as the core allows."""
        await self.settle(temp_c_i=255 if hot else 25)
        for low in among[:-1]:
            flips = low ^ low + 1
            # The bit that takes the carry comes first, or last: the highest and lowest mixtures.
            for early in (flips + 1 >> 1, flips >> 1) if flips > 1 else ():
                await self.hold_cycles(1, temp_c_i=low)
                await self.send(self.skewed(low, low + 1, early))
                await self.send(self.skewed(low + 1, low, flips ^ early))
                await self.hold_cycles(3)
                self.expect(thermal_o=int(hot))

    def skewed(self, old: int, new: int, early: int) -> Wave:
        """One edge samples only the `early` bits changed, and the next one samples `new`."""
        cycle = self.clock.cycle_after(self.now)
        edge, following = self.clock.edge(cycle), self.clock.edge(cycle + 1)
        lead = self.rng.randint(1, min(edge - self.now, (following - edge) // 2))
        skew = self.rng.randrange(lead, following - edge)
        return (
            Wave.hold(edge - lead - self.now)
            + Wave.hold(skew, temp_c_i=old ^ early)
            + Wave.hold(following - (edge - lead + skew), temp_c_i=new)
        )
