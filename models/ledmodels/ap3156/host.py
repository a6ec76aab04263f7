"""SDI commands as pin traffic."""

from collections.abc import Sequence

from ledmodels.ap3156.datasheet import (
    DEFAULT_KHZ,
    FREQUENCIES_KHZ,
    GROUPS,
    LEVELS_UA,
    MODE_NAMES,
    NULL,
    SET_FREQUENCY,
    SET_MODE,
    SOFT_RESET,
    SOFT_START_US,
    WIRE,
    Mode,
)
from ledmodels.blocks.pulse_count.sender import Sender
from ledmodels.chip import Host, find_code
from ledmodels.errors import InputError
from ledmodels.units import US, microamperes
from ledmodels.wave import Wave

ALL_SIX = 10


class Ap3156Host(Host):
    def __init__(self) -> None:
        self.wire = Sender(WIRE)
        self._awake = False
        self._mode = Mode.MAX_20MA
        self._khz = DEFAULT_KHZ

    def sequence(self, edges: int) -> Wave:
        """Any one sequence, legal or not. Waking is no pulse, so a sleeping chip is woken first."""
        wake = Wave() if self._awake else self.wire.level(1, self.wire.pause)
        self._awake = True
        return wake + self.wire.burst(edges)

    def write(self, instruction: int, data: int) -> Wave:
        """A dual-sequence command."""
        if instruction not in WIRE.prefixes:
            raise InputError(f"the AP3156 takes data for instructions 8 to 21, not {instruction}")
        highest = len(LEVELS_UA[self._mode]) if instruction in GROUPS else 3
        if not 1 <= data <= highest:
            where = f" in {MODE_NAMES[self._mode]}" if instruction in GROUPS else ""
            raise InputError(
                f"instruction {instruction} takes data 1 to {highest}{where}, not {data}"
            )
        wave = self.sequence(instruction) + self.sequence(data)
        if instruction == SET_FREQUENCY:
            self._khz = FREQUENCIES_KHZ[data]
        elif instruction == SET_MODE:
            self._mode = Mode(data)
            wave += Wave.hold(SOFT_START_US * US)
        return wave

    def set_frequency(self, khz: int) -> Wave:
        for data, choice in FREQUENCIES_KHZ.items():
            if choice == khz:
                return self.write(SET_FREQUENCY, data)
        raise InputError(f"the AP3156 switches at 500, 1000 or 2000 kHz, not {khz}")

    def set_mode(self, mode: Mode) -> Wave:
        """The stored levels stay, and mean the new mode's currents."""
        return self.write(SET_MODE, mode)

    def soft_reset(self) -> Wave:
        self._forget()
        return self.sequence(SOFT_RESET)

    def null(self) -> Wave:
        """Drops an instruction that still waits for its data."""
        return self.sequence(NULL)

    def set_current(self, ma: float, channels: Sequence[int] | None = None) -> Wave:
        """The mode is common to all six, so only a write to all six may change it."""
        instructions = [ALL_SIX] if channels is None else _instructions_for(channels)
        where = MODE_NAMES[self._mode]
        if instructions == [ALL_SIX]:
            modes = [m for m in (self._mode, *Mode) if microamperes(ma) in LEVELS_UA[m].values()]
            if modes and modes[0] != self._mode:
                return self._change_mode(modes[0], find_code(ma, LEVELS_UA[modes[0]], where))
            where = f"any mode; in {where}"
        level = find_code(ma, LEVELS_UA[self._mode], where)
        return Wave.join(self.write(instruction, level) for instruction in instructions)

    def off(self) -> Wave:
        self._awake = False
        self._forget()
        return self.wire.shutdown()

    def _forget(self) -> None:
        self._mode, self._khz = Mode.MAX_20MA, DEFAULT_KHZ

    def _change_mode(self, mode: Mode, level: int) -> Wave:
        """In an order that never lights an LED brighter than it was or is going to be."""
        wave = Wave()
        if self._mode == Mode.LOW_CURRENT:
            # Levels 1 to 5 are the brightest of the other modes, and only a reset clears them here.
            khz = self._khz
            wave = self.soft_reset() + (Wave() if khz == DEFAULT_KHZ else self.set_frequency(khz))
        if mode == Mode.MAX_25MA:
            return wave + self.write(ALL_SIX, level) + self.set_mode(mode)
        if mode != self._mode:
            wave += self.set_mode(mode)
        return wave + self.write(ALL_SIX, level)


def _instructions_for(channels: Sequence[int]) -> list[int]:
    """The largest groups first, until each channel is in one."""
    left = set(channels)
    if not left or not left.issubset(GROUPS[ALL_SIX]):
        raise InputError(f"the AP3156 has channels 1 to 6, not {list(channels)}")
    instructions = []
    for instruction, group in sorted(GROUPS.items(), key=lambda item: -len(item[1])):
        if left.issuperset(group):
            instructions.append(instruction)
            left.difference_update(group)
    return instructions
