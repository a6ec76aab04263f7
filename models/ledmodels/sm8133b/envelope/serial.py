"""What parts may make of EN, SCK, SDA and RESETB."""

from ledmodels.envelope.registers import Effect, Heard, surely
from ledmodels.envelope.stepwise import StepwiseEnvelope
from ledmodels.envelope.timing import TimingWatch
from ledmodels.envelope.unsure import Spell
from ledmodels.sm8133b.datasheet import FRAME_BITS, RESET_MODES, T_CR, Mode
from ledmodels.trace import RESET

# Control Data.
REGISTERS = {
    Mode.GROUPING: "grouping_o",
    Mode.A_DIMMING: "a_dimming_o",
    Mode.B_DIMMING: "b_dimming_o",
    Mode.DIN7_DIMMING: "din7_dimming_o",
    Mode.LED_ON: "led_on_o",
    Mode.SYSTEM: "system_o",
}
CLEARED = dict.fromkeys(REGISTERS.values(), 0)
DIMMING = {REGISTERS[mode] for mode in (Mode.A_DIMMING, Mode.B_DIMMING, Mode.DIN7_DIMMING)}
# Assumed, as RESETB has no shortest pulse: every part sees the longest minimum of the other pins.
T_RESET = T_CR


def decode(word: int) -> dict[str, int]:
    mode, data = divmod(word, 16)
    if mode in RESET_MODES:
        return CLEARED
    return {REGISTERS[Mode(mode)]: data} if mode in REGISTERS else {}


RESETS = Effect.of([CLEARED])
IGNORED = Effect.of([{}])
ANYTHING = Effect.of(map(decode, range(1 << FRAME_BITS)))


class Listener:
    """A frame may act as EN falls, and must once EN has been low for t_CR.

    One that broke a timing limit may have been read as any frame, or as none.
    """

    def __init__(self, envelope: StepwiseEnvelope) -> None:
        self._time, self._level = envelope.time, envelope.level
        self._timing = TimingWatch(envelope.chip, self._level)
        self._en_low, self._resetb_low, self._in_reset = (Spell(self._time) for _ in range(3))
        self._en, self._sck = self._level["en_i"], self._level["sck_i"]
        self._reset()

    def _reset(self) -> None:
        began = self._in_reset.follow(True).since
        self._heard = Heard(surely(CLEARED), current_written=began, reset=began)
        self._word = self._bits = 0
        self._resetting = False
        self._ending = False
        """EN has fallen, and not every part has acted on that yet."""
        # Nothing says what a part makes of a frame that was open when its reset ended.
        self._garbled = bool(self._en)

    def listen(self) -> Heard:
        level = self._level
        self._garbled |= bool(self._timing.broken(self._time.now, level))
        self._en_low.follow(not level["en_i"])
        self._take_edges(level["en_i"], level["sck_i"])
        if self._resetb_low.follow(not level["resetb_i"]).lasted(T_RESET) or not level[RESET]:
            self._reset()
            return self._perhaps(RESETS)
        self._in_reset.follow(False)
        if not level["resetb_i"]:
            self._garbled |= bool(self._en or self._ending)
        elif self._resetting:
            self._heard = self._perhaps(RESETS).undecided()
        self._resetting = not level["resetb_i"]
        if self._ending and self._en_low.lasted(T_CR):
            self._act(self._effect())
        if self._ending:
            return self._perhaps(self._effect())
        return self._heard if level["resetb_i"] else self._perhaps(RESETS)

    def _take_edges(self, en: int, sck: int) -> None:
        if en > self._en and self._ending:
            self._heard = self._perhaps(self._effect()).undecided()
            self._garbled = True
        if en != self._en:
            self._ending = not en
        if en and sck > self._sck and self._bits < FRAME_BITS:
            self._word, self._bits = self._word << 1 | self._level["sda_i"], self._bits + 1
        self._en, self._sck = en, sck

    def _effect(self) -> Effect:
        if self._garbled:
            return ANYTHING
        return Effect.of([decode(self._word)]) if self._bits == FRAME_BITS else IGNORED

    def _perhaps(self, effect: Effect) -> Heard:
        acted = effect.on(self._heard.registers)
        return self._heard._replace(instead=acted, writing=frozenset(effect.written))

    def _act(self, effect: Effect) -> None:
        heard, fell = self._heard, self._en_low.since
        self._heard = Heard(
            effect.on(heard.registers),
            current_written=fell if effect.certain & DIMMING else heard.current_written,
            reset=fell if effect == RESETS else heard.reset,
        )
        self._word = self._bits = 0
        self._ending = self._garbled = False
