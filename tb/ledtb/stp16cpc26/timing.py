"""Table 6's limits, edges that coincide, and what published hosts send."""

from ledmodels import NS, US, Wave
from ledtb.stp16cpc26.sequence import Stp16cpc26Sequence, pulse

LIMITS = {
    "clk_period": 33_300,
    "clk_high": 20 * NS,
    "sdi_setup": 5 * NS,
    "sdi_hold": 5 * NS,
    "le_high": 20 * NS,
    "le_setup": 5 * NS,
    "le_hold": 5 * NS,
    "oe_low": 150 * NS,
}


def probe(rule: str, t: int) -> Wave:
    """Traffic that gives this rule the time `t`, and meets every other."""
    clock, wait = pulse("sclk_i", 20 * NS), Wave.hold(t)
    waves = {
        "clk_period": (clock | wait) + clock,
        "clk_high": pulse("sclk_i", t),
        "sdi_setup": pulse("sdi_i") | wait + clock,
        "sdi_hold": clock | wait + pulse("sdi_i"),
        "le_high": pulse("le_i", t),
        "le_setup": pulse("le_i") + wait + clock,
        "le_hold": clock | wait + pulse("le_i"),
        "oe_low": pulse("oe_ni", t, level=0),
    }
    return waves[rule] + Wave.hold(US)


class SwitchingLimits(Stp16cpc26Sequence):
    """Each limit is met when met exactly, and broken a picosecond short."""

    async def body(self) -> None:
        for rule, limit in LIMITS.items():
            await self.send(probe(rule, limit + 1) + probe(rule, limit))
        self.expect_broken()
        for count, (rule, limit) in enumerate(LIMITS.items(), 1):
            await self.send(probe(rule, limit - 1))
            self.expect_broken(*list(LIMITS)[:count])


class EdgesAtOneInstant(Stp16cpc26Sequence):
    """CLK finds SDI and LE at the levels that they take at the instant of its rise."""

    configs = ("default", "chain2")

    async def body(self) -> None:
        await self.hold(100 * NS, oe_ni=0)
        await self.send(self._clock(sdi_i=1))
        self.expect(shift_o=0b1, out_o=0)
        await self.send(self._clock(sdi_i=0, le_i=1))
        self.expect(shift_o=0b10, out_o=0b10)
        await self.send(self._clock(le_i=0))
        self.expect(shift_o=0b100, out_o=0b10)

    def _clock(self, **levels: int) -> Wave:
        return Wave.hold(100 * NS, sclk_i=1, **levels) + Wave.hold(100 * NS, sclk_i=0)


class LeRisesWithTheLastClock(Stp16cpc26Sequence):
    """A Verilog host: the transparent latch takes all 32 bits, and LE's timing is reported."""

    configs = ("chain2",)

    async def body(self) -> None:
        await self.send(self.host.enable())
        frame = self.host.shift(f"{0xDEADBEEF:032b}")
        last_rise = max(t for t, port, level in frame.changes if port == "sclk_i" and level)
        await self.send(frame | Wave.hold(last_rise) + self.host.latch())
        self.expect(out_o=0xDEADBEEF)
        self.expect_broken("le_setup")


class ClockIdlesHigh(Stp16cpc26Sequence):
    """A C driver sends 12 bits a latch, with CLK high in between: a shift by 12, and clean."""

    async def body(self) -> None:
        await self.hold(US, sclk_i=1, oe_ni=0)
        for value, shown in ((0xABC, 0x0ABC), (0x123, 0xC123)):
            for bit in f"{value:012b}":
                await self.send(Wave.hold(US, sclk_i=0, sdi_i=int(bit)) + Wave.hold(US, sclk_i=1))
            await self.latch()
            self.expect(out_o=shown)
        self.expect_broken()


class ChipSelectAsLe(Stp16cpc26Sequence):
    """An SPI host's select idles high: its bytes are latched when it rises."""

    async def body(self) -> None:
        await self.hold(US, le_i=1, oe_ni=0)
        for byte, before, after in ((0x5A, 0x0000, 0x005A), (0xC3, 0x005A, 0x5AC3)):
            await self.hold(US, le_i=0)
            await self.shift(f"{byte:08b}")
            self.expect(out_o=before)
            await self.hold(US, le_i=1)
            self.expect(out_o=after)
        self.expect_broken()
