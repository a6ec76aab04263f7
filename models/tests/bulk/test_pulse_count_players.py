"""The players of the STH4156 and the AP3156 give exactly what the plain model and adviser give."""

import random
from collections import Counter
from itertools import accumulate

import numpy as np
import pytest

from ledmodels import MS, NS, US, Change, find_chip
from ledmodels.advice import find_adviser
from ledmodels.blocks.pulse_count.bulk.advice import TrainAdviser
from ledmodels.bulk.block import Block
from ledmodels.bulk.player import Player, find_player
from ledmodels.findings import Scope

both = pytest.mark.parametrize("name", ["sth4156", "ap3156"])
RESOLUTIONS = [0, 0, 0, 1, NS, 41_667, 250 * NS, US, 20 * US, 100 * US]


class Host:
    """Each kind of traffic is a list of levels' lengths: a low, a high, a low, and so on."""

    def __init__(self, rng, chip, resolution):
        self.rng, self.wire, self.data_max = rng, chip.rules.wire, chip.rules.data_max
        wire, step = self.wire, max(resolution, 1)
        latch, off, soft_start = (chip[s] * US for s in (wire.latch_setting, "t_off_us", "t_ss_us"))
        bounds = [wire.low_min, wire.high_min, wire.level_max, wire.timeout_max, latch, off]
        bounds += soft_start, abs(soft_start - off) + 1, latch + soft_start
        self.bounds = [max(b + n * step, 1) for b in bounds for n in (-1, 0, 0, 1)]
        self.width = rng.choice([US, 2 * US, 25 * US]) + resolution
        self.pause = wire.timeout_max + rng.choice([0, 25 * US, 200 * US])

    def burst(self, edges, pause=None):
        return [self.width] * (2 * edges - 1) + [pause or self.pause]

    def data(self):
        return self.rng.randint(1, self.rng.choice([3, 5, self.data_max]))

    def address(self):
        modes = [20, 21] if self.wire.counts_rising else [8, 9, 9]
        return self.rng.choice([self.rng.choice(self.wire.prefixes), self.rng.choice(modes)])

    def write(self):
        wait = self.rng.choice([None, None, 6 * MS, 20 * MS])
        return self.burst(self.address()) + self.burst(self.data(), wait)

    def stray(self):
        return self.burst(self.rng.choice([self.data(), self.address(), 4, 22, 33, 34, 35, 70]))

    def shutdown(self):
        low = self.rng.choice([self.pause, self.pause, 20 * MS, *self.bounds[12:24]])
        return [low, self.rng.choice([self.pause, self.width, 5 * self.width, 10 * MS])]

    def refresh(self):
        return (self.shutdown() + self.burst(self.data(), 40 * MS)) * 5

    def no_pause(self):
        return self.burst(self.address(), 3 * self.width) + self.burst(self.data())

    def interrupted(self):
        levels = self.write()
        for _ in range(self.rng.choice([1, 1, 2, 12])):
            level = self.rng.randrange(len(levels)) | (self.rng.random() < 0.8)
            levels[level] = self.rng.choice([90 * US, 200 * US, 2 * MS])
        return levels

    def at_limits(self):
        rng, levels = self.rng, self.write() if self.rng.random() < 0.5 else self.burst(3)
        return [rng.choice(self.bounds) if rng.random() < 0.3 else each for each in levels]

    def rests_low(self):
        return [*self.burst(self.data(), self.width), self.pause, self.width]

    def pwm(self):
        rng = self.rng
        period = rng.choice([10 * US, 120 * US, 400 * US, MS, 3 * MS, 20 * MS, 34 * MS])
        low = int(period * rng.choice([0.002, 0.005, 0.02, 0.3, 0.5, 0.9]))
        wander = rng.choice([0, 0, 0.012, 0.12])
        periods = rng.choice([3, 4, 9, 20, 80 if period < 200 * US else 8])
        lengths = (int(period * (1 + rng.uniform(-wander, wander))) for _ in range(periods))
        return [level for length in lengths for level in (low, max(length - low, 1))]

    def noise(self):
        return [int(10 ** self.rng.uniform(4, 9.3)) for _ in range(2 * self.rng.randint(1, 15))]


FAULTS = [
    *(Host.stray, Host.shutdown, Host.refresh, Host.no_pause, Host.interrupted),
    *(Host.at_limits, Host.rests_low, Host.pwm, Host.noise),
]


def draw(name, seed):
    rng, chip = random.Random(seed), find_chip(name)
    settings = {
        setting: rng.choice([p.default, p.low, p.high, rng.randint(p.low, p.high)])
        for setting, p in chip.parameters.items()
        if setting in (chip.rules.wire.latch_setting, "t_off_us", "t_ss_us")
    }
    chip, resolution = chip(**settings), rng.choice(RESOLUTIONS)
    host = Host(rng, chip, resolution)
    kinds = [Host.write] * rng.choice([0, 1, 3]) + rng.sample(FAULTS, rng.choice([1, 1, 2, 3, 9]))
    levels = [rng.choice([0, US, MS]), rng.choice([host.width, host.pause])]
    for _ in range(rng.randint(2, 12)):
        levels += rng.choice(kinds)(host)
    times = accumulate(levels[: -rng.choice([1, 1, 1, 2, 3])])
    changes = [Change(t, host.wire.port, ~n & 1) for n, t in enumerate(times)]
    return rng, chip, changes, resolution


@both
def test_any_traffic_gives_what_the_plain_model_gives(same_as_plain, name):
    rules = set()
    for seed in range(24):
        found = same_as_plain(*draw(name, seed))
        rules.update(each.rule for each in found["violations"] + found["doubts"])
    chip = find_chip(name)()
    timed = {limit.rule for limit in chip.model().rules.limits}
    assert rules == {*timed, *chip.rules.untimed, *find_adviser(chip).refusals}


def rare_turns(chip):
    """What random traffic seldom lines up. Returns its edges, and those that begin a long level."""
    host = Host(random.Random(0), chip, 0)
    host.width, off = US, [MS, MS]

    def bursts(*counts):
        return [level for edges in counts for level in host.burst(edges)]

    def split(before, after):
        return host.burst(before, 90 * US) + host.burst(after)

    just_latched = host.burst(35, chip[host.wire.latch_setting] * US)
    levels = [MS, MS, *bursts(2, 20, 7), *off, *bursts(4, 2, 10), *split(9, 2), *split(2, 15), *off]
    levels += [*bursts(9, 2, 10, 7, 10, 35), *just_latched, *bursts(2, 17), *off]
    levels += [100 * US] * 24 + off
    times = np.cumsum(levels)
    return times, times[:-1][np.diff(times) > US]


def found_by(player_type, chip, times, cuts=(), gaps=()):
    port = chip.rules.wire.port
    player, rest = player_type(chip, scope=Scope(gaps=gaps)), Block({port: 0}, {port: times})
    player.begin(rest.before)
    for t in (*cuts, rest.last):
        block, rest = rest.split(t)
        player.play(block)
    player.end(block.last + MS)
    return [list(log) for log in (player.commands, player.violations, player.currents())]


@both
def test_a_block_may_end_and_a_gap_may_lie_at_any_turn(name):
    wire = find_chip(name).rules.wire
    chip = find_chip(name)(**{wire.latch_setting: wire.timeout_max // US})
    (times, turns), fast = rare_turns(chip), find_player(chip)
    due = found_by(Player, chip, times)
    for t in turns:
        assert found_by(fast, chip, times, cuts=[t + 95 * US]) == due, t
    for t in turns[:-24].tolist():
        gaps = [(t + US, t + 2 * US)]
        assert found_by(fast, chip, times, gaps=gaps) == found_by(Player, chip, times, gaps=gaps), t


def test_pwm_does_not_hide_a_split_burst_on_the_sth4156():
    rng, chip = random.Random(0), find_chip("sth4156")()
    host = Host(rng, chip, 0)
    write = host.burst(17) + host.burst(9)
    levels = [MS, *[100 * US] * 12, MS, *write * 2, *host.burst(8, 2 * MS), *host.burst(9), *write]
    changes = [Change(t, host.wire.port, ~n & 1) for n, t in enumerate(accumulate(levels))]
    assert {"pwm_on_pulse_count_pin", "burst_split"} <= set(same_advice(rng, chip, changes, 0))


@both
def test_any_traffic_gets_the_plain_advice_after_every_block(name):
    """Later traffic can hide advice, and advisers cost little, so they get a test of their own."""
    kinds = {rule for seed in range(200) for rule in same_advice(*draw(name, seed))}
    adviser = find_adviser(find_chip(name)())
    assert len({*adviser.sightings, *adviser.absences} - kinds) <= 1


def same_advice(rng, chip, changes, resolution):
    port = chip.rules.wire.port
    rest = Block({port: 0}, {port: np.array([change.t + 1 for change in changes])})
    quick, slow = (
        adviser(chip, 0, rest.before, resolution=resolution)
        for adviser in (find_player(chip).adviser(chip), find_adviser(chip))
    )
    for t in [*sorted(rng.randrange(rest.last) for _ in range(2)), rest.last]:
        block, rest = rest.split(t)
        quick.feed_block(block)
        slow.feed(block.changes())
        advice = slow.advice(t + 10 * MS)
        assert quick.advice(t + 10 * MS) == advice
        yield from (each.rule for each in advice)


@both
@pytest.mark.parametrize("kind", [Host.write, *FAULTS], ids=lambda kind: kind.__name__)
def test_only_a_blocks_first_and_last_edges_go_the_plain_way(monkeypatch, name, kind):
    chip, plain = find_chip(name)(), Counter()
    host, port = Host(random.Random(1), chip, 0), chip.rules.wire.port
    times = np.cumsum([level for _ in range(20) for level in kind(host)])
    for judge in (chip.rules, TrainAdviser):
        monkeypatch.setattr(judge, "edge", counted(judge.edge, plain, judge))
    player = find_player(chip)(chip)
    player.begin({port: 0})
    player.play(Block({port: 0}, {port: times}))
    player.adviser(chip)(chip, 0, {port: 0}).feed_block(Block({port: 0}, {port: times}))
    assert plain == {chip.rules: 4, TrainAdviser: 4}


def counted(method, calls, key):
    def count(*arguments):
        calls[key] += 1
        return method(*arguments)

    return count
