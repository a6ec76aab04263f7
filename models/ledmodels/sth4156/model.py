"""The STH4156's registers, and the currents that they ask for."""

from ledmodels.blocks.power_stage import PowerStage
from ledmodels.blocks.pulse_count.receiver import Receiver
from ledmodels.model import Model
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


class Sth4156Model(Model):
    def power_on(self) -> None:
        self._receiver = Receiver(self, WIRE)
        # Disabled Current Sinks: "the part will be forced to operate in 2X".
        self._power = PowerStage(self, open_holds_2x=True)
        self._reset_registers()

    def react(self) -> None:
        was_awake, wanted_ua = self._receiver.awake, self._wanted_ua()
        edges = self._receiver.react()
        written = False
        if was_awake and not self._receiver.awake:
            self._reset_registers()
        elif edges > DATA_MAX:
            self._select(edges)
        elif edges:
            written = self._write(edges)
        self._power.react(awake=was_awake, light=was_awake, wanted_ua=wanted_ua, written=written)

    def outputs(self) -> dict[str, int]:
        return {
            "address_o": int(self._address),
            "main_code_o": self._main,
            "sub_code_o": self._sub,
            "scale_o": int(self._scale),
            "low_code_o": self._low,
            **self._receiver.outputs(),
            **self._power.outputs(self._receiver.awake, self._wanted_ua()),
        }

    def _reset_registers(self) -> None:
        self._address = Address.ALL
        self._scale = Scale.MAX_20MA
        self._main = self._sub = self._low = 1

    def _wanted_ua(self) -> list[int]:
        if self._scale == Scale.LOW_CURRENT:
            main, sub = LOW_CURRENT_UA[self._low]
        else:
            main, sub = LEVELS_UA[self._scale][self._main], LEVELS_UA[self._scale][self._sub]
        return [main] * len(MAIN_CHANNELS) + [sub] * len(SUB_CHANNELS)

    def _select(self, edges: int) -> None:
        if edges not in WIRE.prefixes:
            self.violation("undefined_address", f"{edges} edges name no address: nothing changes")
            return
        self._address = Address(edges - DATA_MAX)
        self.command(f"address {self._address:d} ({REGISTER_NAMES[self._address]})")

    def _write(self, data: int) -> bool:
        if self._address == Address.MAX_CURRENT:
            if data not in SCALE_NAMES:
                self.violation("undefined_data", f"Max Current has no data {data}: nothing changes")
                return False
            self._scale = Scale(data)
            meaning = SCALE_NAMES[self._scale]
        elif self._address == Address.LOW_CURRENT:
            self._low = data
            main, sub = map(format_current, LOW_CURRENT_UA[data])
            meaning = f"D1-D4 {main}, D5-D6 {sub}"
        else:
            if self._address != Address.SUB:
                self._main = data
            if self._address != Address.MAIN:
                self._sub = data
            levels = LEVELS_UA.get(self._scale)
            meaning = format_current(levels[data]) if levels else "unused in Low Current mode"
        self.command(f"{REGISTER_NAMES[self._address]} = {data} ({meaning})")
        return True
