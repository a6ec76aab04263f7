"""Plays a capture to the STP16CPC26 on arrays, whatever the traffic."""

from collections.abc import Mapping

from ledmodels.advice import Adviser
from ledmodels.bulk.block import Block
from ledmodels.bulk.serial_player import SerialPlayer
from ledmodels.chip import Chip
from ledmodels.findings import Scope
from ledmodels.stp16cpc26.bulk_advice import BulkAdviser
from ledmodels.stp16cpc26.bulk_model import Shifted, State
from ledmodels.stp16cpc26.bulk_rules import BulkRules
from ledmodels.stp16cpc26.chain import Chain
from ledmodels.stp16cpc26.datasheet import OE


class Stp16cpc26Player(SerialPlayer):
    """The plain model gets no edge. It begins and ends the trace, and is told what it shows."""

    light = "out_o"

    def __init__(self, chip: Chip, resolution: int = 0, scope: Scope | None = None) -> None:
        super().__init__(chip, resolution, scope)
        self._chain, self._state = Chain(chip), State()
        self.model.rules = self._rules = BulkRules(self.findings, self._chain)

    @classmethod
    def adviser(cls, chip: Chip) -> type[Adviser]:
        return BulkAdviser

    def play(self, block: Block) -> None:
        self.report(self._rules.judge(block))
        self.collect()
        chain, before = self._chain, self._state
        shifted = Shifted(chain, before, block)
        self.commands.add(shifted.commands())
        self.signals["out_o"].add(shifted.light())
        self.put_off.append(lambda: Shifted(chain, before, block).inner_outputs())
        self._state = shifted.after
        self.model.advance(block.last)
        self.model.shown.update(self._shown(block.after))

    def _shown(self, levels: Mapping[str, int]) -> dict[str, int]:
        chain, state = self._chain, self._state
        latched = chain.word(state.latched_history)
        return {
            "out_o": 0 if levels[OE] else latched,
            "sdo_o": state.history >> (chain.stages - 1),
            "shift_o": chain.word(state.history),
            "latch_o": latched,
        }


PLAYER = Stp16cpc26Player
