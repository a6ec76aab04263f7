"""Holds a chip's player, and its adviser, to the plain ones."""

import re
from collections import Counter, defaultdict
from copy import copy
from itertools import groupby
from operator import attrgetter, itemgetter

import pytest

from ledmodels.advice import find_adviser
from ledmodels.advice.serial import SerialAdviser
from ledmodels.bulk.block import blocks, levels_at
from ledmodels.bulk.player import Player, find_player
from ledmodels.captures import Track, merge
from ledmodels.chip import Chip
from ledmodels.findings import Scope


@pytest.fixture
def same_as_plain():
    """Plays `changes` both ways, in a scope and in blocks that `rng` draws.

    Times are first put on the grid of `resolution`. Returns what both found.
    """

    def compare(rng, chip, changes, resolution=0, sizes=(1, 3, 17, 200, 1 << 15)):
        ports = sampled(chip, changes, resolution)
        last = max(track.times[-1] for track in ports.values())
        end = last + rng.choice([0, 1, rng.randrange(last + 1), 10**11])
        open_ended = rng.random() < 0.3
        scope = draw_scope(rng, last, end if open_ended else None)
        size = rng.choice(sizes)
        assert find_player(chip) is not Player

        fast = find_player(chip)(chip, resolution, copy(scope))
        fast.begin(levels_at(ports, 0))
        for block in blocks(ports, 0, end, size):
            fast.play(block)
        fast.end(end, open_ended)
        due = by_the_model(chip, ports, resolution, scope, fast.model.now)
        for part, found in by_the_player(fast).items():
            assert found == due[part], part
        for run in (*fast.commands.runs, *fast.violations.runs, *fast.doubts.runs):
            assert_forms_read_alike(run)
        plain = Player(chip, resolution, copy(scope))
        plain.begin(levels_at(ports, 0))
        for block in blocks(ports, 0, end):
            plain.play(block)
        plain.end(end, open_ended)
        assert fast.model.now == plain.model.now

        since = rng.choice([0, 0, rng.randrange(last + 1)])
        start = chip, since, levels_at(ports, since)
        options = {"resolution": resolution, "joined": since > 0}
        quick, slow = (
            type(fast).adviser(chip)(*start, **options),
            find_adviser(chip)(*start, **options),
        )
        for block in blocks(ports, since, end, size):
            quick.feed_block(block)
        slow.feed(change for change in merge(ports) if change.t > since)
        due["advice"] = slow.advice(end)
        assert quick.advice(end) == due["advice"]
        if isinstance(slow, SerialAdviser):
            assert state(quick) == state(slow)
        due["adviser states"] = map(state, (quick, slow))
        return due

    return compare


def state(value):
    """Much of what an adviser has counted shows in its advice only in rare cases."""
    if isinstance(value, Counter) and not all(isinstance(key, str) for key in value):
        return list(value.items())
    if isinstance(value, dict | Chip) or not hasattr(value, "__dict__"):
        return value
    return {name: state(part) for name, part in vars(value).items()}


def assert_forms_read_alike(run):
    wordings = {}
    for form, (_, body) in zip(run.forms().tolist(), run, strict=True):
        words = re.sub(
            r"0x[0-9A-F]+|[0-9][0-9.]*( ([num]?s|[kM]?Hz)\b)?", "", getattr(body, "text", body)
        )
        assert wordings.setdefault(form, words) == words


def sampled(chip, changes, resolution):
    step, idle = max(resolution, 1), chip.idle()
    ports = {port: Track() for port in chip.pins.values()}
    for port, track in ports.items():
        track.set(0, idle[port])
    for t, port, level in changes:
        if port in ports:
            ports[port].set(-(-t // step) * step, level)
    return ports


def draw_scope(rng, last, end):
    if end is None and rng.random() < 0.5:
        return None
    times = sorted(rng.randrange(last + 1) for _ in range(2 * rng.choice([0, 0, 1, 3])))
    start = rng.choice([None, rng.randrange(last + 1)])
    return Scope(start, end, list(zip(times[::2], times[1::2], strict=True)))


def by_the_model(chip, ports, resolution, scope, end):
    """With no code of `ledmodels.bulk`."""
    model = chip.model(resolution=resolution, ripple=False)
    model.hindsight, model.findings.scope = True, scope
    first = {port: track.values[0] for port, track in ports.items()}
    model.begin(-model.rules.lead_in(first), first)
    model.feed(change for change in merge(ports) if change.t > 0)
    model.end(end)
    tracks, shown, currents = defaultdict(Track), {}, []
    for t, port, value in model.take_outputs():
        tracks[port].set(max(t, 0), value)
    for t, together in groupby(merge(tracks), attrgetter("t")):
        shown.update((port, value) for _, port, value in together)
        if not currents or currents[-1][1] != tuple(chip.currents(shown)):
            currents.append((t, tuple(chip.currents(shown))))
    findings = model.findings
    return {
        "commands": sorted(findings.commands, key=attrgetter("t")),
        "violations": sorted(findings.violations, key=attrgetter("t")),
        "doubts": sorted(findings.doubts, key=attrgetter("t")),
        "margins": findings.margins,
        "assumptions": findings.assumptions,
        "outputs": {port: list(track) for port, track in tracks.items()},
        "currents": currents,
        "last": model.shown | model.outputs(),
    }


def by_the_player(player):
    return {
        "commands": list(player.commands),
        "violations": [found.at(t) for t, found in player.violations],
        "doubts": [found.at(t) for t, found in player.doubts],
        "margins": player.findings.margins,
        "assumptions": player.findings.assumptions,
        "outputs": {port: list(log) for port, log in player.outputs().items()},
        "currents": list(player.currents()),
        "last": player.model.shown | player.model.outputs(),
    }


class SerialBus:
    """A host with a clock and a data pin, whose habits are drawn anew by `restyle`."""

    def __init__(self, rng, clock, data, gaps):
        self.rng, self.clock, self.data, self.gaps = rng, clock, data, gaps
        self.t, self.changes = 0, []

    def restyle(self, half, tidy=False):
        """`half` is half of a legal clock period."""
        rng = self.rng
        if tidy:
            self.high = self.low = self.setup = half
            self.idles_high = self.jitter = 0
            return
        self.high, self.low = (rng.choice([half, half, half, self.gap() + 1]) for _ in range(2))
        self.setup = rng.choice(
            [self.low] * 3
            + [self.gap(), self.low + self.high - self.gap(), self.low + self.high // 4]
        )
        self.idles_high, self.jitter = rng.random() < 0.2, rng.choice([0, 0, 0, 0.2])

    def gap(self):
        """At a limit, or just either side of it."""
        return max(self.rng.choice(self.gaps) + self.rng.choice([0, 0, -1, 1]), 0)

    def wait(self, time):
        self.t += self.gap() if self.rng.random() < self.jitter else time

    def set(self, port, level, after=0):
        self.changes.append((max(self.t + after, 0), port, level))

    def shift(self, bits):
        """Ends at the last rise."""
        for n, bit in enumerate(bits):
            self.wait(self.high if n else 0)
            self.set(self.clock, 0)
            self.wait(self.low)
            self.set(self.data, int(bit), -self.setup)
            self.set(self.clock, 1)
        self.set(self.clock, int(self.idles_high), self.high)

    def noise(self, ports):
        ports = self.rng.sample(ports, self.rng.randint(1, len(ports)))
        for _ in range(self.rng.randrange(80)):
            self.t += self.gap()
            self.set(self.rng.choice(ports), self.rng.randrange(2))

    def trace(self, ports):
        """Now and then with two wires swapped, one inverted, or one stuck."""
        rng, (one, other) = self.rng, self.rng.sample(ports, 2)
        changes = sorted(self.changes, key=itemgetter(0))
        fault = rng.choice(["swapped", "inverted", "stuck", *[None] * 7])
        if fault == "swapped":
            return [(t, {one: other, other: one}.get(p, p), level) for t, p, level in changes]
        if fault == "inverted":
            return [(0, one, 1)] + [(t, p, level ^ (p == one)) for t, p, level in changes]
        if fault == "stuck":
            return [(0, one, rng.randrange(2))] + [c for c in changes if c[1] != one]
        return changes


@pytest.fixture
def serial_bus():
    return SerialBus


@pytest.fixture
def plain_edges(monkeypatch):
    """How many edges a chip's player and its adviser leave to the plain rules and adviser."""

    def count(chip, changes):
        ports, taken = sampled(chip, changes, 0), []
        player = find_player(chip)(chip)
        adviser = player.adviser(chip)(chip, 0, levels_at(ports, 0))
        for judge in (player.model.rules, adviser):
            monkeypatch.setattr(judge, "edge", lambda *edge: taken.append(edge))
        player.begin(levels_at(ports, 0))
        for block in blocks(ports, 0, max(track.times[-1] for track in ports.values())):
            player.play(block)
            adviser.feed_block(block)
        return len(taken)

    return count
