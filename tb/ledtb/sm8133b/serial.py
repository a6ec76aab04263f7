"""The 3-wire interface and the three kinds of reset."""

from ledmodels import MS, NS, US, Wave
from ledmodels.sm8133b import Timing
from ledtb.blocks.random_test import RandomTest
from ledtb.sequence import EVERY_CONFIG
from ledtb.sm8133b.sequence import Sm8133bSequence, frames
from ledtb.sm8133b.traffic import AT_THE_LIMITS

PHASES = 12
FILL = (0x1F, 0x2F, 0x3F, 0x4F, 0x6F, 0x5F)
FILLED = [15] * 6


class FrameActsWhenEnFalls(Sm8133bSequence):
    """Data is read MSB first on SCK's rising edges, and takes effect only as EN falls."""

    configs = EVERY_CONFIG

    async def body(self) -> None:
        await self.send(Timing(en_hold=100 * US, recovery=0).frame(0x2C))
        self.expect(bits_o=8, frame_o=0x2C, a_dimming_o=0)
        await self.expect_change("a_dimming_o", 0xC, after=0, plus=2)


class ShortFramesAreIgnored(Sm8133bSequence):
    """Fewer than 8 bits change nothing, and do not add up with the next frame's."""

    async def body(self) -> None:
        await self.write(*FILL)
        for bits in range(8):
            for word in (0x00, 0x21 >> (8 - bits), 0x21):
                await self.send(Timing().frame(word, bits))
                self.expect_registers(FILLED)
        self.expect_broken("short_frame")


class LongFramesKeepTheFirstEightBits(Sm8133bSequence):
    """All bits after the eighth are ignored, even when they spell a reset."""

    async def body(self) -> None:
        for data, spare in enumerate((1, 2, 7, 8, 9, 16, 24, 256), 1):
            for tail in (0, (1 << spare) - 1):
                await self.write(0x30)
                await self.send(Timing().frame((0x30 | data) << spare | tail, 8 + spare))
                self.expect_registers([0, 0, data, 0, 0, 0])
        self.expect_broken()


class ClocksWithEnLowAreIgnored(Sm8133bSequence):
    """Only rising edges after EN goes high count: SCK may be shared, and may idle high."""

    async def body(self) -> None:
        clocks = Wave.hold(100 * NS, sck_i=0, sda_i=1) + Wave.hold(100 * NS, sck_i=1)
        await self.send(clocks * 11 + Wave.hold(250 * NS))
        self.expect(bits_o=0)
        await self.send(frames(0x47) | Wave.hold(200 * NS) + Wave.hold(sck_i=0))
        self.expect_registers([0, 0, 0, 7, 0, 0])
        self.expect_broken()


class ClockMayStop(Sm8133bSequence):
    """AC Characteristics: the SCK cycle has no maximum."""

    configs = ("max_3mhz",)

    async def body(self) -> None:
        await self.send(Timing(high=4 * MS, low=4 * MS, en_hold=5 * MS).frame(0x2A))
        self.expect(a_dimming_o=0xA)
        self.expect_broken()


class FramesAtTheAcLimits(Sm8133bSequence):
    """Frames that meet every limit exactly are legal, and are read right at any phase."""

    configs = EVERY_CONFIG

    async def body(self) -> None:
        period = self.clock.edge(1)
        for timing in AT_THE_LIMITS:
            for phase in (-1, 1, *(period * n // PHASES for n in range(PHASES))):
                a, b = self.rng.randrange(16), self.rng.randrange(16)
                edge = self.clock.edge(self.clock.cycle_after(self.now) + 1)
                await self.hold(edge + phase - self.now)
                await self.send(self.tight(timing, 0x20 | a) + self.tight(timing, 0x30 | b))
                await self.settle()
                self.expect_registers([0, a, b, 0, 0, 0])
        self.expect_broken()

    @staticmethod
    def tight(timing: Timing, word: int) -> Wave:
        """SDA is right from 600 ns before each rising edge to 600 ns after it, and else wrong."""
        frame = timing.frame(word)
        clock = Wave(tuple(c for c in frame.changes if c.signal != "sda_i"), frame.duration)
        data = Wave()
        for bit in map(int, f"{word:08b}"):
            data += Wave.hold(400 * NS, sda_i=1 - bit) + Wave.hold(1200 * NS, sda_i=bit)
            data += Wave.hold(400 * NS, sda_i=1 - bit)
        return clock | data.cut(frame.duration)


class OnePicosecondUnderEachLimit(Sm8133bSequence):
    """AC Characteristics: each row is reported by itself as soon as it is broken."""

    async def body(self) -> None:
        breaches = {
            "t_sck": Timing(high=1000 * NS, low=1000 * NS - 1),
            "t_wh": Timing(high=800 * NS - 1),
            "t_wl": Timing(low=800 * NS - 1),
            "t_cs": Timing(en_setup=1000 * NS - 1),
            "t_ch": Timing(en_hold=800 * NS - 1),
            "t_cr": Timing(recovery=1000 * NS - 1),
            "t_ds": Timing(data_setup=600 * NS - 1),
            "t_dh": Timing(data_setup=1900 * NS + 1),
        }
        broken = []
        for rule, timing in breaches.items():
            await self.send(timing.frame(0x25) + frames(0x2A))
            broken.append(rule)
            self.expect_broken(*broken)


class ResetFrames(Sm8133bSequence):
    """0xH and ExH clear every register and go to standby, whatever their data bits."""

    async def body(self) -> None:
        for word in (*range(0x00, 0x10), *range(0xE0, 0xF0)):
            await self.write(*FILL)
            self.expect_registers(FILLED)
            await self.write(word)
            self.expect_reset()
        self.expect_broken()


class ReservedModesChangeNothing(Sm8133bSequence):
    """FH and the other test modes are reported and ignored. Not even the pump falls back."""

    async def body(self) -> None:
        await self.light()
        await self.hold(MS, dropout_i=1)
        await self.settle(dropout_i=0)
        for mode in (*range(0x7, 0xE), 0xF):
            await self.write(mode << 4, mode << 4 | 0xF)
            self.expect_registers([3, 10, 10, 2, 15, 0])
            self.expect(pump_mode_o=1)
        self.expect_broken("reserved_mode")


class ResetbResetsAndDeafens(Sm8133bSequence):
    """RESETB low clears every register, and frames sent meanwhile are lost."""

    async def body(self) -> None:
        await self.switch_on(*FILL)
        await self.hold(resetb_i=0)
        await self.expect_change("standby_o", 1, after=0, plus=2)
        await self.write(*FILL)
        self.expect_reset()
        await self.settle(resetb_i=1)
        self.expect_reset()
        await self.write(*FILL)
        self.expect_registers(FILLED)


class ResetInMidFrame(Sm8133bSequence):
    """Either reset after any bit loses the frame, and the next one is read whole."""

    async def body(self) -> None:
        timing = Timing(high=2 * US, low=2 * US, en_hold=4 * US)
        for pin in ("rst_ni", "resetb_i"):
            pulse = Wave.hold(700 * NS, **{pin: 0}) + Wave.hold(**{pin: 1})
            for bit in range(8):
                await self.write(*FILL)
                self.expect_registers(FILLED)
                # It ends with SCK still high, which is no edge: else bit 0 would complete a frame.
                after_rise = Wave.hold(timing.en_setup + bit * 4 * US + 500 * NS)
                await self.send(timing.frame(0x5F) | after_rise + pulse)
                self.expect_reset()


class ResetInEveryState(Sm8133bSequence):
    """Either reset leads to standby from standby, from soft start and with the LEDs lit."""

    async def body(self) -> None:
        for pin in ("rst_ni", "resetb_i"):
            for led_on, wait in ((0x50, MS), (0x5F, MS), (0x5F, 2 * MS)):
                await self.write(*FILL, led_on)
                await self.hold(wait)
                await self.settle(**{pin: 0})
                await self.hold(MS, **{pin: 1})
                self.expect_reset()


class RandomTraffic(RandomTest):
    duration = 25 * MS
