"""`Sm8133bRules`, a block at a time."""

import numpy as np

from ledmodels.bulk.block import Block
from ledmodels.bulk.edges import NEVER, Count, Edges, Held, or_never, or_none, united, woven
from ledmodels.bulk.limits import Breaches, Timings, excused, measure_all
from ledmodels.bulk.log import Finding
from ledmodels.bulk.run import Run
from ledmodels.bulk.serial_player import aged, timed
from ledmodels.captures.arrays import Ints
from ledmodels.sm8133b import rules
from ledmodels.sm8133b.commands import reserved_frame
from ledmodels.sm8133b.datasheet import EN, FRAME_BITS, RESETB, SCK, SDA


class BulkRules(rules.Sm8133bRules):
    def judge(self, block: Block, reserved_at: Ints, reserved_words: Ints) -> Breaches:
        """The frames that the model refuses are given too, as their rule needs EN's times."""
        edges = Edges(block, self.pins, self.last_edge)
        clock = edges.of(SCK)
        heard, rising = edges.high(EN, clock) & edges.high(RESETB, clock), edges.high(SCK, clock)
        rises = clock[heard & rising]
        clocks = Count(self._clocks, rises, united(edges.of(RESETB), edges.rises(EN)))
        last_rise = edges.stamp(self._last_rise, rises)
        began = edges.stamp(self.frame_began, edges.rises(EN))

        # The clock that would have completed the frame, had EN not fallen at the same instant.
        late = clock[rising & ~heard]
        late = late[clocks.before(late) == FRAME_BITS - 1]
        late = late[edges.previous(EN, late) == edges.t[late]]
        ends = edges.falls(EN)[clocks.before(edges.falls(EN)) > 0]
        holds = woven((ends, last_rise.before(ends)), (late, edges.t[late]))
        timings = (
            aged(rules.RESET_LOW, edges, edges.rises(RESETB), RESETB),
            self._data_holds(edges, rises[clocks.before(rises) < FRAME_BITS]),
            *self._openings(edges),
            *self._clock_edges(edges, rises, clock[heard & ~rising], clocks, last_rise),
            timed(rules.EN_HOLD, edges, *holds),
        )
        violations, doubts = measure_all(self.findings, timings)
        last_of_instant = np.diff(violations.times, append=NEVER) != 0
        by_late_clock = last_of_instant & np.isin(violations.times, edges.t[late])
        in_order = (
            violations[~by_late_clock],
            self._short_frames(edges, clocks, began),
            violations[by_late_clock],
            self._reserved(block, reserved_at, reserved_words),
        )
        self._clocks, self._last_rise = clocks.last, last_rise.last
        self.frame_began = or_none(began.last)
        self.level.update(block.after)
        self.last_edge.update(edges.last_edge)
        return Breaches(Run.merged(in_order), doubts)

    def _data_holds(self, edges: Edges, reads: Ints) -> Timings:
        read_at, left = edges.stamp(self._bit_read_at, reads).taken(edges.of(SDA))
        self._bit_read_at = or_none(left)
        return timed(rules.DATA_HOLD, edges, edges.of(SDA), read_at)

    def _openings(self, edges: Edges) -> tuple[Timings, ...]:
        opens = edges.rises(EN)[edges.high(RESETB, edges.rises(EN))]
        return (
            aged(rules.RECOVERY, edges, opens, EN),
            aged(rules.CLOCK_BEFORE, edges, opens[edges.high(SCK, opens)], SCK),
        )

    def _clock_edges(
        self, edges: Edges, rises: Ints, falls: Ints, clocks: Count, last_rise: Held
    ) -> tuple[Timings, ...]:
        earlier = clocks.before(rises)
        later = rises[earlier > 0]
        own_low = (earlier > 0) | (edges.previous(SCK, rises) > edges.previous(EN, rises))
        released_at, left = edges.stamp(self._released_at, edges.of(RESETB)).taken(rises)
        self._released_at = or_none(left)
        return (
            aged(rules.LOW, edges, rises[own_low], SCK),
            aged(rules.HIGH, edges, falls[clocks.before(falls) > 0], SCK),
            timed(rules.RESET_RECOVERY, edges, rises, released_at),
            timed(rules.PERIOD, edges, later, last_rise.before(later)),
            aged(rules.EN_SETUP, edges, rises[earlier == 0], EN),
            aged(rules.DATA_SETUP, edges, rises[earlier < FRAME_BITS], SDA),
        )

    def _short_frames(self, edges: Edges, clocks: Count, began: Held) -> Run[Finding]:
        opens, ends = edges.rises(EN), edges.falls(EN)
        whole = Held(self._whole, *woven((edges.of(RESETB), 0), (opens, edges.high(RESETB, opens))))
        self._whole = bool(whole.last)
        short = ends[(whole.before(ends) == 1) & (clocks.before(ends) < FRAME_BITS)]
        short = short[~excused(self.findings.scope, began.before(short), edges.t[short])]
        return Run.of(edges.t[short], _short_frame, clocks.before(short))

    def _reserved(self, block: Block, t: Ints, words: Ints) -> Run[Finding]:
        began = Held(or_never(self.frame_began), block.rises(EN), block.rises(EN)).before(t)
        judged = ~excused(self.findings.scope, np.where(began == NEVER, t, began), t)
        return Run.of(t[judged], _reserved_mode, words[judged])


def _short_frame(clocks: int) -> Finding:
    return Finding("short_frame", rules.short_frame(clocks))


def _reserved_mode(word: int) -> Finding:
    return Finding("reserved_mode", reserved_frame(word))
