"""The STP16CPC26's shift register, latch and output enable. Only thermal shutdown is clocked."""

from ledmodels.blocks.thermal import Thermal
from ledmodels.model import Model
from ledmodels.stp16cpc26.chain import Chain
from ledmodels.stp16cpc26.commands import enable_changes, latch_closes, latch_opens
from ledmodels.stp16cpc26.datasheet import CLK, LE, OE, SDI


class Stp16cpc26Model(Model):
    unclocked_inputs = frozenset({CLK, SDI, LE, OE})

    def power_on(self) -> None:
        self._thermal = Thermal(self)
        self._chain = Chain(self.chip)
        self._history = self._shifted = self._latched = 0
        self._clocks = self._clocks_while_open = 0

    def react(self) -> None:
        self._thermal.react()

    def outputs(self) -> dict[str, int]:
        return {"thermal_o": int(self._thermal.hot)}

    def unclocked_edges(self) -> None:
        """A CLK edge finds SDI and LE at the levels that they take at its own instant."""
        level, before = self.level, self.level_before
        if level[LE] < before[LE]:
            self._close_latch()
        if level[CLK] > before[CLK]:
            self._history = (self._history << 1 | level[SDI]) % (1 << self._chain.stages)
            self._shifted = self._chain.word(self._history)
            self._clocks += 1
            self._clocks_while_open += level[LE] & before[LE]
        if level[LE]:
            self._latched = self._shifted
            if not before[LE]:
                self.command(latch_opens(self._chain, self._latched, self._clocks))
        if level[OE] != before[OE]:
            self.command(enable_changes(level[OE]))

    def unclocked_outputs(self) -> dict[str, int]:
        return {
            "out_o": 0 if self.level[OE] or self.shown["thermal_o"] else self._latched,
            "sdo_o": self._history >> (self._chain.stages - 1),
            "shift_o": self._shifted,
            "latch_o": self._latched,
        }

    def _close_latch(self) -> None:
        if self._clocks_while_open:
            self.command(
                latch_closes(self._chain, self._latched, self._clocks, self._clocks_while_open)
            )
        self._clocks = self._clocks_while_open = 0
