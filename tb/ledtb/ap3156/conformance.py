"""What `ledbench conform ap3156` tests."""

from ledmodels.ap3156 import Ap3156
from ledmodels.ap3156.datasheet import (
    DATA_MAX,
    GROUPS,
    LEVELS_UA,
    NO_ACTION,
    NULL,
    SET_FREQUENCY,
    SET_MODE,
    SOFT_RESET,
    Mode,
)
from ledmodels.ap3156.envelope import INSTRUCTION, KHZ, LOCKOUT, MODE
from ledmodels.ap3156.plan import ALL_SIX
from ledmodels.envelope import CURRENTS
from ledtb.ap3156.script import (
    LEVEL,
    LEVELS,
    LEVELS_STAY,
    NEVER_DATA,
    STAND_ALONE,
    WAKES_RESET,
    Ap3156Script,
)
from ledtb.blocks.power_stage import conformance as protections
from ledtb.blocks.power_stage.script import AFTER_A_FAULT, OUTPUTS
from ledtb.blocks.pulse_count import conformance as wire
from ledtb.blocks.pulse_count.script import RESERVED
from ledtb.conformance.suite import Suite, checks

TABLE = "Instruction & Data Table"
ANY_REGISTER = (*LEVELS, MODE, KHZ)


def _leave_the_defaults(chip: Ap3156Script, mode: Mode = Mode.MAX_25MA) -> None:
    chip.write(SET_FREQUENCY, 3)
    chip.set_mode(mode, 2)


@checks("Constant Current Programming Levels; Low Current Programming Levels")
def current_tables(chip: Ap3156Script) -> None:
    """Every row of the three modes, on all six."""
    for mode, rows in LEVELS_UA.items():
        chip.set_mode(mode, 2)
        for data in rows:
            chip.write(ALL_SIX, data)


@checks(TABLE)
def groups(chip: Ap3156Script) -> None:
    """In each mode, each of instructions 10 to 21 sets its own channels and no other."""
    for mode, rows in LEVELS_UA.items():
        chip.set_mode(mode, len(rows))
        for n, instruction in enumerate(sorted(GROUPS, reverse=mode == Mode.MAX_25MA)):
            chip.set_level(instruction, (n * 7 + mode) % len(rows) / len(rows))
            if len(rows) < len(GROUPS):
                chip.set_level(ALL_SIX, 0.99)


@checks(TABLE)
def groups_on_and_off(chip: Ap3156Script) -> None:
    """Each of instructions 10 to 21 takes the first level and the last."""
    chip.light(7)
    for data in (DATA_MAX, 1):
        for instruction in sorted(GROUPS, reverse=True):
            chip.write(instruction, data)
            chip.write(instruction, 7)


@checks(TABLE)
def every_level_of_every_group(chip: Ap3156Script) -> None:
    """Each of instructions 10 to 21 takes each of the 32 levels."""
    chip.light(DATA_MAX)
    for instruction in GROUPS:
        for data in chip.rng.sample(range(1, DATA_MAX + 1), DATA_MAX):
            chip.write(instruction, data)


@checks(TABLE, shows=ANY_REGISTER)
def defaults(chip: Ap3156Script) -> None:
    """From power-on the chip is in the 20 mA mode, at 1 MHz."""
    chip.light(1)
    chip.write(SET_FREQUENCY, 1)
    chip.set_mode(Mode.MAX_25MA, 1)


@checks(TABLE, shows=(CURRENTS, MODE))
def modes(chip: Ap3156Script) -> None:
    """From each mode to each other."""
    for mode in (2, 1, 3, 2, 3, 1):
        chip.set_mode(mode, 3)


@checks("Switching frequency", shows=(KHZ,))
def frequencies(chip: Ap3156Script) -> None:
    """From each frequency to each other, which disturbs nothing else."""
    chip.set_mode(Mode.MAX_25MA, 7)
    for data in (1, 2, 3, 1, 3, 2):
        chip.write(SET_FREQUENCY, data)


@checks(TABLE, shows=ANY_REGISTER)
def soft_reset(chip: Ap3156Script) -> None:
    """33 edges give 1 MHz, the 20 mA mode and 0 mA on all six."""
    for mode in (Mode.MAX_25MA, Mode.LOW_CURRENT):
        _leave_the_defaults(chip, mode)
        chip.soft_reset()
        chip.write(max(GROUPS), 1)


@checks(TABLE, shows=ANY_REGISTER)
def no_action(chip: Ap3156Script) -> None:
    """The null sequence changes nothing, nor does one of 1 to 3 edges."""
    _leave_the_defaults(chip)
    chip.sequence(NULL)
    chip.light(9)
    chip.sequence(chip.rng.choice(NO_ACTION))


@checks("SDI Command Timing Protocol", shows=ANY_REGISTER)
def after_shutdown(chip: Ap3156Script) -> None:
    """A sequence that shutdown cut short is no command: the next one is taken, with no reset."""
    for pulses, mode in ((ALL_SIX - 1, Mode.MAX_25MA), (ALL_SIX + 5, Mode.LOW_CURRENT)):
        chip.shut_down_in_a_burst(pulses)
        chip.wake_alone()
        _leave_the_defaults(chip, mode)


@checks("Thermal Auto Shutdown", shows=(CURRENTS,))
def resumes_when_cool(chip: Ap3156Script) -> None:
    """After heat the chip works again, with no shutdown."""
    chip.light(3)
    chip.overheat()
    chip.soft_reset()
    chip.light(4)


@checks(LOCKOUT, shows=(CURRENTS,))
def under_voltage(chip: Ap3156Script) -> None:
    """The sinks are dark while the supply is too low, and work again after it."""
    chip.light(3)
    chip.brown_out()
    chip.soft_reset()
    chip.light(4)


@checks(LOCKOUT, shows=(CURRENTS,))
def under_voltage_in_2x(chip: Ap3156Script) -> None:
    """They are dark as well with the pump at its top."""
    chip.open_led(3)
    chip.brown_out()


@checks(WAKES_RESET, shows=ANY_REGISTER)
def state_on_waking(chip: Ap3156Script) -> None:
    """Shutdown acts as a soft reset."""
    _leave_the_defaults(chip)
    chip.shut_down()
    chip.wake_alone()
    chip.write(max(GROUPS), 1)


@checks(LEVELS_STAY)
def levels_in_a_new_mode(chip: Ap3156Script) -> None:
    """The levels stay. In Low Current mode one over 5 gives 0 mA."""
    chip.light(3)
    chip.write(14, 20)
    for mode in (Mode.MAX_25MA, Mode.LOW_CURRENT, Mode.MAX_20MA):
        chip.write(SET_MODE, mode)


@checks(RESERVED, shows=ANY_REGISTER)
def reserved_commands(chip: Ap3156Script) -> None:
    """Reserved instructions, data and sequences, however long, change nothing."""
    _leave_the_defaults(chip, Mode.LOW_CURRENT)
    for instruction, data in ((4, 10), (7, 1), (8, 4), (9, 4), (9, DATA_MAX), (ALL_SIX, 6)):
        chip.write(instruction, data)
    for edges in (22, DATA_MAX, 35, 63, 64 + ALL_SIX, 64 + SOFT_RESET):
        chip.sequence(edges)
        chip.write(ALL_SIX, 1 + edges % 4)


@checks(STAND_ALONE)
def after_no_action(chip: Ap3156Script) -> None:
    """A command may follow a sequence of 1 to 3 edges."""
    for edges in NO_ACTION:
        chip.sequence(edges)
        chip.light(edges)


@checks(NEVER_DATA, shows=ANY_REGISTER)
def back_in_step(chip: Ap3156Script) -> None:
    """A null or a soft reset drops an instruction that waits for its data."""
    for edges in (NULL, SOFT_RESET):
        _leave_the_defaults(chip)
        chip.sequence(ALL_SIX)
        chip.sequence(edges)
        chip.write(max(GROUPS), 4)


@checks(AFTER_A_FAULT, shows=(CURRENTS,))
def over_voltage(chip: Ap3156Script) -> None:
    """The sinks are as before once an over-voltage has passed."""
    chip.light(3)
    chip.over_voltage()


SUITE = Suite(
    Ap3156,
    Ap3156Script,
    OUTPUTS | {LEVEL: 6 * 6, MODE: 2, KHZ: 11, INSTRUCTION: 5},
    light=LEVELS,
    registers=(MODE, KHZ),
    shared=(wire, protections),
)
