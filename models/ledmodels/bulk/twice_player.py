"""For a chip whose outputs would take more room than all else."""

from abc import ABC, abstractmethod
from collections.abc import Mapping

from ledmodels.bulk.block import Block
from ledmodels.bulk.log import Log
from ledmodels.bulk.player import Player
from ledmodels.chip import Chip
from ledmodels.findings import Scope


class TwicePlayer(Player, ABC):
    """Follows only what `currents` needs, and plays the capture again if the rest is asked for."""

    def __init__(self, chip: Chip, resolution: int = 0, scope: Scope | None = None) -> None:
        super().__init__(chip, resolution, scope)
        self.shows_all = False
        """Whether this is the second time."""
        self._played: list[Block] = []

    @abstractmethod
    def play_once(self, block: Block) -> None:
        """In place of `play`."""

    def begin(self, levels: Mapping[str, int]) -> None:
        self._first_levels = levels
        super().begin(levels)

    def play(self, block: Block) -> None:
        self._played.append(block)
        self.play_once(block)

    def outputs(self) -> Mapping[str, Log[int]]:
        if self.shows_all:
            return super().outputs()
        again = type(self)(self.chip, self.findings.resolution)
        again.shows_all = True
        again.begin(self._first_levels)
        for block in self._played:
            again.play(block)
            again.commands, again.violations, again.doubts = Log(), Log(), Log()
        again.end(self.model.now)
        return again.outputs()
