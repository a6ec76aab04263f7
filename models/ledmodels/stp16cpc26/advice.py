"""Why an STP16CPC26 stays dark, flickers, or shows a shifted pattern."""

from ledmodels.advice.serial import SerialAdviser
from ledmodels.advice.steady import SteadyPulses, describe
from ledmodels.findings import Times, Truth
from ledmodels.stp16cpc26.chain import Chain
from ledmodels.stp16cpc26.datasheet import CLK, CLK_HIGH, CLK_PERIOD, LE, LE_HOLD, OE, OUTPUTS, SDI
from ledmodels.stp16cpc26.framing import Framing
from ledmodels.units import MS, NS, format_time

# Table 6 gives no low time, but its fastest clock with its shortest high leaves this.
CLK_LOW = CLK_PERIOD.bound - CLK_HIGH.bound
# PWM on OE is seen to flicker below 90 Hz, and below 15 Hz it is blinking.
FLICKER_FROM, BLINK_FROM = 11 * MS, 67 * MS
FLICKER_CYCLES = 3
# So many clocks through an open latch are more than an LE that overlaps a frame's end.
RIPPLE_CLOCKS = 4
# An LE that stays high is the board's choice, unless so many words take this share of the time.
RIPPLE_FRAMES, RIPPLE_SHARE = 4, 0.25
# Outputs that are enabled for so small a share of the time were meant to be off just then.
INVERTED_SHARE = 0.2


def flickers(period: Times, low: Times) -> Truth:
    """Blanking for a moment, while a word is latched, is not seen."""
    return (period >= FLICKER_FROM) & (period < BLINK_FROM) & (period - low > MS)


class Stp16cpc26Adviser(SerialAdviser):
    # CLK after SDI and LE, as the chip takes them.
    labels = {SDI: "SDI", LE: "LE", CLK: "CLK", OE: "OE"}
    clock, data = CLK, SDI
    race = 20 * NS
    sightings = (
        *("clock_phase", "close_edges", "clk_low", "pins_swapped", "frame_length"),
        *("latch_early", "latch_late", "latch_open", "oe_inverted", "slow_pwm"),
    )
    absences = ("oe_never_low", "latch_missing")

    def begin(self) -> None:
        super().begin()
        self._chain = Chain(self.chip)
        self._framing = Framing(self._chain, self.start, self.joined)
        self._any_one = self._enabled_since_one = False
        self._latches = self._clocks_while_open = self._changes_while_open = 0
        self._dimming = SteadyPulses(FLICKER_CYCLES)
        self._oe_fell: int | None = None
        self._first_enabled = self._time_enabled = self._clocks_at_enable = 0
        self._enables = 0
        self._enabled_only_to_shift = True

    def at_rest(self) -> str:
        return "the chip gets no word" + " and the LEDs stay dark" * self.level[OE]

    def edge(self, t: int, port: str, level: int) -> None:
        if port == CLK:
            if level:
                self._before_clock(t)
            self.clock_edge(t, level)
        elif port == SDI:
            self.data_edge(t, level)
            self._changes_while_open += self.level[LE]
        elif port == OE:
            self._enable_edge(t, level)
        elif level:
            self._latches += 1
            self._clocks_while_open = self._changes_while_open = 0
        else:
            if self.last_rise is not None and self._latch_races(t - self.last_rise, self.period):
                self._note_latch_race(t, t - self.last_rise, "after")
            self._framing.latch(t)
            self.frame_ended()

    def conclude(self, t: int) -> None:
        if self.level[LE] and LE in self.last_edge:
            self._framing.latch(self.last_edge[LE])
        self._conclude_darkness(t)
        if self._dimming.found:
            began, period, low = self._dimming.found
            text = (
                f"PWM on OE ({describe(period, low)}) is slow enough to flicker: use 200 Hz or more"
            )
            self.note(began, "slow_pwm", text, period)
        if not self._conclude_wiring():
            self._conclude_latch(t)
            self._conclude_enable(t)

    def _conclude_darkness(self, t: int) -> None:
        effect = "the LEDs stay dark, whatever is latched. OE is active low: take it low"
        if self.stays(OE, 1) and (self._any_one or not self.all_clocks):
            self.stuck(OE, effect, "oe_never_low")
        elif self._any_one and not self._enabled_since_one:
            blanked = self.last_edge[OE]
            latched = self.last_edge.get(LE, blanked)
            # A host may blank while it sends a word, but not for as long again after it.
            if 0 < latched - blanked < t - latched or self._latches > 1:
                text = f"OE goes high before the first word, and stays there: {effect}"
                self.note(blanked, "oe_never_low", text)

    def _conclude_wiring(self) -> bool:
        """Returns whether the pins are so wrong that their frames mean nothing."""
        # A host that latches over and over, with few frames, is not in step with its clock.
        in_step = self.all_clocks < OUTPUTS or self._latches % self._chain.bits == 0
        if in_step and self._latches >= self._chain.bits * self.all_clocks > 0:
            text = (
                f"LE rises {self._latches} times and CLK only {self.all_clocks}: the two look "
                "swapped, on the board or at the probes"
            )
            self.note(self.start, "pins_swapped", text)
            return True
        if CLK not in self.last_edge and (SDI in self.last_edge or self._latches):
            self.stuck(CLK, "no bit is shifted in, so the outputs never change. Check its pin")
            return True
        if self.conclude_port(OUTPUTS):
            return True
        if self.stays(SDI, 0) and self.all_clocks >= self._chain.bits and not self.stays(OE, 1):
            self.stuck(SDI, "every word is 0, so the LEDs stay dark. Check its pin")
        return False

    def _conclude_latch(self, t: int) -> None:
        if self.stays(LE, 0) and self.all_clocks >= self._chain.bits:
            effect = (
                "words are shifted in but never latched, so the LEDs stay dark, or as they were. "
                "Pulse LE high after each frame"
            )
            self.stuck(LE, effect, "latch_missing")
        if self.stays(LE, 1):
            busy = self.all_clocks * self.period >= RIPPLE_SHARE * (t - self.start)
            if not (busy and self.all_clocks >= RIPPLE_FRAMES * self._chain.bits):
                self.withdraw("latch_open")
        for cause in self._framing.causes(t):
            self.note(*cause)

    def _conclude_enable(self, t: int) -> None:
        brief = self._time_enabled < INVERTED_SHARE * (t - self._first_enabled)
        if self._enables and self._enabled_only_to_shift and self.level[OE] and brief:
            text = (
                "OE is low only while words are shifted, and high in between, so the LEDs are "
                "dark but for a flash: OE is active low, and looks inverted"
            )
            self.note(self._first_enabled, "oe_inverted", text)

    def _before_clock(self, t: int) -> None:
        self._framing.clock(t, self.level[SDI])
        self._any_one |= bool(self.level[SDI])
        self._enabled_since_one |= self._any_one and not self.level[OE]
        if self.last_rise is not None:
            low = t - self.last_edge[CLK]
            if self._low_is_short(low, t - self.last_rise):
                self._note_short_low(t, low)
        if self.level[OE]:
            self._enabled_only_to_shift = False
        if not self.level[LE]:
            if not self.clocks and LE in self.last_edge:
                gap = t - self.last_edge[LE]
                if self._latch_races(gap, self.period):
                    self._note_latch_race(t, gap, "before")
        elif not self.level[OE] and LE not in self.tied and self._changes_while_open:
            self._clocks_while_open += 1
            if self._clocks_while_open == RIPPLE_CLOCKS:
                self._note_open_latch(t)

    def _low_is_short(self, low: Times, period: Times) -> Truth:
        """With a period any shorter, a rule is broken."""
        return (low + self.blur < CLK_LOW) & (period >= CLK_PERIOD.bound)

    def _latch_races(self, gap: Times, period: Times) -> Truth:
        """Any closer, and a rule is broken."""
        return (gap >= LE_HOLD.bound) & self.races(gap, period)

    def _note_open_latch(self, t: int) -> None:
        text = (
            "LE is high while bits are shifted, and OE is low: the latch is transparent, "
            "so every bit runs along the outputs, as flicker or a faint glow. Keep LE "
            "low, and pulse it high after the frame"
        )
        self.note(t, "latch_open", text)

    def _note_short_low(self, t: int, low: int) -> None:
        text = (
            f"CLK is low for only {format_time(low)}. The datasheet gives no limit, but a "
            f"{format_time(CLK_HIGH.bound)} high at 30 MHz implies a low of "
            f"{format_time(CLK_LOW)}: the chip may miss a clock, and shift the pattern"
        )
        self.note(t - low, "clk_low", text, low, CLK_LOW)

    def _note_latch_race(self, t: int, gap: int, side: str) -> None:
        text = (
            f"LE falls {format_time(gap)} {side} CLK rises, too close to be sure of their "
            "order at the chip: a slow edge or a long wire shifts the word by a bit. Move "
            "LE's fall away from the clock"
        )
        self.note(t, "close_edges", text, gap)

    def _enable_edge(self, t: int, level: int) -> None:
        fell = self._oe_fell
        if level:
            self._time_enabled += t - (self.start if fell is None else fell)
            shifted = self.all_clocks - self._clocks_at_enable
            self._enabled_only_to_shift &= fell is not None and shifted >= self._chain.bits
            return
        if fell is None:
            self._first_enabled = t
        else:
            low = self.last_edge[OE] - fell
            self._dimming.cycle(t, t - fell, low, flickers(t - fell, low))
        self._oe_fell, self._clocks_at_enable = t, self.all_clocks
        self._enables += 1
        self._enabled_since_one |= self._any_one


ADVICE = Stp16cpc26Adviser
