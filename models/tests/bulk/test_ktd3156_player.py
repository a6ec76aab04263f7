"""The KTD3156's player and its adviser say exactly what the plain ones say."""

from collections import Counter
from itertools import accumulate, pairwise
from random import Random

import pytest

from ledmodels.bulk.block import blocks
from ledmodels.bulk.player import find_player
from ledmodels.captures import Track
from ledmodels.ktd3156 import Ktd3156
from ledmodels.ktd3156.advice import Ktd3156Adviser
from ledmodels.ktd3156.model import Ktd3156Model
from ledmodels.ktd3156.rules import Ktd3156Rules
from ledmodels.units import MS, NS, US

SEEDS = range(200)
# The model skips periods only in a block of five edges or more.
BLOCK_SIZES = 1, 4, 7, 10, 17, 200, 200, 1 << 15
# 24 MHz, 4 MHz and 100 kHz among them.
RESOLUTIONS = 0, 0, 1, NS, 10 * NS, 41_667, 250 * NS, US, 10 * US
PERIODS = 5 * US, 25 * US, 33_333_333, 50 * US, 50 * US, 100 * US, MS, 4 * MS, 10 * MS, 15 * MS


class Host:
    """Each kind of traffic yields pairs of lengths: a high and the low after it."""

    def __init__(self, rng, chip, resolution):
        self.rng, self.step = rng, max(resolution, 1)
        self.glitch = chip["t_glitch_ns"] * NS
        own = chip["t_hold_us"] * US, chip["t_off_us"] * US
        self.timeouts = *own, 10 * MS - 167 * NS, 10 * MS, 11 * MS, 20 * MS
        self.new_setting()

    def new_setting(self):
        rng = self.rng
        self.period = self.near(rng.choice(PERIODS))
        self.duty = rng.choice([0.01, 0.04, 0.125, 0.25, 0.97, rng.random(), rng.random() / 8])

    def near(self, time):
        off = self.rng.choice([0, 0, 0, 1, self.step, 2 * self.step]) * self.rng.choice([-1, 1])
        return max(time + off, 1)

    def pulse(self, duty=None, period=None):
        period = round(period or self.period)
        high = round(period * min(max(self.duty if duty is None else duty, 0), 1))
        return high, period - high

    def steady(self, count):
        return [self.pulse()] * count

    def fade(self, count):
        step = self.rng.choice([1e-5, 4e-4, 0.01, 0.1]) * self.rng.choice([-1, 1])
        for _ in range(count):
            self.duty = min(max(self.duty + step, 0), 1)
            step = step if 0 < self.duty < 1 or self.rng.random() < 0.4 else -step
            yield self.pulse()

    def centred(self, count):
        """The duty changes, while the falls or the centres stay in step."""
        share = self.rng.choice([0.5, 1])
        highs = [self.pulse(self.rng.choice([0.2, 0.2, 0.7]))[0] for _ in range(count + 1)]
        for high, following in pairwise(highs):
            yield high, round(self.period - (1 - share) * high - share * following)

    def jitter(self, count):
        spread = self.rng.choice([1e-5, 0.002, 0.05, 0.3])
        for _ in range(count):
            yield [round(t * self.rng.uniform(1 - spread, 1 + spread)) for t in self.pulse()]

    def any_duty(self, count):
        return (self.pulse(self.rng.random() ** 3) for _ in range(count))

    def odd_duties(self, count):
        odd = self.rng.choice([0, 1, self.rng.random()])
        return (self.pulse(odd if self.rng.random() < 0.25 else None) for _ in range(count))

    def odd_periods(self, count):
        for _ in range(count):
            yield self.pulse(period=self.period * self.rng.choice([1, 1, 1, 1, 1.085, 2, 3, 4]))

    def dropout(self, count):
        high, low = self.pulse()
        lost = self.rng.choice([self.period, 2 * self.period, 1200 * US])
        spoilt = self.rng.choice([(high, low + lost), (high + lost, low)])
        return [*self.steady(count + 8), spoilt, *self.steady(2)]

    def stops(self, count):
        for _ in range(count // 4 + 1):
            yield from self.steady(self.rng.choice([0, 0, 1, 4]))
            long = (self.near(self.rng.choice([*self.timeouts, 30 * MS])) for _ in range(2))
            yield [self.rng.choice(pair) for pair in zip(self.pulse(), long, strict=True)]

    def bursts(self, count):
        """Each may end on pulses of another duty."""
        self.duty, pause = self.rng.choice([0.05, 0.1, 0.6]), self.rng.choice(self.timeouts)
        for _ in range(count // 4 + 1):
            yield from self.steady(self.rng.choice([1, 3]))
            yield self.pulse(self.duty + self.rng.choice([0, 0.1]))
            yield self.pulse(self.duty + self.rng.choice([0, 0.002, 0.02]))[0], pause

    def threshold(self, count):
        """Duties within a sample of 12.5 % and 25 %."""
        period = max(self.period // (8 * self.step), 1) * 8 * self.step
        for _ in range(count):
            high = period // self.rng.choice([4, 8]) - self.rng.randrange(3) * self.step
            yield high, period - high

    def dark_spells(self, count):
        for _ in range(count // 6 + 1):
            yield from [(self.glitch // 2, 4 * MS)] * self.rng.choice([3, 4, 4])
            yield self.pulse()

    def slow(self, count):
        high = self.near(self.rng.choice([100 * US, 3 * MS, 11 * MS, 12 * MS]))
        low = self.near(self.rng.choice([20 * MS, 25 * MS, 84 * MS]))
        return [(high, low)] * (count // 4 + 1)

    def narrow(self, count):
        width = self.near(self.rng.choice([self.glitch // 5, self.glitch - 167 * NS, self.glitch]))
        return [(width, self.period)[:: self.rng.choice([-1, 1])]] * count

    def ringing(self, count):
        for high, low in self.steady(count // 2):
            share = self.rng.choice([0.001, 0.5, 0.9])
            width = self.near(self.glitch // 4)
            yield from ((high, round(low * share)), (width, round(low * (1 - share))))

    def noise(self, count):
        most = self.glitch * self.rng.choice([1, 2, 20])
        return ([self.rng.randrange(1, most) for _ in range(2)] for _ in range(count))

    KINDS = (
        *(steady, fade, centred, jitter, any_duty, odd_duties, odd_periods, dropout),
        *(stops, stops, bursts, threshold, slow, narrow, narrow, dark_spells, ringing, noise),
    )

    def changes(self):
        rng = self.rng
        lengths = [rng.choice([0, 0, 1, 5 * US, 25 * MS])]
        for _ in range(rng.choice([1, 1, 2, 4, 7])):
            for pair in rng.choice(self.KINDS)(self, rng.choice([1, 3, 12, 12, 30])):
                lengths += (max(length, 0) for length in pair)
            if rng.random() < 0.5:
                self.new_setting()
        times = accumulate(lengths[: len(lengths) - rng.randrange(2)])
        return [(t, "pwm_i", ~n & 1) for n, t in enumerate(times)]


def play(same_as_plain, seed):
    rng = Random(seed)
    chip = Ktd3156(
        mode=rng.randint(1, 4),
        r_iset=rng.choice([35_500, 53_000, 1_000_000]),
        t_off_us=rng.choice([10_000, 10_500, 15_000, 20_000, 20_000]),
        t_hold_us=rng.choice([10_000, 10_500, 10_990]),
        t_glitch_ns=rng.choice([100, 250, 250, 1000]),
    )
    resolution = rng.choice(RESOLUTIONS)
    changes = Host(rng, chip, resolution).changes()
    found = same_as_plain(rng, chip, changes, resolution, BLOCK_SIZES)
    # Advice shows little of what has been counted, so the counts are held equal too.
    quick, slow = found["adviser states"]
    ended = () if slow["_train"] else ("_train_began", "_train_last", "_train_width", "_train_high")
    for name in slow.keys() - ended:
        assert quick[name] == slow[name], name
    return found


def test_any_traffic_gives_the_plain_result(same_as_plain):
    seen, said = Counter(), set()
    for seed in SEEDS:
        print("seed", seed)
        found = play(same_as_plain, seed)
        seen.update(
            each.rule for kind in ("violations", "doubts", "advice") for each in found[kind]
        )
        said.update(command.text for command in found["commands"])
    rules = {limit.rule for limit in Ktd3156Rules.limits} | {*Ktd3156Rules.untimed}
    assert rules | {*Ktd3156Adviser.sightings, *Ktd3156Adviser.absences} <= set(seen)
    for words in ("wake", "shutdown", "held high", "held low", "stays high", "stays low"):
        assert any(words in text for text in said), words


@pytest.mark.parametrize("kind", dict.fromkeys(Host.KINDS))
def test_no_kind_of_traffic_is_taken_edge_by_edge(kind, monkeypatch):
    calls = Counter()
    for owner, name in (Ktd3156Model, "react"), (Ktd3156Rules, "edge"), (Ktd3156Adviser, "edge"):
        plain = getattr(owner, name)

        def counted(*arguments, plain=plain, owner=owner):
            calls[owner] += 1
            plain(*arguments)

        monkeypatch.setattr(owner, name, counted)
    chip, track = Ktd3156(mode=2), Track()
    host = Host(Random(1), chip, 0)
    host.period, host.duty = 50 * US, 0.1
    lengths = (max(length, 1) for pair in kind(host, 2000) for length in pair)
    for n, t in enumerate(accumulate(lengths, initial=0)):
        track.set(t, n & 1)

    player = find_player(chip)(chip)
    adviser = player.adviser(chip)(chip, 0, {"pwm_i": 0})
    player.begin({"pwm_i": 0})
    (block,) = blocks({"pwm_i": track}, 0, t)
    player.play(block)
    adviser.feed_block(block)
    assert len(block) >= 1000
    assert 0 < calls.total() < 60
