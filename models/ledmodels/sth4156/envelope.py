"""What any STH4156 may show, from its datasheet."""

from ledmodels.blocks.envelope.power_stage import PowerStageEnvelope
from ledmodels.blocks.envelope.pulse_count import SHUTDOWN, Protocol
from ledmodels.envelope.bound import Source, Span
from ledmodels.envelope.registers import Registers
from ledmodels.sth4156.datasheet import (
    DATA_MAX,
    LEVELS_UA,
    LOW_CURRENT_UA,
    MAIN_CHANNELS,
    SOFT_START_US,
    SUB_CHANNELS,
    WIRE,
    Address,
    Scale,
)

ADDRESS, MAIN, SUB, SCALE, LOW = "address_o", "main_code_o", "sub_code_o", "scale_o", "low_code_o"

# AS2Cwire Addressing.
ADDRESSED = {
    Address.ALL: (MAIN, SUB),
    Address.MAIN: (MAIN,),
    Address.SUB: (SUB,),
    Address.MAX_CURRENT: (SCALE,),
    Address.LOW_CURRENT: (LOW,),
}


def decode(edges: int, address: int) -> dict[str, int]:
    if edges > DATA_MAX:
        return {ADDRESS: edges - DATA_MAX} if edges - DATA_MAX in ADDRESSED else {}
    if address == Address.MAX_CURRENT and edges > max(Scale):
        return {}
    return dict.fromkeys(ADDRESSED[Address(address)], edges)


class Sth4156Envelope(PowerStageEnvelope):
    protocol = Protocol(
        WIRE,
        # "Whenever shutdown mode is entered, all registers are reset to 1."
        reset=dict.fromkeys((ADDRESS, MAIN, SUB, SCALE, LOW), 1),
        decode=decode,
        context=(ADDRESS,),
        currents=frozenset({MAIN, SUB}),
    )
    soft_start_us = SOFT_START_US
    table = Source("Constant Current Programming Levels; Low Current Register Settings")
    # Disabled Current Sinks: "the part will be forced to operate in 2X".
    open_sink_forces_2x = True
    sources = {
        SHUTDOWN: Source("AS2Cwire Serial Interface, T_OFF"),
        **dict.fromkeys((ADDRESS, MAIN, SUB), Source("AS2Cwire Addressing, T_LAT")),
        **dict.fromkeys((SCALE, LOW), Source("Max Current and Low Current Registers, T_LAT")),
    }

    def table_ua(self, registers: Registers) -> list[Span]:
        main, sub = self._group_ua(registers, MAIN, 0), self._group_ua(registers, SUB, 1)
        return [main] * len(MAIN_CHANNELS) + [sub] * len(SUB_CHANNELS)

    def _group_ua(self, registers: Registers, code: str, column: int) -> Span:
        currents: list[int] = []
        for scale in map(Scale, registers[SCALE]):
            if scale == Scale.LOW_CURRENT:
                currents += (LOW_CURRENT_UA[data][column] for data in registers[LOW])
            else:
                currents += (LEVELS_UA[scale][data] for data in registers[code])
        return Span(min(currents), max(currents))


ENVELOPE = Sth4156Envelope
