"""SM8133B: charge pump driver for six backlight LEDs and a flash, with an LDO and a 3-wire port."""

from ledmodels.sm8133b.chip import Sm8133b
from ledmodels.sm8133b.datasheet import Mode
from ledmodels.sm8133b.host import Sm8133bHost, Timing

__all__ = ["Mode", "Sm8133b", "Sm8133bHost", "Timing"]
