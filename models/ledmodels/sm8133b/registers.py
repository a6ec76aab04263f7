"""The six registers and the currents that they ask for, in the chip or in a host's memory."""

from collections.abc import Mapping

from ledmodels.sm8133b.datasheet import (
    A_GROUP,
    B_GROUP,
    BACKLIGHT,
    DIMMING,
    DIMMING_STEPS,
    DIN7,
    FLASH,
    GROUP_NAMES,
    GROUPING_BITS,
    LDO,
    LED_GROUPS,
    MAXIMUM_UA,
    Mode,
)
from ledmodels.units import format_current

PORTS = {
    Mode.GROUPING: "grouping_o",
    Mode.A_DIMMING: "a_dimming_o",
    Mode.B_DIMMING: "b_dimming_o",
    Mode.DIN7_DIMMING: "din7_dimming_o",
    Mode.LED_ON: "led_on_o",
    Mode.SYSTEM: "system_o",
}
_CLEARED = dict.fromkeys(PORTS, 0)


class Registers(dict[Mode, int]):
    def __init__(self, written: Mapping[Mode, int] | None = None) -> None:
        super().__init__(_CLEARED)
        self.update(written or {})

    @property
    def any_led_on(self) -> bool:
        return bool(self[Mode.LED_ON] & LED_GROUPS)

    def group_of(self, channel: int) -> int:
        if channel == FLASH:
            return DIN7
        return B_GROUP if self[Mode.GROUPING] & GROUPING_BITS.get(channel, 0) else A_GROUP

    def maximum_ua(self, group: int) -> int:
        return MAXIMUM_UA[group][bool(self[Mode.SYSTEM] & group)]

    def level_ua(self, group: int) -> int:
        return self.maximum_ua(group) * self[DIMMING[group]] // DIMMING_STEPS

    def wanted_ua(self) -> list[int]:
        on = {group: self.level_ua(group) for group in DIMMING if self[Mode.LED_ON] & group}
        return [on.get(self.group_of(channel), 0) for channel in (*BACKLIGHT, FLASH)]

    def describe(self, mode: Mode) -> str:
        """One register, in the datasheet's words."""
        if mode == Mode.GROUPING:
            in_b = [f"LED{n}" for n in BACKLIGHT if self.group_of(n) == B_GROUP]
            return f"grouping: {', '.join(in_b)} in B group" if in_b else "grouping: all in A group"
        if mode == Mode.LED_ON:
            names = GROUP_NAMES | {LDO: "LDO"}
            on = [name for bit, name in names.items() if self[mode] & bit]
            return f"{', '.join(on)} ON" if on else "all OFF: standby"
        if mode == Mode.SYSTEM:
            maxima = (f"{n} {format_current(self.maximum_ua(g))}" for g, n in GROUP_NAMES.items())
            return f"maximum current: {', '.join(maxima)}"
        group = next(group for group in DIMMING if DIMMING[group] == mode)
        level = format_current(self.level_ua(group))
        return f"{GROUP_NAMES[group]} dimming = {self[mode]}/{DIMMING_STEPS} ({level})"
