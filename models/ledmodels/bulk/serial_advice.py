"""`SerialAdviser`, a block at a time."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ledmodels.advice.serial import (
    LEAD_PERIODS,
    SerialAdviser,
    Tally,
    in_good_time,
    made_by_rise,
    rested_high,
)
from ledmodels.bulk.block import Block
from ledmodels.bulk.edges import NEVER, Count, Edges, Held, or_never, or_none, united, woven
from ledmodels.captures.arrays import Ints

# 13 days. Advice multiplies times by up to four, which has to fit 64 bits.
LATEST = 1 << 60


class Notes(NamedTuple):
    """At each of `places`, the plain adviser calls `note` with a row of `columns`."""

    rule: str
    places: Ints
    note: Callable[..., None]
    columns: tuple[Ints, ...]


class Port:
    """A block's clock edges that the chip listens to, and the adviser's variables among them."""

    def __init__(self, adviser: SerialAdviser, edges: Edges, clock: Ints, ends: Ints) -> None:
        rising = edges.high(adviser.clock, clock)
        self.edges, self.rises, self.falls, self.ends = edges, clock[rising], clock[~rising], ends
        self.clocks = Count(adviser.clocks, self.rises, ends)
        self.last_rise = edges.stamp(adviser.last_rise, self.rises)
        self.t = edges.t[self.rises]
        """Of each rise, as are `earlier` and `periods`."""
        self.earlier = self.clocks.before(self.rises)
        """The clocks of its frame before it."""
        self.rise_before = np.append(or_never(adviser.last_rise), self.t)[:-1]
        self.periods = np.where(self.earlier, self.t - self.rise_before, 0)
        later = self.earlier > 0
        self.period = Held.shortest(adviser.period, self.rises[later], self.periods[later])


class BulkSerialAdviser(SerialAdviser):
    """A chip's `feed_edges` makes a `Port`, reads what it needs, and calls `feed_port`."""

    def feed_edges(self, edges: Edges) -> None:
        raise NotImplementedError

    def feed_block(self, block: Block) -> None:
        if block.last > LATEST:
            self.feed(block.changes())
            return
        edges = Edges(block, self.labels, self.last_edge)
        self.feed_edges(edges)
        self.level.update(block.after)
        self.last_edge.update(edges.last_edge)

    def note_each(self, *kinds: Notes) -> None:
        """Only the first of each kind is put into words."""
        for kind in sorted((k for k in kinds if len(k.places)), key=lambda k: k.places[0]):
            kind.note(*(column.item(0) for column in kind.columns))
            self._times[kind.rule] += len(kind.places) - 1

    def feed_port(self, port: Port, data: Ints, data_rises: int) -> None:
        """All the calls of `clock_edge`, `frame_ended` and, at the places `data`, `data_edge`."""
        in_frame = port.clocks.before(port.falls) > 0
        falls = port.falls[in_frame]
        highs = port.edges.t[falls] - port.last_rise.before(falls)
        high = Held.shortest(self._high, falls, highs)
        if len(highs):
            self._first_high = self._first_high or int(highs[0])
        self._judge_rests(port, port.falls[~in_frame], high)
        changes, by_rise = self._judge_highs(port, data, united(falls, port.ends), high)
        with_rise = self._judge_set_ups(port, changes)
        _tally(self._after_rise, *woven(by_rise, (with_rise, 0)))

        self._data_rises += data_rises
        self.all_clocks += len(port.rises)
        self.clocks, self.last_rise = port.clocks.last, or_none(port.last_rise.last)
        self.period, self._high = port.period.last, high.last

    def _judge_rests(self, port: Port, opening_falls: Ints, high: Held) -> None:
        fell, rose = port.edges.t[opening_falls], port.last_rise.before(opening_falls)
        rests = fell - np.where(rose == NEVER, self.start, rose)
        first_fall, first_rest = self._opening_fall or (NEVER, NEVER)
        later = np.flatnonzero(port.earlier)
        fell, fall_left = Held(first_fall, opening_falls, fell).taken(port.rises[later])
        later, fell = later[fell != NEVER], fell[fell != NEVER]
        rest, rises = Held(first_rest, opening_falls, rests), port.rises[later]
        idle = rested_high(
            port.t[later] - fell, port.periods[later], rest.before(rises), high.before(rises)
        )
        self._idles_high |= bool(idle.any())
        self._opening_fall = None if fall_left == NEVER else (fall_left, rest.last)

    def _judge_highs(
        self, port: Port, data: Ints, judges: Ints, high: Held
    ) -> tuple[Held, tuple[Ints, Ints]]:
        """Returns `_changed_in_low`, and the times and lags of the changes that a rise made."""
        edges = port.edges
        waits = edges.high(self.clock, data) & (port.clocks.before(data) > 0)
        # Only the first change in a high waits to be judged.
        waits[waits] = Count(bool(self._unjudged), data[waits], judges).before(data[waits]) == 0
        first_t, first_lag = self._unjudged or (NEVER, NEVER)
        waiting = data[waits]
        lag = Held(first_lag, waiting, edges.t[waiting] - port.last_rise.before(waiting))
        t, left = edges.stamp(first_t, waiting).taken(judges)
        self._unjudged = None if left == NEVER else (left, lag.last)
        judges, t = judges[t != NEVER], t[t != NEVER]
        lags = lag.before(judges)
        early = made_by_rise(lags, high.after(judges), self.blur)
        in_low = woven((data[~waits], edges.t[data[~waits]]), (judges[~early], t[~early]))
        return Held(or_never(self._changed_in_low), *in_low), (t[early], lags[early])

    def _judge_set_ups(self, port: Port, changes: Held) -> Ints:
        """Returns the times of the changes that share their instant with a rise."""
        changed, left = changes.taken(port.rises)
        self._changed_in_low = or_none(left)
        setups = np.where(changed == NEVER, NEVER, port.t - changed)
        leads = np.append(self._lead, np.where(port.earlier, 0, setups.clip(0)))
        leads, self._lead = leads[:-1], int(leads[-1])
        self._first_bit_set_up |= bool(((leads > 0) & (leads <= LEAD_PERIODS * port.periods)).any())

        later = np.flatnonzero((setups > 0) & (port.earlier > 0))
        setup, shortest = setups[later], port.period.after(port.rises[later])
        racing = self.races(setup, shortest)
        _tally(self._before_rise, changed[later][racing], setup[racing])
        timely = in_good_time(setup, port.periods[later], shortest) & ~racing
        self._in_good_time += int(timely.sum())
        return port.t[np.flatnonzero(setups == 0)]


def _tally(tally: Tally, times: Ints, gaps: Ints) -> None:
    if len(times):
        tally.add(int(times[0]), int(gaps.max()), len(times))
