"""Frames, RESETB and faults, in a conformance script."""

from collections.abc import Sequence
from dataclasses import astuple

from ledmodels import MS, NS, US, Change, Wave
from ledmodels.blocks.envelope.pump import STEPS_UP
from ledmodels.chip import ROOM_TEMPERATURE_C
from ledmodels.envelope import CURRENTS, Source, Span, typical
from ledmodels.sm8133b import datasheet
from ledmodels.sm8133b.datasheet import (
    FRAME_BITS,
    LDO,
    LDO_STRIKES,
    LED_GROUPS,
    RESET_MODES,
    Mode,
)
from ledmodels.sm8133b.envelope.outputs import (
    LDO_SECTION,
    RELEASE_C,
    SOFT_START,
    STARTING,
    THERMAL,
    TRIP_C,
)
from ledmodels.sm8133b.host import Timing
from ledmodels.trace import TEMPERATURE
from ledmodels.units import format_time
from ledtb.conformance.script import (
    A_LOOK,
    EVERY_PORT,
    Count,
    Quiet,
    Script,
    command,
    values_of,
)

LDO_ON, PUMP = "ldo_on_o", "pump_mode_o"
OVERCURRENT = typical(datasheet.LDO_OC_US * US)
RETRY = typical(datasheet.LDO_RETRY_US * US)
HYSTERESIS_C = typical(datasheet.TRIP_C - datasheet.RELEASE_C)
# DC Characteristics, T_POR.
POWER_ON_TIME = 100 * US
# The datasheet has no time for the pump. Any part has switched by this one.
SURELY_BOOSTED = 20 * MS

# After this a restart has held, and the next stop is not one in a row.
CLEAN_RUN = 50 * MS
# So that the next frame meets a design's clock at another phase.
DRIFT = 137 * NS

EASY = Timing()
BOOST = Source("Overview")
# T_SS has a typical figure and a maximum, but no minimum.
DARK_AT_FIRST = Source("the soft start lasts at least half its typical time", assumed=True)
ONE_SOFT_START = Source("only the first LED group to come on has a soft start", assumed=True)
TEST_MODES = Source("the test modes change nothing", assumed=True)
SPARE_BIT = Source("the System register stores its unused bit", assumed=True)
IN_HEAT = Source("heat stops the sinks and the LDO, and keeps the registers", assumed=True)
BRIEF_RESET = Source("a RESETB of 1 us resets", assumed=True)
FINAL_STOP = Source("only a reset ends the LDO's wait or its count", assumed=True)


def stops(trace: Sequence[Change]) -> int:
    return values_of(trace, LDO_ON)[1:].count(0)


def hysteresis(port: str, when_hot: bool) -> Count:
    def degrees(trace: Sequence[Change]) -> int:
        celsius, turns, hot = ROOM_TEMPERATURE_C, [], False
        for _, signal, value in trace:
            if signal == TEMPERATURE:
                celsius = value
            elif signal == port and (bool(value) == when_hot) != hot:
                hot = not hot
                turns.append(celsius)
        return turns[0] - turns[-1] if turns else 0

    # A design may act at a threshold or beyond it.
    allowed = Span(HYSTERESIS_C.least, HYSTERESIS_C.most + 2)
    return Count(port, "hysteresis in degrees", degrees, allowed, THERMAL)


class Sm8133bScript(Script):
    def power_on(self) -> None:
        self.timing = EASY
        self.assumes: Source | None = None
        """What `timing` rests on."""
        self._on = 0
        self.standing[STARTING] = DARK_AT_FIRST

    def start_up(self) -> Wave:
        """The datasheet advises against relying on the power-on reset."""
        return self._resetb(POWER_ON_TIME)

    def ending(self) -> Wave:
        return Wave.hold(SOFT_START.most + A_LOOK)

    @command
    def frame(self, word: int, bits: int = FRAME_BITS, look: bool = True) -> None:
        """With `look`, nothing follows until the frame must have shown, soft start and all."""
        text = f"frame {word:02X}H" if bits == FRAME_BITS else f"{bits}-bit frame {word:0{bits}b}"
        if self.timing != EASY:
            names = ("high", "low", "t_CS", "t_CH", "t_CR", "t_DS")
            times = map(format_time, astuple(self.timing))
            text += f" ({', '.join(map(' '.join, zip(names, times, strict=True)))})"
        if self.assumes:
            self.standing[EVERY_PORT] = self.assumes
        mode, data = divmod(word >> bits - FRAME_BITS, 16) if bits >= FRAME_BITS else (None, 0)
        if mode is not None and mode not in list(Mode):
            self.standing[EVERY_PORT] = TEST_MODES
        if mode == Mode.SYSTEM and data & 1:
            self.standing["system_o"] = SPARE_BIT
        on = data if mode == Mode.LED_ON else 0 if mode in RESET_MODES else self._on
        starts, was_lit, self._on = on & ~self._on, self._on & LED_GROUPS, on
        starting = {LDO_ON: ONE_SOFT_START} if starts & LDO else {}
        starting |= {CURRENTS: ONE_SOFT_START} if starts and was_lit else {}
        wave = self.timing.frame(word, bits)
        # A start that is assumed to take no time is waited for, or what follows would rest on it.
        if starting or (starts and look):
            wave += Wave.hold(SOFT_START.most + A_LOOK)
        self.play(text, wave, dict(starting.items()), timed_by=STARTING.text if starts else "")
        if look:
            self.play("", Wave.hold(A_LOOK + DRIFT))

    def write(self, mode: int, data: int, look: bool = True) -> None:
        self.frame(mode << 4 | data, look=look)

    @command
    def clock_without_en(self, word: int) -> None:
        changes = (change for change in EASY.frame(word).changes if change.signal != "en_i")
        wave = Wave(tuple(changes), EASY.frame(word).duration + A_LOOK)
        self.play(f"{word:02X}H on SCK and SDA, with EN low", wave)

    @command
    def resetb(self, low: int = A_LOOK) -> None:
        if low < A_LOOK:
            self.standing[EVERY_PORT] = BRIEF_RESET
        self._on = 0
        self.play(f"RESETB low for {format_time(low)}", self._resetb(low))

    @command
    def frame_in_reset(self, word: int) -> None:
        self._on = 0
        wave = Wave.hold(A_LOOK, resetb_i=0) + EASY.frame(word) + self._resetb(A_LOOK)
        self.play(f"frame {word:02X}H while RESETB is low", wave)

    @command
    def power_on_reset(self) -> None:
        self._on = 0
        self.play("power-on reset", self.reset_pulse + Wave.hold(POWER_ON_TIME))

    @command
    def wait(self, duration: int) -> None:
        self.play(f"wait for {format_time(duration)}", Wave.hold(duration))

    @command
    def warm(self, celsius: int) -> None:
        """The sinks hang on VOUT, which the datasheet says stops and starts again."""
        in_heat = dict.fromkeys((LDO_ON, PUMP, "standby_o"), IN_HEAT)
        wave = Wave.hold(SOFT_START.most + A_LOOK, temp_c_i=celsius)
        self.play(f"the die at {celsius} C", wave, {EVERY_PORT: IN_HEAT})
        self.play("", Wave.hold(A_LOOK), dict(in_heat.items()) if celsius > RELEASE_C.least else {})

    @command
    def sweep_temperature(self) -> None:
        self._light_one()
        up = range(TRIP_C.least - 1, TRIP_C.most + 1)
        down = range(TRIP_C.most, RELEASE_C.least - 1, -1)
        wave = Wave.join(Wave.hold(A_LOOK, temp_c_i=celsius) for celsius in up)
        wave += Wave.join(Wave.hold(SOFT_START.most + A_LOOK, temp_c_i=c) for c in down)
        counts = [hysteresis("thermal_o", True), hysteresis(CURRENTS, False)]
        self.play("the die heats and cools, a degree at a time", wave, {}, counts)

    @command
    def drop_out(self, channel: int, duration: int) -> None:
        self.standing[CURRENTS] = STEPS_UP
        wave = Wave.hold(duration, dropout_i=1 << channel - 1)
        self.play(f"dropout on DIN{channel} for {format_time(duration)}", wave)
        self.play("", Wave.hold(A_LOOK), {PUMP: BOOST} if duration >= SURELY_BOOSTED else {})
        self.play("", Wave.hold(A_LOOK, dropout_i=0))

    @command
    def overload(self, duration: int) -> None:
        wave = Wave.hold(duration, ldo_oc_i=1) + Wave.hold(A_LOOK, ldo_oc_i=0)
        self.play(f"LDO overcurrent for {format_time(duration)}", wave)

    @command
    def await_restart(self) -> None:
        wave, until = Wave.hold(RETRY.most + CLEAN_RUN), Quiet(LDO_ON, CLEAN_RUN)
        self.play(f"wait until the LDO has run for {format_time(CLEAN_RUN)}", wave, until=until)

    @command
    def overload_for_good(self) -> None:
        """Ends once the LDO has been off for longer than any part waits."""
        if not self._on & LDO:
            self.write(Mode.LED_ON, self._on | LDO)
        cycle = OVERCURRENT.most + RETRY.most + A_LOOK
        twelve = Span(LDO_STRIKES, LDO_STRIKES)
        count = Count(LDO_ON, "times that it stops", stops, twelve, LDO_SECTION)
        wave = Wave.hold((LDO_STRIKES + 1) * cycle, ldo_oc_i=1)
        self.play("LDO overcurrent that lasts", wave, {}, [count], Quiet(LDO_ON, cycle))
        self.play("the overcurrent ends", Wave.hold(A_LOOK, ldo_oc_i=0))
        still_off = Count(LDO_ON, "restarts", restarts, Span(0, 0), LDO_SECTION)
        off_and_on = EASY.frame(Mode.LED_ON << 4) + EASY.frame(Mode.LED_ON << 4 | LDO)
        self._on = LDO
        self.play("frames 50H and 51H", off_and_on + self.ending(), {}, [still_off])

    def _light_one(self) -> None:
        self.write(Mode.A_DIMMING, 9)
        self.write(Mode.LED_ON, datasheet.A_GROUP)

    def _resetb(self, low: int) -> Wave:
        return Wave.hold(low, resetb_i=0) + Wave.hold(POWER_ON_TIME, resetb_i=1)


def restarts(trace: Sequence[Change]) -> int:
    return values_of(trace, LDO_ON).count(1)
