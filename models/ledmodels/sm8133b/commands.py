"""What the SM8133B does with a frame or a reset, in words."""

from ledmodels.sm8133b.datasheet import RESET_MODES, SERIAL_TEST_MODE, TOTAL_MAX_UA, Mode
from ledmodels.sm8133b.registers import Registers
from ledmodels.units import format_current

RESETB_FALLS = "RESETB low: all registers reset, standby"
FRAME_IN_RESET = "frame ignored: RESETB is low"


def frame(word: int, spare_bits: int, system: int, total_ua: int) -> str:
    """The System register and the LEDs' total are as the frame leaves them."""
    mode, data = divmod(word, 16)
    if mode in RESET_MODES:
        meaning = "reset: all registers cleared, standby"
    else:
        meaning = Registers({Mode.SYSTEM: system, Mode(mode): data}).describe(Mode(mode))
    # No broken rule: the pins do not tell how many LEDs the board has.
    if total_ua > TOTAL_MAX_UA:
        meaning += (
            f"; {format_current(total_ua)} if every LED is fitted, "
            f"and the pump is rated for {format_current(TOTAL_MAX_UA)}"
        )
    spare = f"; {spare_bits} more clock(s) ignored" if spare_bits else ""
    return f"{word:02X}H {meaning}{spare}"


def reserved_frame(word: int) -> str:
    test = "the serial input test" if word >> 4 == SERIAL_TEST_MODE else "an NPC test mode"
    return f"{word:02X}H selects {test}: nothing changes"
