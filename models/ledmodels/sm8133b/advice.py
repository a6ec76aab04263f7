"""Why an SM8133B stays dark, flickers, or keeps its brightness."""

from functools import cache, lru_cache

from ledmodels.advice.restarts import Restarts
from ledmodels.advice.serial import SerialAdviser
from ledmodels.sm8133b.datasheet import (
    B_GROUP,
    DIMMING,
    EN,
    FRAME_BITS,
    GROUP_NAMES,
    LED_GROUPS,
    RESET_MODES,
    RESETB,
    SCK,
    SDA,
    SOFT_START_MAX_US,
    T_DH,
    Mode,
)
from ledmodels.sm8133b.registers import PORTS, Registers
from ledmodels.units import US, format_time

SOFT_START_MAX = SOFT_START_MAX_US * US
MODES = {int(mode): mode for mode in Mode}
# So many dimming values are a fade, whose group may well have been turned on before the trace.
FADE_STEPS = 3
# EN has stayed high if it outlasts the last clock by so many periods.
STAYED = 16


@cache
def _reversed(word: int) -> int:
    return int(f"{word:0{FRAME_BITS}b}"[::-1], 2)


@lru_cache
def _give_light(*registers: int) -> bool:
    """A host whose LEDs stay dark has this asked after every frame."""
    return any(Registers(dict(zip(PORTS, registers, strict=True))).wanted_ua())


class Sm8133bAdviser(SerialAdviser):
    # As the chip takes them: a clock edge meets the new levels of the others.
    labels = {RESETB: "RESETB", SDA: "SDA", EN: "EN", SCK: "SCK"}
    clock, data = SCK, SDA
    race = T_DH
    sightings = (
        *("clock_phase", "close_edges", "pins_swapped", "en_inverted", "bit_order"),
        *("frame_length", "held_in_reset", "soft_start_cut", "refresh_restarts"),
    )
    absences = ("en_stays_high", "dimming_missing", "led_on_missing", "empty_group")
    refusals = ("reserved_mode",)

    def begin(self) -> None:
        super().begin()
        self._word = self._frames = self._clocks_while_low = self._first_low_clock = 0
        self._spare_ones = False
        self._longest_enable = 0
        self._whole = not self.level[EN]
        self._first_reserved: tuple[int, int] | None = None
        self._sense_reversed = True
        self._restarts = Restarts()
        self._reset_at: int | None = None
        """A reset that put the LEDs out, until they are turned on again."""
        self._registers = Registers()
        self._written: dict[Mode, int] = {}
        """When each register was last written, since the last reset."""
        self._ever_on = 0
        self._dimming_words: set[int] = set()
        self._lit_at = 0
        self._reset_seen = self._garbled = self._ever_lit = False

    def at_rest(self) -> str:
        return "the chip gets no frame, and the LEDs stay dark, or as they were"

    def edge(self, t: int, port: str, level: int) -> None:
        if port == RESETB:
            self._reset(t)
            self._whole &= not self.level[EN]
        elif port == EN:
            if not level:
                enabled = t - self.last_edge.get(EN, self.start)
                self._longest_enable = max(self._longest_enable, enabled)
                self._frame_ended(t)
            self._word, self._spare_ones, self._whole = 0, False, True
        elif port == SDA:
            # The first bit may be set up before EN rises.
            if self.level[EN] or not self.level[SCK]:
                self.data_edge(t, level if self.level[EN] else 0)
        elif self.level[EN]:
            if level and self.clocks < FRAME_BITS:
                self._word = self._word << 1 | self.level[SDA]
            elif level:
                self._spare_ones |= bool(self.level[SDA])
            self.clock_edge(t, level)
        elif level:
            self._first_low_clock = self._first_low_clock if self._clocks_while_low else t
            self._clocks_while_low += 1

    def conclude(self, t: int) -> None:
        if self._conclude_wiring(t):
            return
        if self._restarts.found:
            began, often = self._restarts.found
            text = (
                f"the chip is reset and sent the same setting again, {often}: the LEDs go dark "
                "for a soft start each time, which shows as flicker. Reset only after power-up"
            )
            self.note(began, "refresh_restarts", text)
        if self.noted("clock_phase"):
            return
        if self._first_reserved and self._sense_reversed:
            began, word = self._first_reserved
            text = (
                f"{word:02X}H is no command, but every frame is one if read backwards "
                f"({_reversed(word):02X}H): send the most significant bit first"
            )
            self.note(began, "bit_order", text)
        elif not self._garbled and not self.level[EN]:
            self._conclude_registers()

    def _conclude_wiring(self, t: int) -> bool:
        """Returns whether the pins are so wrong that their frames mean nothing."""
        clocked = self.all_clocks + self._clocks_while_low >= FRAME_BITS
        if self.stays(RESETB, 0):
            self.withdraw("held_in_reset")
            self.stuck(RESETB, "the chip is held in reset, so the LEDs stay dark. Take it high")
            # The next fault would show as soon as this one is mended.
            self.conclude_port(FRAME_BITS)
        elif self.stays(EN, 0) and clocked:
            self.stuck(EN, "the chip ignores SCK, so the LEDs stay dark. EN is active high")
        elif SCK not in self.last_edge and EN in self.last_edge:
            self.stuck(SCK, "no frame has any bits, so the LEDs stay dark. Check its pin")
        elif clocked and not self.all_clocks:
            cause = "EN is active high, unlike most chip selects, and looks inverted"
            if not self.level[EN] and t - self.last_edge[EN] > self._longest_enable:
                cause = "EN is pulsed like a latch, but must be high around all 8 clocks"
            text = (
                "SCK runs only while EN is low, so the chip takes no frame and the LEDs stay "
                f"dark: {cause}"
            )
            self.note(self._first_low_clock, "en_inverted", text)
        elif self.conclude_port(FRAME_BITS):
            pass
        elif SDA not in self.last_edge and self._frames > 1 - self.level[SDA]:
            frame = "FFH, a test mode" if self.level[SDA] else "00H, a reset"
            self.stuck(SDA, f"every frame is {frame}, so the LEDs stay dark. Check its pin")
        elif self.clocks >= FRAME_BITS and t - (self.last_rise or 0) > STAYED * self.period:
            text = (
                f"EN stays high after {self.clocks} clocks, and a frame acts only when EN falls: "
                f"take EN low after every {FRAME_BITS} bits"
            )
            self.note(self.last_edge.get(EN, self.start), "en_stays_high", text)
        else:
            return False
        return True

    def _conclude_registers(self) -> None:
        registers, written = self._registers, self._written
        since = "since the reset" if self._reset_seen else "in the trace"
        for group, mode in DIMMING.items():
            name, is_on = GROUP_NAMES[group], registers[Mode.LED_ON] & group
            if is_on and mode not in written and not any(registers.wanted_ua()):
                text = (
                    f"{name} is turned on, but its dimming is not written {since}, and is 0/15 "
                    f"from reset, so the LEDs stay dark: send {mode:X}1H to {mode:X}FH first"
                )
                self.note(written[Mode.LED_ON], "dimming_missing", text)
                return
            if is_on and not (registers[mode] or self._ever_lit):
                text = (
                    f"{name} is turned on with its dimming at 0/15, which is 0 mA, so the LEDs "
                    f"stay dark: {mode:X}FH is the brightest"
                )
                self.note(written[Mode.LED_ON], "dimming_missing", text)
                return
            if not registers[mode]:
                continue
            fading = len(self._dimming_words) >= FADE_STEPS and not self._reset_seen
            if not (self._ever_on & LED_GROUPS or fading):
                text = (
                    f"{name} is given a dimming value, but no group is turned on {since}, so the "
                    f"LEDs stay dark: send {Mode.LED_ON:X}{group:X}H"
                )
                self.note(written[mode], "led_on_missing", text)
                return
            if group == B_GROUP and is_on and Mode.GROUPING not in written:
                text = (
                    f"B group is turned on, but no grouping is written {since}: every LED is in A "
                    "group from reset, so B's dimming changes nothing. Send 1xH to move LEDs to B"
                )
                self.note(written[Mode.LED_ON], "empty_group", text)

    def _frame_ended(self, t: int) -> None:
        if self.clocks < FRAME_BITS or not self._whole:
            self._garbled |= bool(self.clocks)
        else:
            self._judge_frame(t, self.clocks, self._word, self._spare_ones, self.level[RESETB])
        self.frame_ended()

    def _judge_frame(self, t: int, clocks: int, word: int, spare_ones: bool, awake: int) -> None:
        if not awake:
            text = f"{word:02X}H is sent while RESETB is low, and is lost: take RESETB high first"
            self.note(t, "held_in_reset", text)
            self._garbled = True
            return
        self._frames += 1
        self._judge_length(t, clocks, word, spare_ones)
        mode, data = divmod(word, 16)
        self._sense_reversed = self._sense_reversed and _reversed(word) >> 4 in MODES
        self._restarts.command(word + 1)
        if mode in RESET_MODES:
            self._reset(t)
        elif mode in MODES:
            self._write(t, MODES[mode], data)
        else:
            self._first_reserved, self._garbled = self._first_reserved or (t, word), True

    def _judge_length(self, t: int, clocks: int, word: int, spare_ones: bool) -> None:
        """Whole bytes of zeros after a command lose nothing."""
        if spare_ones or clocks % FRAME_BITS:
            cause = "check the loop's count, and SCK for ringing or a stray edge"
            if not clocks % FRAME_BITS:
                cause = "send bytes, not words, and take EN low after each"
            text = (
                f"a frame has {clocks} clocks, and only the first {FRAME_BITS} count "
                f"({word:02X}H): {cause}"
            )
            self.note(t, "frame_length", text)
            self._garbled = True

    def _reset(self, t: int) -> None:
        if self._registers.any_led_on:
            self._reset_at = t
            self._judge_time_on(t, "reset", "send no reset (0xH, ExH or RESETB) after a setting")
        self._registers, self._written = Registers(), {}
        self._ever_on, self._reset_seen = 0, True

    def _write(self, t: int, mode: Mode, data: int) -> None:
        was_on = self._registers.any_led_on
        self._registers[mode], self._written[mode] = data, t
        if mode in DIMMING.values():
            self._dimming_words.add(mode << 4 | data)
        self._ever_on |= self._registers[Mode.LED_ON]
        is_on = self._registers.any_led_on
        if is_on > was_on:
            self._lit_at = t
            self._restarts.restart(
                t, t - (self.start if self._reset_at is None else self._reset_at)
            )
            self._reset_at = None
        elif was_on > is_on:
            self._judge_time_on(t, "turned off", "dim with the dimming registers, not by switching")
        if is_on and not self._ever_lit:
            self._ever_lit = _give_light(*self._registers.values())

    def _judge_time_on(self, t: int, how: str, remedy: str) -> None:
        on = t - self._lit_at
        if on + self.blur < SOFT_START_MAX:
            text = (
                f"the LEDs are {how} {format_time(on)} after they were turned on, within a soft "
                f"start of up to {format_time(SOFT_START_MAX)}, so they may never light: {remedy}"
            )
            self.note(self._lit_at, "soft_start_cut", text, on, SOFT_START_MAX)


ADVICE = Sm8133bAdviser
