"""What any STP16CPC26, or chain of them, may show, from its datasheet."""

from collections.abc import Iterable

from ledmodels.envelope.bound import ANSWER, Source, Span, typical
from ledmodels.envelope.heat import Heat
from ledmodels.envelope.stepwise import StepwiseEnvelope
from ledmodels.envelope.timing import TimingWatch
from ledmodels.envelope.unsure import Bits, Recent
from ledmodels.stp16cpc26 import datasheet
from ledmodels.stp16cpc26.chain import Chain
from ledmodels.stp16cpc26.datasheet import CLK, LE, OE, SDI, TRIP_C
from ledmodels.trace import RESET, TEMPERATURE
from ledmodels.units import NS

# Table 6, the slowest of each kind. An output may come sooner: logic alone has no delay.
SDO_DELAY = typical(20 * NS).most
OUT_DELAY = typical(100 * NS).most
# Table 5: the hysteresis is typically 15 C, and at most 20 C.
RELEASE_C = Span(TRIP_C - 20, TRIP_C - typical(TRIP_C - datasheet.RELEASE_C).least)

TRUTH_TABLE = Source("8 Timing diagrams, Table 7; Table 6")
THERMAL = Source("10 Thermal shutdown")

_BIT_RULES = {datasheet.SDI_SETUP.rule, datasheet.SDI_HOLD.rule}
_LATCH_RULES = {datasheet.LE_HIGH.rule, datasheet.LE_SETUP.rule, datasheet.LE_HOLD.rule}


def _any_of(words: Iterable[Bits]) -> Bits:
    return Bits.of([bits for word in words for bits in word])


class Stp16cpc26Envelope(StepwiseEnvelope):
    """A broken limit leaves open the bits that it bears on, until they are shifted out."""

    def power_on(self) -> None:
        self._chain = chain = Chain(self.chip)
        self._timing = TimingWatch(self.chip, self.level)
        self._heat = Heat(self, Span(TRIP_C, TRIP_C), RELEASE_C, THERMAL)
        self._any_history = Bits(0, (1 << chain.stages) - 1)
        self._any_word = Bits(0, (1 << chain.channels) - 1)
        self._history = self._latched = Bits(0, 0)
        self._before = dict(self.level)
        self._open_since_clock = False
        self._histories = Recent[Bits](self.time, SDO_DELAY + self.answer)
        self._latches = Recent[tuple[Bits, int]](self.time, OUT_DELAY + self.answer)
        self._sensed = Recent[tuple[int, int]](self.time, ANSWER)

    def step(self) -> None:
        level = self.level
        if level != self._before:
            self._take_edges()
        if self._histories.follow(self._history):
            history, last = _any_of(self._histories.values), self._chain.stages - 1
            self.allow_bits("shift_o", self._word(history), TRUTH_TABLE)
            self.allow_range("sdo_o", history.must >> last, history.may >> last, TRUTH_TABLE)
        news = self._latches.follow((self._latched, level[OE]))
        if self._sensed.follow((level[TEMPERATURE], level[RESET])):
            temperatures, powered = zip(*self._sensed.values, strict=True)
            self.allow_range(
                "thermal_o", *self._heat.follow(temperatures, Bits.of(powered)), THERMAL
            )
            news = True
        if news:
            self._bound_outputs()

    def _bound_outputs(self) -> None:
        latches, oe_levels = zip(*self._latches.values, strict=True)
        latch, oe, hot = _any_of(latches), Bits.of(oe_levels), self._heat.hot
        self.allow_bits("latch_o", latch, TRUTH_TABLE)
        must = 0 if oe.may or hot.may else latch.must
        may = 0 if oe.must or hot.must else latch.may
        self.allow_bits("out_o", Bits(must, may), THERMAL if hot.must else TRUTH_TABLE)

    def _word(self, history: Bits) -> Bits:
        return Bits(*map(self._chain.word, history))

    def _take_edges(self) -> None:
        level, before = self.level, self._before
        self._before = dict(level)
        broken = set(self._timing.broken(self.time.now, level)) - {datasheet.OE_LOW.rule}
        if not level[RESET]:
            self._history = self._latched = Bits(0, 0)
            return
        history = self._history
        if level[CLK] > before[CLK]:
            history = Bits(*((bits << 1 | level[SDI]) & self._any_history.may for bits in history))
            self._open_since_clock = False
            if not before[RESET]:
                history = Bits(0, history.may)
        self._open_since_clock |= bool(level[LE])
        if broken - _BIT_RULES - _LATCH_RULES:
            history = self._any_history
        elif broken & _BIT_RULES:
            history = Bits(history.must & ~1, history.may | 1)
        self._history = history
        if level[LE]:
            self._latched = self._word(history)
        elif broken & _LATCH_RULES or (broken and self._open_since_clock):
            self._latched = self._any_word


ENVELOPE = Stp16cpc26Envelope
