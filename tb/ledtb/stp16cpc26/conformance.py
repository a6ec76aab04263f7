"""What `ledbench conform stp16cpc26` tests."""

from ledmodels import NS, US
from ledmodels.envelope import Source
from ledmodels.stp16cpc26 import Stp16cpc26
from ledmodels.stp16cpc26.datasheet import (
    CLK_HIGH,
    CLK_PERIOD,
    LE,
    LE_HIGH,
    LE_HOLD,
    LE_SETUP,
    OE,
    OUTPUTS,
    SDI,
    SDI_HOLD,
    SDI_SETUP,
    TRIP_C,
)
from ledmodels.stp16cpc26.envelope import RELEASE_C, THERMAL
from ledtb.blocks.traffic import spread
from ledtb.conformance.script import EVERY_PORT, POWER_ON_RESET
from ledtb.conformance.suite import RANDOM, Choice, Suite, checks
from ledtb.stp16cpc26.script import SLOW, TABLE_6, Pace, Stp16cpc26Script

DIAGRAMS = "8 Timing diagrams"
OUT, LATCH, SHIFT, SDO = "out_o", "latch_o", "shift_o", "sdo_o"
LATCHED, WORDS = (OUT, LATCH), (OUT, LATCH, SHIFT)

SHORT_LOW = Source("CLK's 20 ns applies to its high alone", assumed=True)
WORKS_IN_HEAT = Source("shifting and latching go on in thermal shutdown", assumed=True)
RANDOM_COMMANDS = 200


def _bits(chip: Stp16cpc26Script, count: int) -> str:
    return "".join(chip.rng.choices("01", k=count))


def _some_words(chip: Stp16cpc26Script, le_high: int = 1 * US) -> None:
    chip.set(OE, 0)
    for word in (0xAAAA, 0x5555, *(chip.rng.getrandbits(OUTPUTS) for _ in range(6))):
        chip.write(word, le_high)


@checks("Table 7", shows=WORDS)
def every_output(chip: Stp16cpc26Script) -> None:
    """A walking 1 and a walking 0 each reach one output, in one order."""
    chip.set(OE, 0)
    for mask in (0, 0xFFFF):
        for bit in range(OUTPUTS):
            chip.write(mask ^ 1 << bit)


@checks("Table 7", shows=(SDO,))
def serial_out(chip: Stp16cpc26Script) -> None:
    """SDO moves on each rising edge of CLK, whatever LE and OE are."""
    chip.pace = SLOW
    chip.shift("1" + "0" * (OUTPUTS + 1))
    for port, level in ((OE, 0), (LE, 1), (OE, 1), (LE, 0)):
        chip.set(port, level)
        chip.shift(_bits(chip, OUTPUTS))


@checks(DIAGRAMS, shows=LATCHED)
def latch_holds(chip: Stp16cpc26Script) -> None:
    """With LE low, neither CLK nor SDI moves an output."""
    chip.set(OE, 0)
    chip.write(0xC3A5)
    chip.shift(_bits(chip, 2 * OUTPUTS))
    chip.pace = SLOW
    chip.shift("0110")
    for level in (1, 0):
        chip.set(SDI, level)


@checks(DIAGRAMS, shows=LATCHED)
def latch_is_transparent(chip: Stp16cpc26Script) -> None:
    """LE acts by its level, with no CLK, and while it is high the outputs follow each shift."""
    chip.set(OE, 0)
    chip.shift("1011001110001011")
    chip.set(LE, 1)
    chip.pace = SLOW
    chip.shift("10110")
    chip.set(LE, 0)
    chip.shift("01")


@checks(DIAGRAMS, shows=LATCHED)
def output_enable(chip: Stp16cpc26Script) -> None:
    """OE acts by its level. Words are shifted, latched and kept while it is high."""
    for word in (0xFFFF, 0x1E87):
        chip.write(word)
        for level in (0, 1, 0, 1):
            chip.set(OE, level)
    chip.set(LE, 1)
    for level in (0, 1):
        chip.set(OE, level)


@checks(DIAGRAMS, shows=WORDS)
def frame_lengths(chip: Stp16cpc26Script) -> None:
    """Each edge shifts one bit, however many come before LE."""
    chip.set(OE, 0)
    for length in (16, 1, 8, 15, 17, 0, 24, 32, 33, 80, 300):
        if length:
            chip.shift(_bits(chip, length))
        chip.set(LE, 1)
        chip.set(LE, 0)


@checks(TABLE_6, shows=WORDS)
def fastest_clock(chip: Stp16cpc26Script) -> None:
    """Levels of 20 ns on CLK, with SDI steady for only 5 ns on either side of its rise."""
    chip.pace = Pace(CLK_HIGH.bound, CLK_HIGH.bound, SDI_SETUP.bound, SDI_HOLD.bound)
    _some_words(chip)


@checks(TABLE_6, shows=LATCHED)
def shortest_latch(chip: Stp16cpc26Script) -> None:
    """LE high for 20 ns, and as close as 5 ns to a rise of CLK on either side."""
    _some_words(chip, LE_HIGH.bound)
    for after, before in ((LE_HOLD.bound, 2 * US), (2 * US, LE_SETUP.bound)):
        for _ in range(3):
            chip.latch_between_clocks(chip.rng.getrandbits(OUTPUTS), after, LE_HIGH.bound, before)


@checks(TABLE_6, shows=(OUT,))
def shortest_enable(chip: Stp16cpc26Script) -> None:
    """Each low of OE of 150 ns lights the outputs."""
    chip.flash(8)


@checks(THERMAL, shows=(OUT, "thermal_o"))
def thermal_shutdown(chip: Stp16cpc26Script) -> None:
    """All outputs go off at 170 C, and come back, with their word, 7 to 20 C lower."""
    chip.set(OE, 0)
    chip.write(0xFFFF)
    for celsius in (-40, TRIP_C - 1, TRIP_C, RELEASE_C.most + 1, RELEASE_C.least, TRIP_C - 1):
        chip.warm(celsius)
    chip.write(0x6DB1)
    for celsius in (255, 25):
        chip.warm(celsius)


@checks(RANDOM, shows=(*WORDS, SDO))
def random_traffic(chip: Stp16cpc26Script) -> None:
    """Seeded frames of any length at any legal pace, with LE and OE at either level."""
    rng = chip.rng
    for _ in range(RANDOM_COMMANDS):
        low, high = (spread(rng, CLK_HIGH.bound, 2 * US) for _ in range(2))
        chip.pace = Pace(low, high, rng.randint(SDI_SETUP.bound, low))
        dice = rng.random()
        if dice < 0.3:
            chip.write(rng.getrandbits(OUTPUTS), spread(rng, LE_HIGH.bound, 2 * US))
        elif dice < 0.6:
            chip.shift(_bits(chip, rng.randint(1, 20)))
        else:
            chip.set(rng.choice((LE, OE)), int(rng.random() < 0.35))


@checks(SHORT_LOW, shows=WORDS)
def thirty_megahertz(chip: Stp16cpc26Script) -> None:
    """CLK at 30 MHz, which leaves a low of 13.3 ns."""
    chip.pace = Pace(CLK_PERIOD.bound - CLK_HIGH.bound, CLK_HIGH.bound, 10 * NS, None, SHORT_LOW)
    _some_words(chip)


@checks(WORKS_IN_HEAT, shows=WORDS)
def writing_in_heat(chip: Stp16cpc26Script) -> None:
    """A word that is written in thermal shutdown shows after it."""
    chip.standing[EVERY_PORT] = WORKS_IN_HEAT
    chip.set(OE, 0)
    chip.warm(200)
    chip.write(0x39C5)
    chip.warm(25)


@checks(POWER_ON_RESET, shows=(*WORDS, SDO))
def power_on_reset(chip: Stp16cpc26Script) -> None:
    """A reset of the design clears the shift register and the latch."""
    chip.set(OE, 0)
    chip.write(0xFFFF)
    chip.shift("1")
    chip.power_on_reset()
    chip.set(LE, 1)


SUITE = Suite(
    Stp16cpc26,
    Stp16cpc26Script,
    {**dict.fromkeys(WORDS, OUTPUTS), SDO: 1, "thermal_o": 1},
    light=WORDS,
    registers=(SDO,),
    choices=(
        Choice(
            "bit order",
            WORDS,
            {
                "the newest bit is on OUT0": {"table7_literal": 0},
                "the newest bit is on OUT15, as Table 7 prints it": {"table7_literal": 1},
            },
            probe="every_output",
        ),
        Choice(
            "SDO",
            (SDO,),
            {
                "the 16th stage": {"table7_literal": 0},
                "a 17th stage, as Table 7 prints it": {"table7_literal": 1},
            },
            probe="serial_out",
        ),
    ),
)
