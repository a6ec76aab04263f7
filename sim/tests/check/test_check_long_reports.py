"""Reports made from packed logs, against the same made a row at a time; and progress."""

import os
import pty
import random
import sys
import time
from collections import Counter
from types import SimpleNamespace

import numpy as np
import pytest

from ledbench import progress
from ledbench.check import ignore, timeline, wording
from ledbench.check.result import Result, shape
from ledbench.check.window import Window
from ledmodels import NS, US, Wave, find_chip
from ledmodels.bulk.log import Finding, Log
from ledmodels.bulk.run import Run
from ledmodels.findings import Findings

END = 400 * NS


def random_log(rng, make, kinds):
    """Several runs, in which two keys may have one body, with many entries at each instant."""
    times = np.sort([rng.randrange(0, END, 4 * NS) for _ in range(rng.choice([1, 40, 300]))])
    keys = np.array([rng.randrange(2 * kinds) for _ in times])
    cuts = sorted(rng.randrange(len(times)) for _ in range(3))
    pieces = zip(np.split(times, cuts), np.split(keys, cuts), strict=True)
    return Log(Run.of(t, lambda key: make(key // 2), some) for t, some in pieces)


def random_result(rng):
    words = rng.choice([1, 5, 60])
    commands = random_log(rng, lambda n: f"{'x' * (n % words)} = {n}", rng.choice([3, 200]))
    currents = random_log(rng, lambda n: (n,) * 6, rng.choice([2, 100]))
    currents.extend([(0, (0,) * 6)])
    found = (
        random_log(rng, lambda n: Finding("ab"[n % 2], f"{'y' * (n % 3)} {n} ns", n, 9), 20)
        for _ in range(2)
    )
    player = SimpleNamespace(findings=Findings(), currents=lambda: currents)
    chip = find_chip("sth4156")()
    return Result(chip, "", "", 0, END, {}, {}, player, commands, *found, END, Window(0, END))


def folded_row_by_row(rows):
    """Yields a row that is shown, or the hidden rows that one line stands for."""
    texts, shapes, left, quiet = Counter(), Counter(), {"new": 30, "known": 30}, []
    for row in [*rows, None]:
        if row and row[1] in ("command", "LEDs"):
            form = shape(row[2]) if row[1] == "command" else "LEDs"
            budget = "new" if not shapes[form] and left["new"] else "known"
            if texts[row[1:]] == 2 or shapes[form] == 16 or not left[budget]:
                quiet.append(row)
                continue
            left[budget] -= 1
            texts[row[1:]] += 1
            shapes[form] += 1
        yield from quiet if len(quiet) < 7 else [*quiet[:2], quiet[2:-2], *quiet[-2:]]
        yield from [row] if row else []
        quiet = []


def test_a_folded_timeline_is_the_whole_one_less_what_is_no_news():
    folds = 0
    for seed in range(60):
        result = random_result(random.Random(seed))
        whole, due = list(timeline.timeline(result, fold=False)), []
        for row in folded_row_by_row(whole) if len(whole) > 60 else whole:
            if isinstance(row, list):
                kinds = Counter(kind for _, kind, _ in row)
                nouns = (("command", "more command"), ("LEDs", "LED change"))
                what = " and ".join(
                    wording.counted(kinds[k], noun) for k, noun in nouns if kinds[k]
                )
                until = wording.timestamp(result, row[-1][0])
                row, folds = (row[0][0], "...", f"{what}, until {until} (--full)"), folds + 1
            due.append(row)
        assert list(timeline.timeline(result, fold=True)) == due, seed
    assert folds > 60


def test_faults_and_ignored_rules_count_every_finding():
    for seed in range(30):
        result = random_result(random.Random(seed))
        before = [*result.violations, *result.doubts]
        kept = [found.at(t) for t, found in result.violations if found.rule == "a"]
        ignore.drop(result, {"b"})
        assert [found.at(t) for t, found in result.violations] == kept
        assert result.ignored["b"] == sum(found.rule == "b" for _, found in before)
        faults = [fault for fault in result.faults if fault.certain]
        assert sum(fault.count for fault in faults) == len(kept)
        for fault in faults:
            alike = [found for found in kept if shape(found.text) == shape(fault.first.text)]
            worst = max(alike, key=lambda found: abs(found.measured - 9))
            assert (fault.first, fault.until, fault.worst) == (alike[0], alike[-1].t, worst), seed


@pytest.fixture
def slow_check(monkeypatch, check):
    """Every stage lasts until it has been drawn, or for a moment if nothing draws."""
    drawn = []
    show, reached = progress.show_line, progress.Progress._reached
    monkeypatch.setattr(progress, "PATIENCE_S", 0)
    monkeypatch.setattr(progress, "REDRAW_S", 0.001)
    monkeypatch.setattr(progress, "show_line", lambda line: (show(line), drawn.append(line)))

    def linger(self, share):
        reached(self, share)
        seen, deadline = len(drawn), time.monotonic() + (30 if sys.stderr.isatty() else 0.02)
        while len(drawn) < seen + 2 and time.monotonic() < deadline:
            time.sleep(0.001)

    monkeypatch.setattr(progress.Progress, "_reached", linger)
    wave = (Wave.hold(1000 * US, en_set=0) + Wave.hold(1000 * US, en_set=1)) * 2
    return lambda: check("sth4156", wave)


def test_long_work_shows_progress_on_a_terminal_and_wipes_it(slow_check, monkeypatch):
    screen, terminal = pty.openpty()
    with os.fdopen(terminal, "w") as stderr, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", stderr)
        assert slow_check().status == 0
        stderr.write("the end")
        stderr.flush()
        shown = ""
        while not shown.endswith("the end"):
            shown += os.read(screen, 1 << 16).decode()
    os.close(screen)
    assert "judging 75 % (" in shown
    assert "looking for causes 75 % (" in shown
    assert shown.endswith(f"{progress.WIPE}the end")


def test_a_log_file_gets_no_progress(slow_check):
    run = slow_check()
    assert (run.status, run.err) == (0, "")
