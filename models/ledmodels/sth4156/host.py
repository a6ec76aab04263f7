"""AS2Cwire commands as pin traffic."""

from collections.abc import Sequence

from ledmodels.blocks.pulse_count.sender import Sender
from ledmodels.chip import Host, find_code
from ledmodels.errors import InputError
from ledmodels.sth4156.datasheet import (
    DATA_MAX,
    LEVELS_UA,
    LOW_CURRENT_UA,
    MAIN_CHANNELS,
    SCALE_NAMES,
    SUB_CHANNELS,
    WIRE,
    Address,
    Scale,
)
from ledmodels.units import microamperes
from ledmodels.wave import Wave

GROUPS = {
    MAIN_CHANNELS + SUB_CHANNELS: Address.ALL,
    MAIN_CHANNELS: Address.MAIN,
    SUB_CHANNELS: Address.SUB,
}


class Sth4156Host(Host):
    def __init__(self) -> None:
        self.wire = Sender(WIRE)
        self._scale = Scale.MAX_20MA

    def write(self, address: int, data: int) -> Wave:
        """Also wakes the chip: the edge that ends shutdown is the first of the address."""
        if DATA_MAX + address not in WIRE.prefixes:
            raise InputError(f"the STH4156 has addresses 1 to 5, not {address}")
        highest = max(Scale) if address == Address.MAX_CURRENT else DATA_MAX
        if not 1 <= data <= highest:
            raise InputError(f"address {address:d} takes data 1 to {highest:d}, not {data}")
        if address == Address.MAX_CURRENT:
            self._scale = Scale(data)
        return self.wire.burst(DATA_MAX + address) + self.wire.burst(data)

    def set_current(self, ma: float, channels: Sequence[int] | None = None) -> Wave:
        """The scale is common to both groups, so only a write to all six may change it."""
        address = Address.ALL if channels is None else GROUPS.get(tuple(sorted(channels)))
        if address is None:
            raise InputError("the STH4156 sets channels 1-4, 5-6 or all six together")
        if address != Address.ALL:
            if self._scale == Scale.LOW_CURRENT:
                raise InputError("in Low Current mode, set one group with write(5, data)")
            where = f"the {SCALE_NAMES[self._scale]}"
            return self.write(address, find_code(ma, LEVELS_UA[self._scale], where))

        low = {data: main for data, (main, sub) in LOW_CURRENT_UA.items() if main == sub}
        tables = LEVELS_UA | {Scale.LOW_CURRENT: low}
        for scale in (self._scale, *Scale):
            if microamperes(ma) in tables[scale].values():
                break
        else:
            scale = self._scale
        data = find_code(ma, tables[scale], f"any scale; on the {SCALE_NAMES[scale]}")
        wave = self.write(Address.LOW_CURRENT if scale == Scale.LOW_CURRENT else address, data)
        if scale == self._scale:
            return wave
        # Between the two writes an LED must not be brighter than it was or is going to be.
        scale_first = scale in LEVELS_UA and tables[scale][1] < tables[self._scale][1]
        new_scale = self.write(Address.MAX_CURRENT, scale)
        return new_scale + wave if scale_first else wave + new_scale

    def off(self) -> Wave:
        self._scale = Scale.MAX_20MA
        return self.wire.shutdown()
