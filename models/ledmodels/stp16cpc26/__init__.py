"""STP16CPC26: 16-bit shift register with constant-current LED sinks."""

from ledmodels.stp16cpc26.chip import Stp16cpc26
from ledmodels.stp16cpc26.host import Stp16cpc26Host

__all__ = ["Stp16cpc26", "Stp16cpc26Host"]
