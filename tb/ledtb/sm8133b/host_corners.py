"""What the SM8133B's host remembers of the chip: whether it is lit, and in a soft start."""

from ledmodels import US
from ledtb.blocks.host.sequence import HostSequence
from ledtb.sm8133b.host import MODES, frame

# A soft start of 3 ms, with the margin.
WAIT = 3300 * US


class HostWaitsOnlyForASoftStart(HostSequence):
    """DC Characteristics: only LEDs that go on from dark take 3 ms, whatever frame came before."""

    simulators = ("verilator",)

    async def commands(self) -> None:
        await self.run(frame(0x58))
        frames = [mode << 4 | data for mode in MODES for data in (0, 2)]
        for byte in (*frames, 0x51, 0x54, 0x58):
            await self.run(frame(byte))
            started = self.now
            await self.run(frame(0x58))
            dark = byte >> 4 in (0x0, 0xE) or byte in (0x50, 0x51)
            waited = self.now - started > WAIT
            self.require(waited == dark, f"after {byte:02X}H, 58H took {self.now - started} ps")


class HostSoftStartEndsOnce(HostSequence):
    """A frame that is under way a second soft start later is sent whole."""

    simulators = ("verilator",)

    async def commands(self) -> None:
        await self.run(frame(0x58))
        await self.hold(WAIT - 10 * US)
        await self.run(frame(0x25))
