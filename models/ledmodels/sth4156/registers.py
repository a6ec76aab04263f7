"""The STH4156's registers, and the currents that they ask for."""

from dataclasses import dataclass

from ledmodels.blocks.pulse_count.model import Reply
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
from ledmodels.units import format_current

REGISTER_NAMES = {
    Address.ALL: "D1-D6 current",
    Address.MAIN: "D1-D4 current",
    Address.SUB: "D5-D6 current",
    Address.MAX_CURRENT: "Max Current",
    Address.LOW_CURRENT: "Low Current",
}


@dataclass
class Registers:
    address: Address = Address.ALL
    scale: Scale = Scale.MAX_20MA
    main: int = 1
    sub: int = 1
    low: int = 1

    def take(self, edges: int) -> Reply:
        return self._select(edges) if edges > DATA_MAX else self._write(edges)

    def wanted_ua(self) -> list[int]:
        if levels := LEVELS_UA.get(self.scale):
            main, sub = levels[self.main], levels[self.sub]
        else:
            main, sub = LOW_CURRENT_UA[self.low]
        return [main] * len(MAIN_CHANNELS) + [sub] * len(SUB_CHANNELS)

    def _select(self, edges: int) -> Reply:
        if edges not in WIRE.prefixes:
            return Reply(f"{edges} edges name no address: nothing changes", "undefined_address")
        self.address = Address(edges - DATA_MAX)
        return Reply(f"address {self.address:d} ({REGISTER_NAMES[self.address]})")

    def _write(self, data: int) -> Reply:
        if self.address == Address.MAX_CURRENT:
            if data not in SCALE_NAMES:
                return Reply(f"Max Current has no data {data}: nothing changes", "undefined_data")
            self.scale = Scale(data)
            meaning = SCALE_NAMES[self.scale]
        elif self.address == Address.LOW_CURRENT:
            self.low = data
            main, sub = map(format_current, LOW_CURRENT_UA[data])
            meaning = f"D1-D4 {main}, D5-D6 {sub}"
        else:
            if self.address != Address.SUB:
                self.main = data
            if self.address != Address.MAIN:
                self.sub = data
            levels = LEVELS_UA.get(self.scale)
            meaning = format_current(levels[data]) if levels else "unused in Low Current mode"
        return Reply(f"{REGISTER_NAMES[self.address]} = {data} ({meaning})", written=True)
