"""The LDO's overcurrent cycle. Icarus is too slow for 1.4 s, and runs it with a shortened retry."""

from typing import ClassVar

from ledmodels import MS, US, S
from ledtb.sequence import EVERY_CONFIG
from ledtb.sm8133b.sequence import LIT, Sm8133bSequence


class LdoSequence(Sm8133bSequence):
    retry = 1 * MS

    async def trip(self) -> None:
        """Overloads the LDO from now on, until it stops."""
        await self.hold(ldo_oc_i=1)
        await self.expect_change("ldo_on_o", 0, after=200 * US, plus=1)

    async def restart(self) -> None:
        """Call just as the LDO has stopped."""
        await self.expect_change("ldo_on_o", 1, after=self.retry, plus=-1)

    async def strike(self, times: int) -> None:
        """Ends just as the LDO stops for the last of these times."""
        await self.trip()
        for _ in range(times - 1):
            await self.restart()
            await self.expect_change("ldo_on_o", 0, after=200 * US, plus=-1)


class LdoTripBoundary(LdoSequence):
    """Only an unbroken overcurrent of 200 us stops the LDO. The LEDs stay lit."""

    configs = EVERY_CONFIG

    async def body(self) -> None:
        cycles = self.clock.cycles(200 * US)
        for overload in (cycles - 1, cycles, cycles + 1):
            await self.write(0x00)
            await self.light()
            await self.hold_cycles(cycles - 1, ldo_oc_i=1)
            await self.hold_cycles(1, ldo_oc_i=0)
            await self.hold_cycles(overload, ldo_oc_i=1)
            await self.settle(ldo_oc_i=0)
            self.expect(ldo_on_o=int(overload < cycles), standby_o=0)
            self.expect_ma(LIT)


class LdoRetryShortened(LdoSequence):
    """One trip, and the restart on its very cycle. Turning the LDO off and on is no short cut."""

    async def body(self) -> None:
        await self.write(0x51)
        await self.trip()
        due = self.now + self.retry
        await self.hold(self.retry // 2, ldo_oc_i=0)
        await self.write(0x50, 0x51)
        await self.hold(due - self.now - US)
        self.expect(ldo_on_o=0, ldo_strikes_o=1)
        await self.hold(MS)
        self.expect(ldo_on_o=1, ldo_strikes_o=0)


class LdoRetryBoundaryShortened(LdoSequence):
    """The wait runs its whole time: a reset up to its last cycle leaves no restart."""

    async def body(self) -> None:
        cycles = self.clock.cycles(self.retry)
        for until_reset in (cycles - 1, cycles, cycles + 1):
            await self.write(0x51)
            await self.trip()
            # RESETB acts on the third edge that samples it.
            await self.hold_cycles(until_reset - 3, ldo_oc_i=0)
            await self.hold_cycles(2, resetb_i=0)
            await self.hold(1)
            self.expect(ldo_on_o=int(until_reset > cycles))
            await self.settle(resetb_i=1)
            self.expect_reset()


class LdoTwelveStrikesShortened(LdoSequence):
    """The twelfth overcurrent in a row stops the LDO for good, though the load then goes."""

    async def body(self) -> None:
        await self.write(0x51)
        await self.strike(12)
        await self.hold(self.retry + MS, ldo_oc_i=0)
        await self.write(0x50, 0x51)
        self.expect(ldo_on_o=0, ldo_strikes_o=12)
        await self.write(0x00, 0x51)
        self.expect(ldo_on_o=1, ldo_strikes_o=0)


class OnlyAResetReleasesTheLdo(LdoSequence):
    """Each of the four resets ends the final stop. Standby, heat and other frames do not."""

    async def body(self) -> None:
        await self.write(0x51)
        for reset in (0x00, 0xE0, "resetb_i", "rst_ni"):
            await self.strike(12)
            await self.settle(ldo_oc_i=0, temp_c_i=180)
            await self.settle(temp_c_i=25)
            await self.write(0x50, 0x60, 0xF0)
            await self.light()
            self.expect(ldo_on_o=0)
            if isinstance(reset, int):
                await self.write(reset)
            else:
                await self.settle(**{reset: 0})
                await self.settle(**{reset: 1})
            await self.write(0x51)
            self.expect(ldo_on_o=1)


class RestartThatHoldsClearsTheCount(LdoSequence):
    """The twelve must be successive: 200 us of clean running after the eleventh starts anew."""

    async def body(self) -> None:
        cycles = self.clock.cycles(200 * US)
        for clean in (cycles - 1, cycles, cycles + 1):
            await self.settle(ldo_oc_i=0)
            await self.write(0x00, 0x51)
            await self.strike(11)
            await self.restart()
            await self.hold_cycles(clean, ldo_oc_i=0)
            await self.trip()
            self.expect(ldo_strikes_o=1 if clean >= cycles else 12)


class LdoThatIsOffKeepsItsCount(LdoSequence):
    """While it is off the LDO neither trips nor holds."""

    async def body(self) -> None:
        await self.write(0x51)
        await self.strike(2)
        await self.write(0x50)
        for overcurrent in (1, 0):
            await self.hold(2 * MS, ldo_oc_i=overcurrent)
            self.expect(ldo_tripped_o=0, ldo_strikes_o=2)


class FullLength(LdoSequence):
    configs: ClassVar[tuple[str, ...] | None] = ("max_3mhz",)
    simulators = ("verilator",)
    retry = 1400 * MS
    time_limit = 20 * S


class LdoRetry(FullLength):
    """200 us to trip, and 1.4 s to restart."""

    async def body(self) -> None:
        await self.write(0x51)
        await self.trip()
        await self.hold(ldo_oc_i=0)
        await self.restart()


class LdoRetryAtDefaultClock(LdoRetry):
    """The same at 48 MHz, where the wait is 67 million cycles."""

    configs = ("default",)


class LdoRetryBoundary(FullLength, LdoRetryBoundaryShortened):
    """The boundary at the datasheet's 1.4 s."""

    configs = ("max_3mhz", "max_3.6864mhz")


class LdoTwelveStrikes(FullLength, LdoTwelveStrikesShortened):
    """All twelve at the datasheet's 1.4 s: 16.8 s in all."""
