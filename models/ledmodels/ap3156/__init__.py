"""AP3156: six-channel charge pump LED driver with the SDI one-wire interface."""

from ledmodels.ap3156.chip import Ap3156
from ledmodels.ap3156.datasheet import Mode
from ledmodels.ap3156.host import Ap3156Host

__all__ = ["Ap3156", "Ap3156Host", "Mode"]
