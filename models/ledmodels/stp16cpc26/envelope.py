"""What any STP16CPC26, or chain of them, may show, from its datasheet."""

from collections.abc import Iterable

from ledmodels.envelope.bound import ANSWER, Source, Span, typical
from ledmodels.envelope.heat import Heat
from ledmodels.envelope.stepwise import StepwiseEnvelope
from ledmodels.envelope.timing import TimingWatch
from ledmodels.envelope.unsure import Bits, Recent, Timeline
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

# `Bits` as a plain tuple: one is made at every clock, and a named one takes ten times as long.
_Word = tuple[int, int]


def _any_of(words: Iterable[_Word]) -> _Word:
    must, may = -1, 0
    for word_must, word_may in words:
        must, may = must & word_must, may | word_may
    return must, may


class Stp16cpc26Envelope(StepwiseEnvelope):
    """A broken limit leaves open the bits that it bears on, until they are shifted out."""

    def power_on(self) -> None:
        self._chain = chain = Chain(self.chip)
        self._timing = TimingWatch(self.chip, self.level)
        self._heat = Heat(self, Span(TRIP_C, TRIP_C), RELEASE_C, THERMAL)
        self._every_stage = (1 << chain.stages) - 1
        self._history: _Word = 0, 0
        self._latched: _Word = 0, 0
        self._before = dict(self.level)
        self._open_since_clock = False
        self._histories = Recent[_Word](self.time, SDO_DELAY + self.answer)
        # What lies behind the latch changes once a frame, so it has a time of its own.
        self._output_time = Timeline()
        self._output_causes: object = None
        self._latches = Recent[tuple[_Word, int]](self._output_time, OUT_DELAY + self.answer)
        self._sensed = Recent[tuple[int, int]](self._output_time, ANSWER)

    def step(self) -> None:
        level, time = self.level, self.time
        if level != self._before:
            self._take_edges()
        if self._histories.follow(self._history):
            must, may = _any_of(self._histories.values)
            word, last = self._chain.word, self._chain.stages - 1
            self.allow_bits("shift_o", (word(must), word(may)), TRUTH_TABLE)
            self.allow_range("sdo_o", must >> last, may >> last, TRUTH_TABLE)
        causes = self._latched, level[OE], level[TEMPERATURE], level[RESET]
        if causes != self._output_causes or time.now >= self._output_time.alarm:
            self._output_causes = causes
            self._output_time.move(time.now)
            self._follow_outputs()
        time.reached(self._output_time.alarm)

    def _follow_outputs(self) -> None:
        level = self.level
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
        (must, may), oe, hot = _any_of(latches), Bits.of(oe_levels), self._heat.hot
        self.allow_bits("latch_o", (must, may), TRUTH_TABLE)
        lit = 0 if oe.may or hot.may else must, 0 if oe.must or hot.must else may
        self.allow_bits("out_o", lit, THERMAL if hot.must else TRUTH_TABLE)

    def _take_edges(self) -> None:
        level, before = self.level, self._before
        self._before = level.copy()
        broken = self._timing.broken(self.time.now, level)
        if not level[RESET]:
            self._history = self._latched = 0, 0
            return
        if level[CLK] > before[CLK]:
            (must, may), bit = self._history, level[SDI]
            must = (must << 1 | bit) & self._every_stage if before[RESET] else 0
            self._history = must, (may << 1 | bit) & self._every_stage
            self._open_since_clock = False
        if broken:
            self._open_what_they_bear_on(set(broken) - {datasheet.OE_LOW.rule})
        if level[LE]:
            must, may = self._history
            self._latched = self._chain.word(must), self._chain.word(may)
            self._open_since_clock = True

    def _open_what_they_bear_on(self, broken: set[str]) -> None:
        if broken - _BIT_RULES - _LATCH_RULES:
            self._history = 0, self._every_stage
        elif broken & _BIT_RULES:
            must, may = self._history
            self._history = must & ~1, may | 1
        if broken & _LATCH_RULES or (broken and self._open_since_clock):
            self._latched = 0, (1 << self._chain.channels) - 1


ENVELOPE = Stp16cpc26Envelope
