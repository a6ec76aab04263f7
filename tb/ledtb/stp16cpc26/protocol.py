"""Section 8: the shift register, the latch and OE, in one chip and in chains."""

from ledmodels import NS, US, Wave
from ledtb.blocks.random_test import RandomTest
from ledtb.sequence import EVERY_CONFIG
from ledtb.stp16cpc26.sequence import Stp16cpc26Sequence


class TruthTable(Stp16cpc26Sequence):
    """Table 7 row by row, as drivers read it: Dn on OUT0, and SDO a clock sooner than printed."""

    sdo_lag = 15

    def out15_to_out0(self, dn_to_dn_15: str) -> str:
        return dn_to_dn_15[::-1]

    async def body(self) -> None:
        # Between them, the two patterns tell each bit from its neighbours, at both levels.
        for d in ("10110011100011110101", "01001100011100001010"):
            n = 16
            await self.shift(d[:n])
            await self._row(d, clock=1, le=1, oe=0, sdi=n, shown=n, newest=n)
            await self._row(d, clock=1, le=0, oe=0, sdi=n + 1, shown=n, newest=n + 1)
            await self._row(d, clock=1, le=1, oe=0, sdi=n + 2, shown=n + 2, newest=n + 2)
            for le in (0, 1):
                await self._row(d, clock=0, le=le, oe=0, sdi=n + 3, shown=n + 2, newest=n + 2)
                await self._row(d, clock=0, le=le, oe=1, sdi=n + 3, shown=None, newest=n + 2)
            await self.latch()
        self.expect_broken()

    async def _row(
        self, d: str, *, clock: int, le: int, oe: int, sdi: int, shown: int | None, newest: int
    ) -> None:
        await self.hold(100 * NS, le_i=le, oe_ni=oe, sdi_i=int(d[sdi]))
        await self.hold(100 * NS, sclk_i=0)
        if clock:
            await self.hold(100 * NS, sclk_i=1)
        out = "0" if shown is None else self.out15_to_out0(d[shown : shown - 16 : -1])
        self.expect(out_o=int(out, 2), sdo_o=int(d[newest - self.sdo_lag]))


class TruthTableAsPrinted(TruthTable):
    """Table 7 row by row, as printed: OUT15...OUT0 are Dn...Dn-15, and SDO is Dn-16."""

    configs = ("literal",)
    sdo_lag = 16

    def out15_to_out0(self, dn_to_dn_15: str) -> str:
        return dn_to_dn_15


class OneBitWalks(Stp16cpc26Sequence):
    """A lone 1 lights each output in turn, from OUT0 of the nearest chip, and leaves by SDO."""

    configs = ("default", "chain2", "chain16")

    async def body(self) -> None:
        await self.hold(200 * NS, le_i=1, oe_ni=0)
        for channel in range(self.chip.channels):
            await self.shift("0" if channel else "1")
            self.expect(out_o=1 << channel, sdo_o=int(channel == self.chip.channels - 1))
        await self.shift("0")
        self.expect(out_o=0, sdo_o=0)


class OneBitWalksAsPrinted(Stp16cpc26Sequence):
    """As printed it walks down from OUT15, and lights nothing for one clock after each chip."""

    configs = ("literal", "literal_chain2")

    async def body(self) -> None:
        await self.hold(200 * NS, le_i=1, oe_ni=0)
        await self.shift("1")
        for chip in range(self.chip["chain"]):
            for output in reversed(range(16)):
                self.expect(out_o=1 << (16 * chip + output), sdo_o=0)
                await self.shift("0")
            self.expect(out_o=0, sdo_o=int(chip == self.chip["chain"] - 1))
            await self.shift("0")


class CascadeAtFullSpeed(Stp16cpc26Sequence):
    """Table 6: at 30 MHz a word reaches every chip, and stays lit while the next one shifts in."""

    configs = EVERY_CONFIG

    async def body(self) -> None:
        self.host.high, self.host.low = 20 * NS, 13_333
        word = self.rng.getrandbits(self.chip.channels)
        await self.light(word)
        await self.shift("1" * 17 * self.chip["chain"])
        ones = (1 << self.chip.channels) - 1
        self.expect(out_o=word, latch_o=word, shift_o=ones, sdo_o=1)
        await self.latch()
        self.expect(out_o=ones)
        self.expect_broken()


class ResistorSetsTheCurrent(Stp16cpc26Sequence):
    """Table 8: every output that is on sinks the current that R-EXT sets."""

    configs = ("literal", "chain2", "literal_chain2")

    async def body(self) -> None:
        ma = {4129: 5, 999: 20, 217: 90}[self.chip["r_ext"]]
        await self.send(self.host.set_current(ma))
        await self.send(self.host.set_current(0, [0, 2]))
        self.expect_ma([0, ma, 0] + [ma] * (self.chip.channels - 3))
        await self.send(self.host.off())
        self.expect(out_o=0)
        self.expect_broken()


class LeAndOeNeedNoClock(Stp16cpc26Sequence):
    """LE and OE are level sensitive: each acts within the picosecond, with no edge of any clock."""

    async def body(self) -> None:
        await self.shift(f"{0xC3A5:016b}")
        await self.hold(1, oe_ni=0)
        self.expect(out_o=0)
        await self.hold(1, le_i=1)
        self.expect(out_o=0xC3A5)
        await self.hold(1, le_i=0, oe_ni=1)
        self.expect(out_o=0, latch_o=0xC3A5)
        await self.hold(1, oe_ni=0)
        self.expect(out_o=0xC3A5)


class OeDims(Stp16cpc26Sequence):
    """OE sets the brightness from 0 to 100 %, down to a pulse of 150 ns."""

    async def body(self) -> None:
        await self.light(0xFFFF)
        for percent in (0, 15, 50, 100):
            wave = self.host.dim(percent / 100, period=US)
            lit = 0
            for start in range(0, US, 10 * NS):
                levels = {port: value for t, port, value in wave.changes if t == start}
                await self.hold(10 * NS, **levels)
                lit += self.seen["out_o"] == 0xFFFF
            self.require(lit == percent, f"lit for {lit} % of the time, not {percent} %")
        self.expect_broken()


class FramesOfAnyLength(Stp16cpc26Sequence):
    """The latch takes the newest bits, however many came. Too few are reported for a chain."""

    configs = ("default", "chain2", "chain16")

    async def body(self) -> None:
        width, sent = self.chip.channels, "0"
        await self.send(self.host.enable())
        for clocks in (width, 0, width + 1, width - 1, 1):
            if clocks == width - 1:
                self.expect_broken()
            bits = "".join(self.rng.choices("01", k=clocks))
            sent += bits
            await self.shift(bits)
            await self.latch()
            self.expect(out_o=int(sent[-width:], 2))
        self.expect_broken(*["short_frame"] * (width > 16))


class ResetInMidFrame(Stp16cpc26Sequence):
    """Reset clears both registers, whatever LE is. A CLK that is high then has made no edge."""

    configs = ("default", "literal", "chain2")

    async def body(self) -> None:
        for le in (0, 1):
            await self.light((1 << self.chip.channels) - 1)
            await self.shift("111")
            await self.hold(100 * NS, sclk_i=1, le_i=le)
            await self.reset()
            self.expect(out_o=0, sdo_o=0, shift_o=0, latch_o=0)
            await self.send(Wave.hold(100 * NS, rst_ni=0) + self.host.shift("11"))
            await self.hold(100 * NS, rst_ni=1)
            self.expect(shift_o=0)
        await self.light(0x8421)


class RandomTraffic(RandomTest):
    """Seeded frames and noise, with overheating and resets laid over them."""

    duration = 25 * US
