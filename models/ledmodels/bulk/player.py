"""Plays a finished capture to the ideal chip, a block at a time."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby, repeat
from typing import ClassVar

from ledmodels.advice import Adviser, find_adviser
from ledmodels.bulk.block import Block
from ledmodels.bulk.limits import Timings, measure_all
from ledmodels.bulk.log import Finding, Log, Signal
from ledmodels.chip import Chip
from ledmodels.findings import Scope
from ledmodels.model import Model
from ledmodels.registry import find_part, has_part
from ledmodels.units import S

# A chip that is still busy this long after its last edge is taken to stay so.
LONGEST_TAIL = S

Currents = tuple[int, ...]


class Player:
    """This one gives the plain model every edge. A chip's own gets the same result sooner.

    It overrides `play`, and leaves the model as the edges would have: so it can hand any block, or
    a part of one, to `play_edges`.
    """

    light: ClassVar[str | None] = None
    """The output, if there is one, whose values stand one for one for the chip's `currents`."""

    def __init__(self, chip: Chip, resolution: int = 0, scope: Scope | None = None) -> None:
        self.chip = chip
        self.model = self.new_model(resolution)
        self.model.hindsight = True
        self.findings = self.model.findings
        """Its commands, violations and doubts move to the logs."""
        self.findings.scope = scope
        self.commands = Log[str]()
        self.violations = Log[Finding]()
        self.doubts = Log[Finding]()
        self.signals: dict[str, Signal] = defaultdict(Signal)

    # What a chip may define.

    def new_model(self, resolution: int) -> Model:
        return self.chip.model(resolution=resolution, ripple=False)

    @classmethod
    def adviser(cls, chip: Chip) -> type[Adviser]:
        """A chip's own overrides `Adviser.feed_block`."""
        return find_adviser(chip)

    def play(self, block: Block) -> None:
        self.play_edges(block)

    def outputs(self) -> Mapping[str, Log[int]]:
        """Each output's changes. Only a waveform needs these."""
        return {port: signal.log() for port, signal in self.signals.items()}

    def currents(self) -> Log[Currents]:
        """The first state, and each change."""
        chip, light = self.chip, self.light
        if light:
            return self.signals[light].log().mapped(lambda v: tuple(chip.currents({light: v})))
        log = Log[Currents]()
        log.extend(_currents(chip, self.outputs()))
        return log

    # What a chip may call.

    def play_edges(self, block: Block) -> None:
        self.model.feed(block.changes())
        self.model.advance(block.last)
        self.take_outputs()

    def take_outputs(self) -> None:
        for t, port, value in self.model.take_outputs():
            self.signals[port].set(max(t, 0), value)

    def collect(self) -> None:
        """Packs what the model has found. Not while its rules may still reword any of that."""
        findings = self.findings
        self.commands.extend(findings.commands)
        self.violations.extend((found.t, Finding.of(found)) for found in findings.violations)
        self.doubts.extend((found.t, Finding.of(found)) for found in findings.doubts)
        findings.forget()

    def measure(self, *timings: Timings) -> None:
        violations, doubts = measure_all(self.findings, timings)
        self.violations.add(violations)
        self.doubts.add(doubts)

    # What a user calls.

    def begin(self, levels: Mapping[str, int]) -> None:
        """The ports' levels at time 0."""
        self.model.begin(-self.model.rules.lead_in(levels), levels)
        self.take_outputs()

    def end(self, t: int, open_ended: bool = False) -> None:
        """If `open_ended`, the last levels are taken to stay until the chip has come to rest."""
        self.model.end(self._settle(t) if open_ended else t)
        self.take_outputs()
        self.collect()

    def _settle(self, end: int) -> int:
        """Runs on until every part has come to rest, and a little longer, so that the end shows."""
        model = self.model
        model.advance(max(end, model.now + model.rules.settling + model.findings.blur))
        while (due := model.next_event()) is not None and due < end + LONGEST_TAIL:
            model.advance(due)
        return model.now + (model.now - end) // 10


def find_player(chip: Chip, scope: Scope | None = None) -> type[Player]:
    """A chip's `player` module names its `PLAYER`. Firmware's findings each need a look-up."""
    if not has_part(chip.name, "player") or (scope and scope.running):
        return Player
    player: type[Player] = find_part(chip.name, "player", Player)
    return player


def _currents(
    chip: Chip, logs: Mapping[str, Iterable[tuple[int, int]]]
) -> Iterator[tuple[int, Currents]]:
    outputs: dict[str, int] = {}
    before = None
    streams = (zip(log, repeat(port)) for port, log in logs.items())
    for t, changes in groupby(heapq.merge(*streams), lambda change: change[0][0]):
        outputs.update((port, value) for (_, value), port in changes)
        if (currents := tuple(chip.currents(outputs))) != before:
            yield t, currents
            before = currents
