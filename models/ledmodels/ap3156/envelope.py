"""What any AP3156 may show, from its datasheet."""

from ledmodels.ap3156.datasheet import (
    DATA_MAX,
    DEFAULT_KHZ,
    FREQUENCIES_KHZ,
    GROUPS,
    LEVEL_OFF,
    LEVELS_UA,
    SET_FREQUENCY,
    SET_MODE,
    SOFT_RESET,
    SOFT_START_US,
    TAKES_DATA,
    WIRE,
    Mode,
)
from ledmodels.blocks.envelope.power_stage import PowerStageEnvelope
from ledmodels.blocks.envelope.pulse_count import SHUTDOWN, Protocol
from ledmodels.blocks.envelope.sinks import Stop
from ledmodels.envelope.bound import Source, Span
from ledmodels.envelope.registers import Registers, register_bound
from ledmodels.envelope.unsure import Bits

INSTRUCTION, KHZ, MODE = "instruction_o", "pump_khz_o", "mode_o"
# The fields of `level_o`.
LEVELS = {channel: f"level {channel}" for channel in range(1, 7)}
LEVEL_BITS = 6

INSTRUCTIONS = Source("Instruction & Data Table, T_SEP")
LOCKOUT = Source("Under-Voltage Lockout")

SOFT_RESET_STATE = {
    INSTRUCTION: 0,
    KHZ: DEFAULT_KHZ,
    MODE: int(Mode.MAX_20MA),
    **dict.fromkeys(LEVELS.values(), LEVEL_OFF),
}


def decode(edges: int, instruction: int, mode: int) -> dict[str, int]:
    if edges == SOFT_RESET:
        return SOFT_RESET_STATE
    if not instruction or edges > DATA_MAX:
        return {INSTRUCTION: edges if edges in TAKES_DATA else 0}
    writes = {INSTRUCTION: 0}
    if instruction == SET_FREQUENCY and edges in FREQUENCIES_KHZ:
        writes[KHZ] = FREQUENCIES_KHZ[edges]
    elif instruction == SET_MODE and edges in LEVELS_UA:
        writes[MODE] = edges
    elif instruction in GROUPS and edges in LEVELS_UA[Mode(mode)]:
        writes |= {LEVELS[channel]: edges for channel in GROUPS[instruction]}
    return writes


class Ap3156Envelope(PowerStageEnvelope):
    protocol = Protocol(
        WIRE,
        reset=SOFT_RESET_STATE,
        decode=decode,
        context=(INSTRUCTION, MODE),
        currents=frozenset(LEVELS.values()),
    )
    soft_start_us = SOFT_START_US
    table = Source("Constant Current Programming Levels; Low Current Programming Levels")
    sources = {
        SHUTDOWN: Source("SDI Command Timing Protocol, T_OFF"),
        INSTRUCTION: Source("which sequences take data", assumed=True),
        **dict.fromkeys((KHZ, MODE), INSTRUCTIONS),
    }

    def react(self) -> None:
        super().react()
        for n, level in enumerate(LEVELS.values()):
            bound = register_bound("level_o", self.heard.registers[level], INSTRUCTIONS)
            self.allow(bound._replace(channel=n, width=LEVEL_BITS))

    def table_ua(self, registers: Registers) -> list[Span]:
        tables = [LEVELS_UA[Mode(mode)] for mode in registers[MODE]]
        currents = (
            [table.get(data, 0) for table in tables for data in registers[level]]
            for level in LEVELS.values()
        )
        return [Span(min(ua), max(ua)) for ua in currents]

    def lockouts(self) -> list[Stop]:
        return [Stop.all_if(self.sensed("uvlo_i"), LOCKOUT)]

    def may_blink(self, starved: Bits) -> bool:
        # Soft-Start runs at "mode switching", which may mean the pump's mode or instruction 9's.
        new_mode = MODE in self.heard.writing and len(self.heard.registers[MODE]) > 1
        # Over-Voltage Protection limits VOUT, and nothing says what the sinks then draw.
        return bool(starved.may or new_mode or self.sensed("ovp_i").may)


ENVELOPE = Ap3156Envelope
