"""What `ledbench conform sth4156` tests."""

from ledmodels import NS
from ledmodels.envelope import CURRENTS
from ledmodels.sth4156 import Sth4156
from ledmodels.sth4156.datasheet import DATA_MAX, LEVELS_UA, LOW_CURRENT_UA, Address, Scale
from ledmodels.sth4156.envelope import ADDRESS, LOW, MAIN, SCALE, SUB
from ledtb.blocks.power_stage import conformance as protections
from ledtb.blocks.power_stage.script import OUTPUTS
from ledtb.blocks.pulse_count import conformance as wire
from ledtb.blocks.pulse_count.script import RESERVED
from ledtb.conformance.suite import Suite, checks
from ledtb.sth4156.script import FIRST_EDGE, LOW_BEFORE_MODE, TYPICAL_HIGH, Sth4156Script

LIGHT = (CURRENTS, MAIN, SUB)
ANY_REGISTER = (*LIGHT, ADDRESS, SCALE, LOW)


def _show_every_register(chip: Sth4156Script) -> None:
    """In the currents too: the Low Current register's 1 is dark."""
    chip.wake_unwritten()
    chip.write(Address.MAX_CURRENT, Scale.LOW_CURRENT)


@checks("Constant Current Programming Levels")
def current_tables(chip: Sth4156Script) -> None:
    """Every row of the three scales, on both groups. One address takes many writes."""
    for scale, rows in LEVELS_UA.items():
        chip.write(Address.MAX_CURRENT, scale)
        for data in rows:
            chip.write(Address.ALL, data)


@checks("AS2Cwire Addressing", shows=(*LIGHT, ADDRESS))
def groups(chip: Sth4156Script) -> None:
    """Addresses 2 and 3 set D1-D4 and D5-D6 apart, to every row. An address alone sets nothing."""
    for address in (Address.MAIN, Address.SUB):
        for data in chip.rng.sample(range(1, DATA_MAX + 1), DATA_MAX):
            chip.write(address, data)
    chip.write(Address.MAIN, 3)
    chip.write(Address.SUB, 9)
    for address in (*Address, Address.MAIN):
        chip.select(address)
    chip.write(Address.MAIN, 7)
    chip.write(Address.ALL, 7)


@checks("Max Current and Low Current Registers", shows=(CURRENTS, SCALE))
def scale_changes(chip: Sth4156Script) -> None:
    """From each scale to each other, both groups keep their rows, also through Low Current mode."""
    chip.write(Address.MAIN, 4)
    chip.write(Address.SUB, 11)
    for scale in (2, 1, 3, 1, 4, 2, 3, 2, 4, 3, 4, 1):
        chip.write(Address.MAX_CURRENT, scale)


@checks("Low Current Register Settings", shows=(CURRENTS, LOW))
def low_current_table(chip: Sth4156Script) -> None:
    """Every row. Addresses 1 to 3 do not affect it, and it is kept while another scale is used."""
    for data in LOW_CURRENT_UA:
        chip.write_low_current(data)
    for address in (Address.ALL, Address.MAIN, Address.SUB):
        chip.write(address, DATA_MAX + 1 - address)
    chip.write(Address.ALL, 2)
    chip.write(Address.MAX_CURRENT, Scale.MAX_30MA)
    chip.write(Address.MAX_CURRENT, Scale.LOW_CURRENT)


@checks("AS2Cwire Serial Interface", shows=ANY_REGISTER)
def first_wake(chip: Sth4156Script) -> None:
    """A chip that has been shut down since power-on has every register at 1, and its soft start."""
    _show_every_register(chip)


@checks("AS2Cwire Serial Interface", shows=ANY_REGISTER)
def shutdown_resets(chip: Sth4156Script) -> None:
    """Shutdown sets every register to 1, and the address too."""
    chip.write(Address.MAIN, 7)
    chip.write(Address.SUB, 12)
    chip.write_low_current(14)
    chip.shut_down()
    _show_every_register(chip)
    for address in (Address.SUB, Address.MAX_CURRENT):
        chip.write(address, 3)
        chip.shut_down()
        chip.write(Address.ALL, 2)


@checks(FIRST_EDGE)
def waking_edge(chip: Sth4156Script) -> None:
    """A command may begin with the edge that wakes the chip."""
    chip.wake_with(5)
    chip.shut_down()
    chip.wake_with(DATA_MAX + Address.SUB, 8)


@checks(RESERVED, shows=ANY_REGISTER)
def undefined_commands(chip: Sth4156Script) -> None:
    """Bursts of 22 edges or more, however long, and Max Current data over 4 change nothing."""
    chip.write(Address.MAIN, 6)
    for edges in (22, 31, 32, 35, 49, 67, 131, 259):
        chip.undefined(edges)
    chip.write(Address.MAIN, 8)
    for data in (Scale.MAX_30MA, 5, 7, DATA_MAX):
        chip.write(Address.MAX_CURRENT, data)


@checks(LOW_BEFORE_MODE, shows=(CURRENTS, LOW))
def low_current_first(chip: Sth4156Script) -> None:
    """The Low Current register is written, and then its mode is chosen."""
    chip.write(Address.LOW_CURRENT, 15)
    chip.write(Address.MAX_CURRENT, Scale.LOW_CURRENT)


@checks(TYPICAL_HIGH)
def typical_shortest_high(chip: Sth4156Script) -> None:
    """Highs of 50 ns are counted."""
    for data in (9, 14):
        low = chip.rng.randrange(300 * NS, 900 * NS)
        chip.pace = chip.easy._replace(low=low, high=chip.wire.high_min, assumes=TYPICAL_HIGH)
        chip.light(data)


SUITE = Suite(
    Sth4156,
    Sth4156Script,
    OUTPUTS | {ADDRESS: 3, MAIN: 5, SUB: 5, SCALE: 3, LOW: 5},
    light=LIGHT,
    registers=(ADDRESS, SCALE, LOW),
    shared=(wire, protections),
)
