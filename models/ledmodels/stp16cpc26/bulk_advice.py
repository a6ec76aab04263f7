"""`Stp16cpc26Adviser`, a block at a time."""

from functools import partial

import numpy as np

from ledmodels.bulk.edges import NEVER, Count, Edges, Held, or_none
from ledmodels.bulk.serial_advice import BulkSerialAdviser, Notes, Port
from ledmodels.captures.arrays import Ints
from ledmodels.stp16cpc26.advice import RIPPLE_CLOCKS, Stp16cpc26Adviser, flickers
from ledmodels.stp16cpc26.bulk_framing import BulkFraming
from ledmodels.stp16cpc26.datasheet import CLK, LE, OE, SDI


class BulkAdviser(BulkSerialAdviser, Stp16cpc26Adviser):
    _framing: BulkFraming

    def begin(self) -> None:
        super().begin()
        self._framing = BulkFraming(self._chain, self.start, self.joined)

    def feed_edges(self, edges: Edges) -> None:
        port = Port(self, edges, edges.of(CLK), edges.falls(LE))
        self._framing.feed(port.t, edges.high(SDI, port.rises), edges.t[port.ends])
        self.note_each(self._short_lows(port), *self._races(port), self._open_latches(port))
        self._latches += len(edges.rises(LE))
        self._follow_ones(port)
        self._follow_enable(port)
        self.feed_port(port, edges.of(SDI), len(edges.rises(SDI)))

    def _short_lows(self, port: Port) -> Notes:
        lows = port.t - port.edges.previous(CLK, port.rises)
        short = self._low_is_short(lows, port.t - port.rise_before) & (port.rise_before != NEVER)
        columns = port.t[short], lows[short]
        return Notes("clk_low", port.rises[short], self._note_short_low, columns)

    def _races(self, port: Port) -> list[Notes]:
        edges, firsts = port.edges, port.rises[port.earlier == 0]
        firsts = firsts[~edges.high(LE, firsts)]
        found = []
        for side, places, since in (
            ("after", port.ends, port.last_rise.before(port.ends)),
            ("before", firsts, edges.previous(LE, firsts)),
        ):
            t = edges.t[places]
            racing = self._latch_races(t - since, port.period.before(places)) & (since != NEVER)
            note = partial(self._note_latch_race, side=side)
            found += [Notes("close_edges", places[racing], note, (t[racing], (t - since)[racing]))]
        return found

    def _open_latches(self, port: Port) -> Notes:
        edges, opens, data = port.edges, port.edges.rises(LE), port.edges.of(SDI)
        changes = Count(self._changes_while_open, data[edges.high(LE, data)], opens)
        seen = edges.high(LE, port.rises) & ~edges.high(OE, port.rises) & (LE not in self.tied)
        rippling = port.rises[seen][changes.before(port.rises[seen]) > 0]
        clocks = Count(self._clocks_while_open, rippling, opens)
        self._changes_while_open, self._clocks_while_open = changes.last, clocks.last
        enough = rippling[clocks.after(rippling) == RIPPLE_CLOCKS]
        return Notes("latch_open", enough, self._note_open_latch, (edges.t[enough],))

    def _follow_ones(self, port: Port) -> None:
        edges, rises = port.edges, port.rises
        ones = rises[edges.high(SDI, rises)]
        if self._any_one or len(ones):
            since = 0 if self._any_one else ones[0]
            enabled = np.append(rises[~edges.high(OE, rises)], edges.falls(OE))
            self._any_one = True
            self._enabled_since_one |= bool((enabled >= since).any())

    def _follow_enable(self, port: Port) -> None:
        edges, enables, blanks = port.edges, port.edges.falls(OE), port.edges.rises(OE)
        fell = edges.stamp(self._oe_fell, enables)
        clocks_at_enable = Held(
            self._clocks_at_enable, enables, self.all_clocks + port.rises.searchsorted(enables)
        )
        since = fell.before(blanks)
        shifted = (
            self.all_clocks + port.rises.searchsorted(blanks) - clocks_at_enable.before(blanks)
        )
        to_shift = ((since != NEVER) & (shifted >= self._chain.bits)).all()
        self._enabled_only_to_shift &= bool(to_shift and not edges.high(OE, port.rises).any())
        self._time_enabled += int((edges.t[blanks] - since.clip(self.start)).sum())
        if self._oe_fell is None and len(enables):
            self._first_enabled = int(edges.t[enables[0]])
        self._follow_dimming(edges, enables[fell.before(enables) != NEVER], fell)
        self._oe_fell, self._clocks_at_enable = or_none(fell.last), clocks_at_enable.last
        self._enables += len(enables)

    def _follow_dimming(self, edges: Edges, enables: Ints, fell: Held) -> None:
        t, since = edges.t[enables], fell.before(enables)
        periods, lows = t - since, edges.previous(OE, enables) - since
        visible = flickers(periods, lows)
        # Of cycles that are not seen, the first ends a run and the others change nothing.
        telling = visible | np.append(True, visible)[:-1]
        columns = (column[telling].tolist() for column in (t, periods, lows, visible))
        for cycle in zip(*columns, strict=True):
            self._dimming.cycle(*cycle)
