"""`Stp16cpc26Rules`, a block at a time."""

from collections.abc import Iterator

from ledmodels.bulk.block import Block
from ledmodels.bulk.edges import Count, Edges, or_none
from ledmodels.bulk.limits import Breaches, excused, measure_all
from ledmodels.bulk.log import Finding
from ledmodels.bulk.run import Run
from ledmodels.bulk.serial_player import aged, timed
from ledmodels.stp16cpc26.chain import was_running
from ledmodels.stp16cpc26.datasheet import (
    CLK,
    CLK_HIGH,
    CLK_PERIOD,
    LE,
    LE_HIGH,
    LE_HOLD,
    LE_SETUP,
    OE,
    OE_LOW,
    SDI,
    SDI_HOLD,
    SDI_SETUP,
)
from ledmodels.stp16cpc26.rules import Stp16cpc26Rules


class BulkRules(Stp16cpc26Rules):
    def judge(self, block: Block) -> Iterator[Breaches]:
        """The first frame has rules of its own, so the instant that ends it goes the plain way."""
        if self._first_frame and len(closes := block.falls(LE)):
            t = int(closes[0])
            head, rest = block.split(t - 1)
            yield self._judge(head)
            instant, block = rest.split(t)
            self.step(t, instant.after)
        yield self._judge(block)

    def _judge(self, block: Block) -> Breaches:
        edges = Edges(block, self.pins, self.last_edge)
        rises, closes = edges.rises(CLK), edges.falls(LE)
        last_rise = edges.stamp(self._last_rise, rises)
        timings = (
            timed(SDI_HOLD, edges, edges.of(SDI), last_rise.before(edges.of(SDI))),
            timed(LE_HOLD, edges, edges.of(LE), last_rise.before(edges.of(LE))),
            aged(LE_HIGH, edges, closes, LE),
            timed(CLK_PERIOD, edges, rises, last_rise.before(rises)),
            aged(SDI_SETUP, edges, rises, SDI),
            aged(LE_SETUP, edges, rises, LE),
            aged(CLK_HIGH, edges, edges.falls(CLK), CLK),
            aged(OE_LOW, edges, edges.rises(OE), OE),
        )
        violations, doubts = measure_all(self.findings, timings)
        if self._first_frame and self._clocks < 2 <= self._clocks + len(rises):
            second = rises[1 - self._clocks :][:1]
            t = edges.t[second].item()
            self._joined_mid_frame = was_running(t, t - last_rise.before(second).item())
        short_frames = self._judge_frames(edges)
        self._last_rise = or_none(last_rise.last)
        self.level.update(block.after)
        self.last_edge.update(edges.last_edge)
        return Breaches(Run.merged([violations, short_frames]), doubts)

    def _judge_frames(self, edges: Edges) -> Run[Finding]:
        chain, scope = self._chain, self.findings.scope
        rises, closes = edges.rises(CLK), edges.falls(LE)
        clocks = Count(self._clocks, rises, closes)
        began = edges.stamp(self.frame_began, rises[clocks.before(rises) == 0])
        closed = edges.stamp(self._latch_closed, closes)
        self._clocks, self.frame_began = clocks.last, or_none(began.last)
        self._latch_closed = or_none(closed.last)

        short = closes[chain.is_short(clocks.before(closes)) & (chain.chips > 1)]
        t = edges.previous(LE, short)
        judged = ~(excused(scope, closed.before(short), t) | excused(scope, began.before(short), t))
        return Run.of(t[judged], self._short_frame, clocks.before(short[judged]))

    def _short_frame(self, clocks: int) -> Finding:
        return Finding("short_frame", self._chain.shortfall(clocks))
