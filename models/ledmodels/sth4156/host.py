"""AS2Cwire commands as pin traffic."""

from collections.abc import Sequence

from ledmodels.blocks.pulse_count.host import PulseCountHost
from ledmodels.chip import find_code
from ledmodels.errors import InputError
from ledmodels.sth4156.datasheet import (
    DATA_MAX,
    LEVELS_UA,
    MAIN_CHANNELS,
    SCALE_NAMES,
    SUB_CHANNELS,
    WIRE,
    Address,
    Scale,
)
from ledmodels.sth4156.plan import ALL_SIX_UA, Registers, change_scale, level_write
from ledmodels.units import microamperes
from ledmodels.wave import Wave

GROUPS = {
    MAIN_CHANNELS + SUB_CHANNELS: Address.ALL,
    MAIN_CHANNELS: Address.MAIN,
    SUB_CHANNELS: Address.SUB,
}
NO_CURRENT = 16


class Sth4156Host(PulseCountHost):
    _awake: bool
    _wake_dark: bool
    """0 mA was asked for in shutdown, and is still to be sent."""
    _address: Address
    _registers: Registers

    def __init__(self) -> None:
        super().__init__(WIRE)

    def write(self, address: int, data: int) -> Wave:
        """Also wakes the chip: the edge that ends shutdown is the first of the address."""
        if DATA_MAX + address not in WIRE.prefixes:
            raise InputError(f"the STH4156 has addresses 1 to 5, not {address}")
        highest = max(Scale) if address == Address.MAX_CURRENT else DATA_MAX
        if not 1 <= data <= highest:
            raise InputError(f"address {address:d} takes data 1 to {highest:d}, not {data}")
        wake = self._wake_with(NO_CURRENT) if self._wake_dark else Wave()
        return wake + self.wire.burst(DATA_MAX + address) + self.wire.burst(data)

    def set_current(self, ma: float, channels: Sequence[int] | None = None) -> Wave:
        """The scale is common to both groups, so only a write to all six may change it."""
        address = Address.ALL if channels is None else GROUPS.get(tuple(sorted(channels)))
        if address is None:
            raise InputError("the STH4156 sets channels 1-4, 5-6 or all six together")
        ua, scale = microamperes(ma), self._registers.scale
        where = f"the {SCALE_NAMES[scale]}"
        if address != Address.ALL:
            if scale == Scale.LOW_CURRENT:
                raise InputError("in Low Current mode, set one group with write(5, data)")
            data = find_code(ma, LEVELS_UA[scale], where)
        elif not any(ua in table.values() for table in ALL_SIX_UA.values()):
            find_code(ma, ALL_SIX_UA[scale], f"any scale; on {where}")

        if not self._awake and not ua:
            # Waking would flash, so the 0 mA is left for the command that does wake the chip.
            wave = self.off()
            self._wake_dark = True
            return wave
        old = self._registers.currents() if self._awake else (0, 0)
        wake = self._wake_below(ua if address == Address.ALL else 0)
        if address != Address.ALL:
            return wake + self.write(address, data)
        if ua in ALL_SIX_UA[scale].values():
            return wake + self.write(*level_write(scale, ua))
        writes = change_scale(self._registers, old, ua)
        return wake + Wave.join(self.write(*write) for write in writes)

    def heard_burst(self, edges: int) -> None:
        if edges:
            self._awake, self._wake_dark = True, False
        if edges in WIRE.prefixes:
            self._address = Address(edges - DATA_MAX)
        elif 1 <= edges <= DATA_MAX:
            self._registers = self._registers.after((self._address, edges))

    def heard_shutdown(self) -> None:
        self._awake = self._wake_dark = False
        self._address, self._registers = Address.ALL, Registers()

    def _wake_below(self, ua: int) -> Wave:
        """The chip wakes at 20 mA. If that is too much, the first burst already brings it down."""
        self._wake_dark = False
        data = next(data for data, level in LEVELS_UA[Scale.MAX_20MA].items() if level <= ua)
        return Wave() if self._awake or data == 1 else self._wake_with(data)

    def _wake_with(self, data: int) -> Wave:
        """AS2Cwire Serial Interface: address 1 is the default, so its data needs no address."""
        return self.wire.burst(data)
