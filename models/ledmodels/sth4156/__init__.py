"""STH4156: six-channel charge pump LED driver with the AS2Cwire interface."""

from ledmodels.sth4156.chip import Sth4156
from ledmodels.sth4156.datasheet import Address, Scale
from ledmodels.sth4156.host import Sth4156Host

__all__ = ["Address", "Scale", "Sth4156", "Sth4156Host"]
