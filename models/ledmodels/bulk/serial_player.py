"""What the players of chips with a clocked serial port share."""

from collections.abc import Callable, Iterable, Mapping

from ledmodels.bulk.edges import NEVER, Edges, changed
from ledmodels.bulk.limits import Breaches, Timings
from ledmodels.bulk.log import Log
from ledmodels.bulk.player import Player
from ledmodels.bulk.run import Column, Run
from ledmodels.captures.arrays import Ints
from ledmodels.chip import Chip
from ledmodels.findings import Limit, Scope

Outputs = Mapping[str, Run[int]]


class SerialPlayer(Player):
    """Outputs that move with every clock are worked out only if they are asked for."""

    def __init__(self, chip: Chip, resolution: int = 0, scope: Scope | None = None) -> None:
        super().__init__(chip, resolution, scope)
        self.put_off: list[Callable[[], Outputs]] = []
        """Each gives a block's changes of the outputs that are not in `signals`."""

    def report(self, breaches: Iterable[Breaches]) -> None:
        for violations, doubts in breaches:
            self.violations.add(violations)
            self.doubts.add(doubts)

    def outputs(self) -> Mapping[str, Log[int]]:
        logs = super().outputs()
        for work_out in self.put_off:
            for port, run in work_out().items():
                logs[port].add(run)
        return logs


def changes(times: Ints, values: Column, before: int) -> Run[int]:
    """An output that has these values from these times on."""
    moves = changed(values, before)
    return Run.of(times[moves], int, values[moves])


def timed(limit: Limit, edges: Edges, places: Ints, since: Ints) -> Timings:
    """The times from `since` to these edges, where the trace holds a beginning."""
    known = since != NEVER
    t = edges.t[places[known]]
    return Timings(limit, t, t - since[known])


def aged(limit: Limit, edges: Edges, places: Ints, port: str) -> Timings:
    """`Rules.age` of the port at each of these edges."""
    return timed(limit, edges, places, edges.previous(port, places))
