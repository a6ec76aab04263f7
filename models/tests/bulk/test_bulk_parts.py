"""Logs, blocks and limits over arrays, each against the plain thing that it stands for."""

import random
from operator import itemgetter

import numpy as np
import pytest

from ledmodels.bulk import log as log_module
from ledmodels.bulk.block import blocks
from ledmodels.bulk.limits import Timings, measure_all
from ledmodels.bulk.log import Log, Signal
from ledmodels.bulk.run import Alike, Run, Sketch
from ledmodels.captures import Track, merge
from ledmodels.findings import Findings, Limit, Scope
from ledmodels.units import NS

SEEDS = range(200)


def ints(values):
    return np.array(values, np.int64)


def test_a_log_is_a_stable_sort_of_all_that_was_added():
    for seed in SEEDS:
        rng, log, added = random.Random(seed), Log(), []
        for part in range(rng.randrange(8)):
            start, count = rng.randrange(20), rng.randrange(12)
            rows = [
                [start + rng.randrange(9), rng.randrange(3), rng.randrange(3)] for _ in range(count)
            ]
            times, first, second = ints(rows).reshape(-1, 3).T
            log.add(Run.of(times, lambda a, b, part=part: (part, a, b), first, second))
            added += [(t, (part, a, b)) for t, a, b in rows]
        added.sort(key=itemgetter(0))
        assert (list(log), len(log)) == (added, len(added)), seed
        assert list(log.since(12)) == [entry for entry in added if entry[0] >= 12]
        assert list(log.before(12)) == [entry for entry in added if entry[0] < 12]


def test_a_run_has_one_key_for_each_distinct_row_however_wide():
    for seed in SEEDS:
        rng = random.Random(seed)
        spans = rng.choices([1, 50, 1 << 31, 1 << 31, 1 << 62], k=rng.randint(1, 7))
        choices = [(0, -span, span - 1, rng.randrange(span)) for span in spans]
        rows = [tuple(map(rng.choice, choices)) for _ in range(rng.randint(1, 40))]
        run = Run.of(np.arange(len(rows)), lambda *row: row, *ints(rows).T)
        assert (list(run), run.key_count) == (list(enumerate(rows)), len(set(rows))), seed


def test_the_rows_of_a_form_are_summed_up_through_merges_and_cuts():
    for seed in SEEDS:
        rng, log = random.Random(seed), Log()
        for part in range(rng.randint(1, 4)):
            rows = [[rng.randrange(n) for n in (20, 3, 4)] for _ in range(rng.randint(1, 12))]
            times, *columns = ints(rows).T
            log.add(Run.of(times, lambda *row, part=part: (part, *row), *columns, sketch=Sketch))
        for run in log.since(3).mapped(list).runs:
            bodies, forms = [body for _, body in run], {}
            for row, form in enumerate(run.forms().tolist()):
                forms.setdefault(form, []).append(row)
                assert bodies[row][:2] == bodies[forms[form][0]][:2], seed
            assert len(forms) == len({tuple(body[:2]) for body in bodies}), seed
            due = [
                Alike(
                    rows[0], max(rows, key=[b[2] for b in bodies].__getitem__), rows[-1], len(rows)
                )
                for rows in forms.values()
            ]
            assert list(run.alike()) == due, seed


def test_breaches_of_one_form_read_alike():
    limit, measured = Limit("high_min", "high for", "min", 9 * NS, "dim"), ints([5, -3, 2, 4, 2])
    details = (ints([0, 0, 0, 1, 0]),)
    timings = Timings(limit, np.arange(5), measured, lambda _, n: ("dim", "dark")[n], details)
    violations, _ = measure_all(Findings(), [timings])
    assert list(violations.alike()) == [Alike(0, 2, 4, 3), Alike(1, 1, 1, 1), Alike(3, 3, 3, 1)]


def test_a_signal_is_a_track(monkeypatch):
    monkeypatch.setattr(log_module, "EDGES", 3)
    for seed in SEEDS:
        rng, signal, track, t = random.Random(seed), Signal(), Track(), 0
        for _ in range(12):
            t += rng.randrange(2)
            value = rng.randrange(3)
            entries = [(t + n, (value + n) % 3) for n in range(rng.choice([1, 1, 2, 3, 4, 7]))]
            signal.add(Run.listing(entries))
            for t, value in entries:
                track.set(t, value)
        assert list(signal.log()) == list(track), seed


def test_blocks_hold_each_edge_of_their_stretch_once():
    for seed in SEEDS:
        rng, ports = random.Random(seed), {"b": Track(), "a": Track()}
        for track in ports.values():
            for t in [0, *sorted(rng.sample(range(1, 40), rng.randrange(30)))]:
                track.set(t, rng.randrange(2))
        since, until, size = rng.randrange(10), rng.randrange(10, 45), rng.randint(1, 9)
        found = list(blocks(ports, since, until, size))
        assert all(block and max(map(len, block.times.values())) <= size for block in found)
        due = [change for change in merge(ports) if since < change.t <= until]
        assert [change for block in found for change in block.changes()] == due, seed
        rises = [t for block in found for t in block.rises("a")]
        falls = [t for block in found for t in block.falls("a")]
        assert (rises, falls) == tuple(
            [c.t for c in due if (c.signal, c.value) == ("a", level)] for level in (1, 0)
        )


@pytest.mark.parametrize("resolution", [0, NS, 2 * NS, 5 * NS])
def test_limits_over_arrays_find_what_measure_finds(resolution):
    limits = (
        Limit("short", "low for", "min", 10 * NS, "missed"),
        Limit("long", "high for", "max", 40 * NS, "split", sharp=True, dated_from_start=True),
    )
    found_some = 0
    for seed in SEEDS:
        rng = random.Random(seed)
        gaps = [(300 * NS, 350 * NS), (900 * NS, 1200 * NS)]
        scope = rng.choice([None, Scope(start=200 * NS), Scope(gaps=gaps)])
        plain, fast = Findings(resolution, scope=scope), Findings(resolution, scope=scope)
        violations, doubts = Log(), Log()
        for start in range(0, 2000 * NS, 500 * NS):
            times = range(start, start + rng.randrange(500) * NS, 50 * NS)
            measured = [rng.randrange(7, 44) * NS for _ in times]
            for t, each in zip(times, measured, strict=True):
                for limit in limits:
                    plain.measure(limit, t, each)
            found = measure_all(fast, [Timings(one, ints(times), ints(measured)) for one in limits])
            violations.add(found.violations)
            doubts.add(found.doubts)
        assert [found.at(t) for t, found in violations] == plain.violations, seed
        assert [found.at(t) for t, found in doubts] == plain.doubts, seed
        assert fast.margins == plain.margins, seed
        found_some += bool(plain.violations or plain.doubts)
    assert found_some > len(SEEDS) // 2
