"""What `ledbench conform sm8133b` tests."""

from dataclasses import replace

from ledmodels import MS, US
from ledmodels.blocks.envelope.pump import STEPS_UP
from ledmodels.envelope import CURRENTS, Source
from ledmodels.sm8133b import Sm8133b, datasheet
from ledmodels.sm8133b.datasheet import (
    A_GROUP,
    DIMMING,
    FLASH,
    FRAME_BITS,
    LDO,
    LED_GROUPS,
    RESET_MODES,
    T_CH,
    T_CR,
    T_CS,
    T_DH,
    T_DS,
    T_SCK,
    T_WH,
    T_WL,
    Mode,
)
from ledmodels.sm8133b.envelope.outputs import (
    LDO_SECTION,
    RELEASE_C,
    THERMAL,
    TRIP_C,
    UNUSED_SINK,
)
from ledmodels.sm8133b.envelope.serial import REGISTERS, T_RESET
from ledmodels.sm8133b.host import Timing
from ledtb.blocks.traffic import spread
from ledtb.conformance.script import A_LOOK, EVERY_PORT
from ledtb.conformance.suite import RANDOM, Suite, checks
from ledtb.sm8133b.script import (
    BOOST,
    BRIEF_RESET,
    EASY,
    FINAL_STOP,
    LDO_ON,
    OVERCURRENT,
    PUMP,
    SURELY_BOOSTED,
    TEST_MODES,
    Sm8133bScript,
)

SERIAL = "Serial Interface"
LIGHT = (CURRENTS, *(REGISTERS[mode] for mode in DIMMING.values()))
ANY_REGISTER = (CURRENTS, *REGISTERS.values())
HEAT = (CURRENTS, "thermal_o")

HOLD_FROM_RISE = Source("t_CH runs from SCK's last rising edge", assumed=True)
RANDOM_FRAMES = 150


def _set_every_register(chip: Sm8133bScript, on: int = LED_GROUPS | LDO) -> None:
    """Within the chip's 200 mA."""
    for word in (0x15, 0x29, 0x36, 0x43, 0x6E):
        chip.frame(word)
    chip.write(Mode.LED_ON, on)


def _show_every_register(chip: Sm8133bScript) -> None:
    """In the currents too, one after the other."""
    chip.write(Mode.LED_ON, LED_GROUPS)
    for mode in DIMMING.values():
        chip.write(mode, mode + 1)


def _some_frames(chip: Sm8133bScript) -> None:
    for word in (0x2A, 0x35, 0x45, 0x25, 0x3A, 0x4A):
        chip.frame(word, look=word >= 0x40)


@checks("LED drive current")
def current_table(chip: Sm8133bScript) -> None:
    """Every dimming value of each group, at both of its maximum currents."""
    chip.write(Mode.GROUPING, 0b0011)
    for group, mode in DIMMING.items():
        chip.write(Mode.LED_ON, group)
        for system in (0, group):
            chip.write(Mode.SYSTEM, system)
            for value in (*range(1, 16), 0):
                chip.write(mode, value)


@checks('Control Data, mode data "1H"', shows=(CURRENTS, REGISTERS[Mode.GROUPING]))
def grouping(chip: Sm8133bScript) -> None:
    """Every grouping of LED3 to LED6."""
    _set_every_register(chip)
    for data in range(16):
        chip.write(Mode.GROUPING, data)


@checks('Control Data, mode data "6H"', shows=(CURRENTS, REGISTERS[Mode.SYSTEM]))
def maximum_currents(chip: Sm8133bScript) -> None:
    """Every value of the System register."""
    _set_every_register(chip)
    for data in (*range(0, 16, 2), *range(1, 16, 2)):
        chip.write(Mode.SYSTEM, data)


@checks('Control Data, mode data "5H"', shows=(CURRENTS, REGISTERS[Mode.LED_ON], LDO_ON))
def on_and_off(chip: Sm8133bScript) -> None:
    """Every value of the LED ON register. Standby keeps the other registers, and takes writes."""
    _set_every_register(chip)
    for data in (*range(16), 0):
        chip.write(Mode.LED_ON, data)
    chip.write(Mode.B_DIMMING, 12)
    chip.write(Mode.LED_ON, LED_GROUPS)


@checks("Startup Sequence")
def any_order(chip: Sm8133bScript) -> None:
    """A group may be turned on first, and dimmed during its soft start or after it."""
    chip.write(Mode.LED_ON, LED_GROUPS, look=False)
    chip.write(Mode.A_DIMMING, 7)
    chip.wait(3 * MS)
    for word in (0x44, 0x32, 0x1C, 0x68):
        chip.frame(word)


@checks('Control Data, mode data "0H" and "EH"', shows=ANY_REGISTER)
def reset_frames(chip: Sm8133bScript) -> None:
    """0H and EH clear every register, whatever their data."""
    for mode in RESET_MODES:
        for data in (0, 15, chip.rng.randint(1, 14)):
            _set_every_register(chip)
            chip.write(mode, data)
            _show_every_register(chip)


@checks("RESETB Input", shows=ANY_REGISTER)
def resetb(chip: Sm8133bScript) -> None:
    """RESETB low clears every register, and no frame is taken while it lasts."""
    _set_every_register(chip)
    chip.resetb()
    _show_every_register(chip)
    chip.frame_in_reset(0x2F)
    _show_every_register(chip)


@checks("Startup Sequence", shows=ANY_REGISTER)
def power_on_reset(chip: Sm8133bScript) -> None:
    """The power-on reset clears every register."""
    _set_every_register(chip)
    chip.power_on_reset()
    _show_every_register(chip)


@checks(SERIAL)
def short_frames(chip: Sm8133bScript) -> None:
    """Fewer than 8 bits are ignored, and leave nothing over for the next frame."""
    _set_every_register(chip)
    for bits in range(FRAME_BITS):
        for word in (0x2F >> FRAME_BITS - bits, 0x2F % (1 << bits), 0):
            # Its last bits, left in a shift register, would make a frame of the short one.
            chip.write(Mode.A_DIMMING, 2 * (bits % 7) + 2, look=False)
            chip.frame(word, bits)


@checks(SERIAL)
def long_frames(chip: Sm8133bScript) -> None:
    """Only the first 8 bits are read, however many follow."""
    _set_every_register(chip)
    for n, extra in enumerate((1, 7, 8, 9, 16, 24, 32, 56, 64, 256)):
        word = (list(DIMMING.values())[n % 3] << 4 | n + 1) << extra
        chip.frame(word | 0x4F3F2F % (1 << extra), FRAME_BITS + extra)


@checks(SERIAL)
def acts_as_en_falls(chip: Sm8133bScript) -> None:
    """A frame does nothing until EN falls, however slow it is, and SCK nothing while EN is low."""
    _set_every_register(chip)
    chip.clock_without_en(0x21)
    chip.frame(0, bits=0)
    chip.timing = replace(EASY, en_hold=4 * A_LOOK)
    _some_frames(chip)
    chip.timing = Timing(*[MS // 2] * 6)
    chip.frame(0x27)


@checks("AC Characteristics")
def shortest_times(chip: Sm8133bScript) -> None:
    """Each time at its minimum, in frames that come back to back."""
    _set_every_register(chip)
    for high in (T_WH, T_SCK - T_WL) * 2:
        for data_setup in (T_DS, T_SCK - T_DH):
            chip.timing = Timing(high, T_SCK - high, T_CS, high + T_CH, T_CR, data_setup)
            _some_frames(chip)


@checks(THERMAL, shows=HEAT)
def thermal_shutdown(chip: Sm8133bScript) -> None:
    """The sinks go dark at about 180 C, and come back at about 160 C."""
    _set_every_register(chip)
    for celsius in (-30, TRIP_C.least - 1, TRIP_C.most, RELEASE_C.least, 255, 25):
        chip.warm(celsius)


@checks(THERMAL, shows=HEAT)
def thermal_hysteresis(chip: Sm8133bScript) -> None:
    """It is about 20 C."""
    chip.sweep_temperature()


@checks(BOOST, shows=(PUMP,))
def boost(chip: Sm8133bScript) -> None:
    """The pump is in x1.0 until an LED needs x1.5, be it a backlight LED or the flash."""
    for channel in (chip.rng.randint(1, 6), FLASH):
        _set_every_register(chip)
        chip.standing[PUMP] = BOOST
        chip.wait(A_LOOK)
        del chip.standing[PUMP]
        chip.drop_out(channel, SURELY_BOOSTED)
        chip.resetb()


@checks(LDO_SECTION, shows=(LDO_ON,))
def ldo_overcurrent(chip: Sm8133bScript) -> None:
    """About 200 us of unbroken overcurrent stops the LDO, and only the LDO, until a reset."""
    _set_every_register(chip)
    for _ in range(4):
        chip.overload(OVERCURRENT.least - 2 * A_LOOK)
    chip.overload(OVERCURRENT.most + A_LOOK)
    chip.wait(5 * MS)
    chip.write(Mode.RESET, 0)
    chip.write(Mode.LED_ON, LDO)


@checks(LDO_SECTION, shows=(LDO_ON,))
def ldo_retries(chip: Sm8133bScript) -> None:
    """It restarts after about 1.4 s. The twelfth stop in a row lasts until reset mode."""
    chip.write(Mode.LED_ON, LDO)
    chip.overload(OVERCURRENT.most + A_LOOK)
    chip.await_restart()
    chip.overload_for_good()
    chip.write(Mode.RESET_E, 0)
    chip.write(Mode.LED_ON, LDO)


@checks(RANDOM, shows=ANY_REGISTER)
def random_traffic(chip: Sm8133bScript) -> None:
    """Seeded frames of any length at any legal pace, with resets between them."""
    rng = chip.rng
    for _ in range(RANDOM_FRAMES):
        high = spread(rng, T_WH, 4 * US)
        low = spread(rng, max(T_WL, T_SCK - high), 4 * US)
        en_setup, hold, recovery = (spread(rng, least, 4 * US) for least in (T_CS, T_CH, T_CR))
        setup = rng.randint(T_DS, high + low - T_DH)
        chip.timing = Timing(high, low, en_setup, high + hold, recovery, setup)
        mode = rng.choice(RESET_MODES if rng.random() < 0.03 else list(REGISTERS))
        word = mode << 4 | rng.randrange(0, 16, 2 if mode == Mode.SYSTEM else 1)
        bits = FRAME_BITS if rng.random() < 0.8 else rng.randint(1, 20)
        word = (word << 20 | rng.getrandbits(20)) >> FRAME_BITS + 20 - bits
        chip.frame(word, bits, look=rng.random() < 0.7)
        if rng.random() < 0.02:
            chip.resetb()


@checks(TEST_MODES, shows=ANY_REGISTER)
def reserved_modes(chip: Sm8133bScript) -> None:
    """Modes 7H to DH and FH change nothing."""
    _set_every_register(chip)
    for mode in sorted(set(range(16)) - set(Mode)):
        chip.write(mode, chip.rng.randrange(16))
    _show_every_register(chip)


@checks(HOLD_FROM_RISE)
def early_end_of_frame(chip: Sm8133bScript) -> None:
    """EN falls 800 ns after SCK's last rise."""
    _set_every_register(chip)
    chip.timing, chip.assumes = replace(EASY, en_hold=T_CH), HOLD_FROM_RISE
    _some_frames(chip)


@checks(BRIEF_RESET, shows=ANY_REGISTER)
def brief_resetb(chip: Sm8133bScript) -> None:
    """The datasheet gives RESETB no shortest pulse."""
    _set_every_register(chip)
    chip.resetb(T_RESET)


@checks(UNUSED_SINK, shows=(CURRENTS,), boards={"": {"unused_i": 0b1001010}})
def unused_sinks(chip: Sm8133bScript) -> None:
    """A sink that is tied to ground draws nothing."""
    _set_every_register(chip)


@checks(STEPS_UP, shows=(PUMP,))
def pump_steps(chip: Sm8133bScript) -> None:
    """The pump switches within 1 ms for any sink in use, and falls back at a new current."""
    _set_every_register(chip)
    for channel in range(1, datasheet.FLASH + 1):
        chip.drop_out(channel, MS + A_LOOK)
        chip.write(Mode.A_DIMMING, channel)


@checks(FINAL_STOP, shows=(LDO_ON,))
def ldo_wait(chip: Sm8133bScript) -> None:
    """The wait goes on if the LDO is turned off and on. RESETB ends it."""
    chip.standing[EVERY_PORT] = FINAL_STOP
    chip.write(Mode.LED_ON, LDO)
    chip.overload(OVERCURRENT.most + A_LOOK)
    for data in (A_GROUP, LDO):
        chip.write(Mode.LED_ON, data)
    chip.resetb()
    chip.write(Mode.LED_ON, LDO)


SUITE = Suite(
    Sm8133b,
    Sm8133bScript,
    {
        CURRENTS: FLASH * 18,
        **dict.fromkeys(REGISTERS.values(), 4),
        **{LDO_ON: 1, "standby_o": 1, "thermal_o": 1, PUMP: 2},
    },
    light=LIGHT,
    registers=tuple(port for port in REGISTERS.values() if port not in LIGHT),
)
