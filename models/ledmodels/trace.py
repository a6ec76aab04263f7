"""The one data type: a trace is a stream of changes in time order."""

from collections.abc import Iterable
from typing import NamedTuple

RESET = "rst_ni"
TEMPERATURE = "temp_c_i"

# X or Z. Far below any temperature, the only signed value in a trace.
UNKNOWN = -(1 << 31)

CURRENT_BITS = 18


class Change(NamedTuple):
    t: int
    """Picoseconds."""
    signal: str
    """The core's port name; in a capture, the channel's name."""
    value: int


def pack_currents(currents_ua: Iterable[int]) -> int:
    """The value of `led_ua_o`: channel 1 in the lowest bits."""
    packed = 0
    for channel, ua in enumerate(currents_ua):
        packed |= ua << (CURRENT_BITS * channel)
    return packed


def unpack_currents(packed: int, channels: int) -> list[int]:
    mask = (1 << CURRENT_BITS) - 1
    return [(packed >> (CURRENT_BITS * channel)) & mask for channel in range(channels)]
