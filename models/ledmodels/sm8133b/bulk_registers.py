"""The registers, the soft start and the currents, for a block's frames at once."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ledmodels.bulk.edges import NEVER, Held, united, woven
from ledmodels.bulk.run import Run
from ledmodels.bulk.serial_player import Outputs, changes
from ledmodels.captures.arrays import Ints
from ledmodels.sm8133b.bulk_frames import Frames
from ledmodels.sm8133b.commands import FRAME_IN_RESET, RESETB_FALLS, frame
from ledmodels.sm8133b.datasheet import (
    DIMMING,
    FLASH,
    LDO,
    LED_GROUPS,
    RESET_MODES,
    TOTAL_MAX_UA,
    Mode,
)
from ledmodels.sm8133b.registers import PORTS, Registers
from ledmodels.trace import pack_currents

NIBBLES = range(16)
# For each value of the Grouping register, each channel's group.
GROUP_OF = np.array(
    [[Registers({Mode.GROUPING: g}).group_of(n + 1) for n in range(FLASH)] for g in NIBBLES]
)
# For each group, its current by the System register and its dimming register.
LEVEL_UA = {
    group: np.array(
        [[Registers({Mode.SYSTEM: s, mode: d}).level_ua(group) for d in NIBBLES] for s in NIBBLES]
    )
    for group, mode in DIMMING.items()
}


class State(NamedTuple):
    """Between two blocks."""

    registers: Mapping[Mode, int] = Registers()
    lit_at: int = NEVER
    """When an LED group last came on while none was on."""
    t: int = 0


class Writes:
    """Row 0 is the state before the block, and each other is that after a write or a reset."""

    def __init__(self, before: State, frames: Frames, until: int, soft_start: int) -> None:
        self._frames, self._before = frames, before
        self.known = np.isin(frames.words >> 4, list(Mode))
        """Which frames are not reserved."""
        self.t, words = woven(
            (frames.t[self.known], frames.words[self.known]), (frames.resets, Mode.RESET << 4)
        )
        """Of each row but the first."""
        modes, rows = words >> 4, np.arange(len(words) + 1)
        resets = np.isin(modes, RESET_MODES)
        self.registers = {}
        for mode, first in before.registers.items():
            set_at = np.flatnonzero(resets | (modes == mode))
            data = np.where(resets[set_at], 0, words[set_at] & 15)
            self.registers[mode] = Held(first, set_at, data).before(rows)
        self._wanted_ua = _wanted_ua(self.registers)

        self._lit = self.registers[Mode.LED_ON] & LED_GROUPS > 0
        lightings = self.t[self._lit[1:] > self._lit[:-1]]
        self._lit_at = Held(before.lit_at, lightings, lightings)
        self._soft_start = soft_start
        ready = np.append(before.lit_at, lightings) + soft_start
        self._moments = united(self.t, ready[(ready > before.t) & (ready <= until)])
        self.after = State(self.row(-1), self._lit_at.last, until)

    def row(self, n: int) -> Registers:
        return Registers({mode: int(values[n]) for mode, values in self.registers.items()})

    def last_switchings(self) -> list[int]:
        """The rows at which the LEDs, or the LDO, last came on and last went off."""
        rows = set[int]()
        for bits in (LED_GROUPS, LDO):
            on = self.registers[Mode.LED_ON] & bits > 0
            rows.update((np.flatnonzero(on[1:] != on[:-1])[-2:] + 1).tolist())
        return sorted(rows)

    def commands(self) -> Run[str]:
        frames, known = self._frames, self.known
        t, words = frames.t[known], frames.words[known]
        rows = self.t.searchsorted(t, "right")
        # What a text does not show is left out, so that equal texts have equal keys.
        dims = np.isin(words >> 4, list(DIMMING.values()))
        system, total = self.registers[Mode.SYSTEM][rows] * dims, self._wanted_ua[rows].sum(1)
        total[total <= TOTAL_MAX_UA] = 0
        return Run.merged(
            [
                Run.of(frames.resets, lambda: RESETB_FALLS),
                Run.of(frames.lost, lambda: FRAME_IN_RESET),
                Run.of(t, frame, words, frames.spare_bits[known], system, total),
            ]
        )

    def timed_outputs(self) -> Outputs:
        """Those that the soft start moves too."""
        times = np.append(self._before.t, self._moments)
        rows = self.t.searchsorted(times, "right")
        ready = self._lit[rows] & (times - self._lit_at.after(times) >= self._soft_start)
        currents = self._wanted_ua[rows] * ready[:, None]
        moves = (currents[1:] != currents[:-1]).any(1)
        return {
            "ready_o": changes(times[1:], ready[1:], ready[0]),
            "led_ua_o": Run.of(times[1:][moves], _packed, *currents[1:][moves].T),
        }

    def register_outputs(self) -> Outputs:
        on = self.registers[Mode.LED_ON]
        values = {port: self.registers[mode] for mode, port in PORTS.items()}
        values |= {"standby_o": np.where(on, 0, 1), "ldo_on_o": np.where(on & LDO, 1, 0)}
        return {port: changes(self.t, rows[1:], rows[0]) for port, rows in values.items()}


def _wanted_ua(registers: Mapping[Mode, Ints]) -> Ints:
    """`Registers.wanted_ua` of each row."""
    groups = GROUP_OF[registers[Mode.GROUPING]]
    wanted = np.zeros_like(groups)
    for group, mode in DIMMING.items():
        level = LEVEL_UA[group][registers[Mode.SYSTEM], registers[mode]]
        wanted += (groups == group) * np.where(registers[Mode.LED_ON] & group, level, 0)[:, None]
    return wanted


def _packed(*currents_ua: int) -> int:
    return pack_currents(currents_ua)
