"""Holds a chip's player, and its adviser, to the plain ones."""

from collections import defaultdict
from copy import copy
from itertools import groupby
from operator import attrgetter

import pytest

from ledmodels.advice import find_adviser
from ledmodels.bulk.block import blocks, levels_at
from ledmodels.bulk.player import Player, find_player
from ledmodels.captures import Track, merge
from ledmodels.findings import Scope


@pytest.fixture
def same_as_plain():
    """Plays `changes` both ways, in a scope and in blocks that `rng` draws.

    Times are first put on the grid of `resolution`. Returns what both found.
    """

    def compare(rng, chip, changes, resolution=0):
        ports = sampled(chip, changes, resolution)
        last = max(track.times[-1] for track in ports.values())
        end = last + rng.choice([0, 1, rng.randrange(last + 1), 10**11])
        open_ended = rng.random() < 0.3
        scope = draw_scope(rng, last, end if open_ended else None)
        size = rng.choice([1, 3, 17, 200, 1 << 15])
        assert find_player(chip) is not Player

        fast = find_player(chip)(chip, resolution, copy(scope))
        fast.begin(levels_at(ports, 0))
        for block in blocks(ports, 0, end, size):
            fast.play(block)
        fast.end(end, open_ended)
        due = by_the_model(chip, ports, resolution, scope, fast.model.now)
        for part, found in by_the_player(fast).items():
            assert found == due[part], part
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
        return due

    return compare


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
