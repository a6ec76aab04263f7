"""Every temperature that the port can carry, from both sides of the hysteresis."""

from abc import abstractmethod

from ledtb.sequence import LedSequence


class ThermalSweep(LedSequence):
    """A chip subclasses it to state its datasheet's thresholds."""

    @property
    @abstractmethod
    def trip_and_release_c(self) -> tuple[int, int]: ...

    async def body(self) -> None:
        trip_c, release_c = self.trip_and_release_c
        for temperature in range(-256, 256):
            await self.hold_cycles(1, temp_c_i=25)
            await self.hold_cycles(3, temp_c_i=temperature)
            self.expect(thermal_o=int(temperature >= trip_c))
            await self.hold_cycles(1, temp_c_i=255)
            await self.hold_cycles(3, temp_c_i=temperature)
            self.expect(thermal_o=int(temperature > release_c))
        for temperature in (trip_c - 1, trip_c, trip_c + 1):
            await self.settle(temp_c_i=25)
            await self.settle(temp_c_i=temperature)
        for temperature in (release_c + 1, release_c, release_c - 1):
            await self.settle(temp_c_i=255)
            await self.settle(temp_c_i=temperature)
