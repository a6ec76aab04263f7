"""The AP3156's instructions and registers, and the currents that they ask for."""

from dataclasses import dataclass, field

from ledmodels.ap3156.datasheet import (
    DATA_MAX,
    DEFAULT_KHZ,
    FREQUENCIES_KHZ,
    GROUPS,
    LEVEL_OFF,
    LEVELS_UA,
    MODE_NAMES,
    NO_ACTION,
    NULL,
    SET_FREQUENCY,
    SET_MODE,
    SOFT_RESET,
    TAKES_DATA,
    WIRE,
    Mode,
)
from ledmodels.blocks.power_stage import CHANNELS
from ledmodels.blocks.pulse_count.model import Reply
from ledmodels.units import format_current, format_frequency

LEVEL_BITS = 6


def register_name(instruction: int) -> str:
    if group := GROUPS.get(instruction):
        return f"CH{group[0]}-CH{group[-1]} level" if group[1:] else f"CH{group[0]} level"
    return {SET_FREQUENCY: "switching frequency", SET_MODE: "mode"}.get(instruction, "reserved")


@dataclass
class Registers:
    instruction: int = 0
    """The one that waits for its data, if one does."""
    khz: int = DEFAULT_KHZ
    mode: Mode = Mode.MAX_20MA
    levels: list[int] = field(default_factory=lambda: [LEVEL_OFF] * CHANNELS)

    def take(self, edges: int) -> Reply:
        pending, self.instruction = self.instruction, 0
        if pending and edges <= DATA_MAX:
            return self._write(pending, edges)
        dropped = f", and instruction {pending} is dropped" if pending else ""
        if edges in TAKES_DATA:
            self.instruction = edges
            return Reply(f"instruction {edges} ({register_name(edges)})")
        if edges in NO_ACTION:
            return Reply(f"instruction {edges} (no action)")
        if edges == SOFT_RESET:
            reset = Registers()
            self.khz, self.mode, self.levels = reset.khz, reset.mode, reset.levels
            return Reply(f"soft reset: 1 MHz, 20 mA mode, all channels 0 mA{dropped}", written=True)
        if edges == NULL:
            return Reply(f"null sequence{dropped}")
        text = f"a sequence of {edges} edges is no command: nothing changes{dropped}"
        return Reply(text, "reserved_sequence")

    def wanted_ua(self) -> list[int]:
        table = LEVELS_UA[self.mode]
        return [table.get(level, 0) for level in self.levels]

    def _write(self, instruction: int, data: int) -> Reply:
        mode, table = self.mode, LEVELS_UA[self.mode]
        if instruction == SET_FREQUENCY and data in FREQUENCIES_KHZ:
            self.khz = FREQUENCIES_KHZ[data]
            meaning = format_frequency(1000 * self.khz)
        elif instruction == SET_MODE and data in MODE_NAMES:
            self.mode = Mode(data)
            meaning = MODE_NAMES[self.mode]
        elif instruction in GROUPS and data in table:
            for channel in GROUPS[instruction]:
                self.levels[channel - 1] = data
            meaning = format_current(table[data])
        else:
            return _refusal(instruction, data)
        text = f"{register_name(instruction)} = {data} ({meaning})"
        return Reply(text, written=instruction != SET_FREQUENCY, switches_mode=self.mode != mode)


def _refusal(instruction: int, data: int) -> Reply:
    if instruction in GROUPS:
        rule, text = "reserved_data", f"Low Current Mode has no level {data}"
    elif instruction in WIRE.prefixes:
        rule, text = "reserved_data", f"{register_name(instruction)} data {data} is reserved"
    else:
        rule, text = "reserved_sequence", f"instruction {instruction} (data {data}) is reserved"
    return Reply(f"{text}: nothing changes", rule)
