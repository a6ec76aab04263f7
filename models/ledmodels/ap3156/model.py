"""The AP3156's instructions and registers, and the protections that it alone has."""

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
from ledmodels.blocks.power_stage import CHANNELS, PowerStage
from ledmodels.blocks.pulse_count.receiver import Receiver
from ledmodels.blocks.pump import PumpMode
from ledmodels.model import Model
from ledmodels.schedule import Lag
from ledmodels.units import format_current, format_frequency

LEVEL_BITS = 6


def register_name(instruction: int) -> str:
    if group := GROUPS.get(instruction):
        return f"CH{group[0]}-CH{group[-1]} level" if group[1:] else f"CH{group[0]} level"
    return {SET_FREQUENCY: "switching frequency", SET_MODE: "mode"}.get(instruction, "reserved")


class Ap3156Model(Model):
    def power_on(self) -> None:
        self._receiver = Receiver(self, WIRE)
        self._power = PowerStage(self)
        self._uvlo = Lag(self.schedule, 0)
        self._ovp = Lag(self.schedule, 0)
        self._pump_mode = Lag(self.schedule, PumpMode.X1)
        self._switching = Lag(self.schedule, False)
        self._reset_registers()

    def react(self) -> None:
        was_awake, powered, light = self._receiver.awake, self._powered, self._light
        wanted_ua = self._wanted_ua()
        self._written = self._mode_changed = False
        edges = self._receiver.react()
        if was_awake and not self._receiver.awake:
            self._reset_registers()
        elif edges:
            self._sequence(edges)

        stepped_up = self._pump_mode.follow(self._power.pump_mode) < self._power.pump_mode
        self._switching.follow(stepped_up or self._mode_changed)
        self._power.react(powered, light, wanted_ua, self._written)
        for flag, port, name in (
            (self._uvlo, "uvlo_i", "under-voltage lockout"),
            (self._ovp, "ovp_i", "over-voltage protection"),
        ):
            if flag.follow(self.pin[port]) != flag.value:
                self.command(f"{name} {'begins' if flag.value else 'ends'}")

    def outputs(self) -> dict[str, int]:
        return {
            "pump_khz_o": self._khz,
            "instruction_o": self._instruction,
            "mode_o": int(self._mode),
            "level_o": sum(level << LEVEL_BITS * n for n, level in enumerate(self._levels)),
            "uvlo_o": self._uvlo.value,
            "ovp_o": self._ovp.value,
            "pumping_o": int(self._pump_mode.value > PumpMode.X1 and not self._ovp.value),
            **self._receiver.outputs(),
            **self._power.outputs(self._light, self._wanted_ua()),
        }

    @property
    def _powered(self) -> bool:
        return self._receiver.awake and not self._uvlo.value

    @property
    def _light(self) -> bool:
        """A mode switch takes this away for a moment, so the soft start runs again."""
        return self._powered and not self._switching.value

    def _reset_registers(self) -> None:
        self._instruction = 0
        self._khz = DEFAULT_KHZ
        self._mode = Mode.MAX_20MA
        self._levels = [LEVEL_OFF] * CHANNELS

    def _wanted_ua(self) -> list[int]:
        table = LEVELS_UA[self._mode]
        return [table.get(level, 0) for level in self._levels]

    def _sequence(self, edges: int) -> None:
        pending, self._instruction = self._instruction, 0
        if pending and edges <= DATA_MAX:
            self._write(pending, edges)
            return
        dropped = f", and instruction {pending} is dropped" if pending else ""
        if edges in TAKES_DATA:
            self._instruction = edges
            self.command(f"instruction {edges} ({register_name(edges)})")
        elif edges in NO_ACTION:
            self.command(f"instruction {edges} (no action)")
        elif edges == SOFT_RESET:
            self._reset_registers()
            self._written = True
            self.command(f"soft reset: 1 MHz, 20 mA mode, all channels 0 mA{dropped}")
        elif edges == NULL:
            self.command(f"null sequence{dropped}")
        else:
            text = f"a sequence of {edges} edges is no command: nothing changes{dropped}"
            self.violation("reserved_sequence", text)

    def _write(self, instruction: int, data: int) -> None:
        table = LEVELS_UA[self._mode]
        if instruction == SET_FREQUENCY and data in FREQUENCIES_KHZ:
            self._khz = FREQUENCIES_KHZ[data]
            meaning = format_frequency(1000 * self._khz)
        elif instruction == SET_MODE and data in MODE_NAMES:
            self._written, self._mode_changed = True, data != self._mode
            self._mode = Mode(data)
            meaning = MODE_NAMES[self._mode]
        elif instruction in GROUPS and data in table:
            self._written = True
            for channel in GROUPS[instruction]:
                self._levels[channel - 1] = data
            meaning = format_current(table[data])
        else:
            self._refuse(instruction, data)
            return
        self.command(f"{register_name(instruction)} = {data} ({meaning})")

    def _refuse(self, instruction: int, data: int) -> None:
        if instruction in GROUPS:
            rule, text = "reserved_data", f"Low Current Mode has no level {data}"
        elif instruction in WIRE.prefixes:
            rule, text = "reserved_data", f"{register_name(instruction)} data {data} is reserved"
        else:
            rule, text = "reserved_sequence", f"instruction {instruction} (data {data}) is reserved"
        self.violation(rule, f"{text}: nothing changes")
