"""What the STH4156 and AP3156 share: the wire's timing rules, and the ideal power stage."""

from itertools import pairwise
from typing import NamedTuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledmodels import MS, NS, US, Clock, S, Wave, find_chip
from ledmodels.blocks.pulse_count.sender import Sender

seeded = settings(derandomize=True, max_examples=25, deadline=None)


class Part(NamedTuple):
    name: str
    latch: str
    level_max: int
    timeout_max: int
    soft_start: int
    currents: tuple[float, ...]
    """The ends of each of its tables."""

    def chip(self, timeout=None, **settings):
        timeouts = {self.latch: timeout // US, "t_off_us": timeout // US} if timeout else {}
        return find_chip(self.name)(**timeouts, **settings)

    @property
    def sender(self):
        return Sender(self.chip().rules.wire)


PARTS = (
    Part("sth4156", "t_lat_us", 75 * US, 500 * US, 100 * US, (30, 20, 15, 6.2, 4.1, 3.1, 2, 0.05)),
    Part("ap3156", "t_sep_us", 50 * US, 256 * US, 40 * US, (25, 20, 4.4, 3.6, 2, 0.05)),
)
pytestmark = pytest.mark.parametrize("part", PARTS, ids=lambda part: part.name)


def play(chip, wave, start=MS, clock=None, resolution=0, **levels):
    model = chip.model(clock, resolution=resolution)
    model.begin(min(start, 0), levels)
    model.feed(wave.at(start))
    model.end(start + wave.duration)
    return model


def broken(model):
    return {violation.rule for violation in model.findings.violations}


def changes(model, port):
    return [(t, value) for t, signal, value in model.take_outputs() if signal == port][1:]


def three_pulses(part, low=US, high=US):
    sender = part.sender
    pulses = Sender(sender.wire, low, high).pulses(2) + sender.burst(1)
    return sender.level(1, sender.pause) + pulses


@pytest.mark.parametrize("rule", ["low_min", "low_max", "high_min", "high_max"])
def test_a_limit_is_met_exactly_and_broken_a_picosecond_beyond(part, rule):
    level, end = rule.split("_")
    limit = part.level_max if end == "max" else {"low": 300 * NS, "high": 50 * NS}[level]
    exact = play(part.chip(), three_pulses(part, **{level: limit}))
    assert (broken(exact), exact.findings.margins[rule].slack) == (set(), 0)
    beyond = limit + (1 if end == "max" else -1)
    assert broken(play(part.chip(), three_pulses(part, **{level: beyond}))) == {rule}


def test_a_level_is_a_timeout_only_when_it_is_one_for_every_part(part):
    def rules(**level):
        return broken(play(part.chip(), three_pulses(part, **level)))

    assert rules(high=part.timeout_max) == set()
    assert rules(high=part.timeout_max - 1) == {"high_max"}
    assert rules(low=part.timeout_max - 1) == {"low_max"}
    assert "low_max" not in rules(low=part.timeout_max)


def test_a_breach_under_the_sample_period_is_only_a_doubt(part):
    model = play(part.chip(), three_pulses(part, low=250 * NS), resolution=100 * NS)
    assert broken(model) == set()
    assert {doubt.rule for doubt in model.findings.doubts} == {"low_min"}


@pytest.mark.parametrize(
    ("before", "after", "effect"),
    [(3, 6, "parts will read 9 as 3 then 6"), (17, 5, "parts will read 17 then 5 as 22")],
)
def test_a_high_between_the_limits_is_told_by_its_effect(part, before, after, effect):
    sender = part.sender
    wave = sender.pulses(before) + Wave.hold(100 * US) + sender.burst(after)
    model = play(part.chip(), sender.level(1, sender.pause) + wave)
    assert effect in next(v.text for v in model.findings.violations if v.rule == "high_max")


def test_a_long_low_is_a_fault_only_inside_a_burst(part):
    sender, host = part.sender, part.chip().host()
    assert broken(play(part.chip(), host.set_current(20) + host.off())) == set()
    model = play(part.chip(), host.set_current(20) + sender.pulses(4) + host.off())
    assert broken(model) == {"shutdown_mid_frame"}
    assert "after edge 4" in model.findings.violations[0].text


def test_what_a_trace_leaves_open_is_said(part):
    whole = part.chip().host().set_current(20)
    assert play(part.chip(), whole).findings.assumptions == []
    (cut,) = play(part.chip(), whole.cut(whole.changes[-1].t + US)).findings.assumptions
    assert "ends in mid-frame" in cut
    (awake,) = play(part.chip(), whole, **{part.sender.wire.port: 1}).findings.assumptions
    assert "already awake" in awake


@seeded
@given(st.data())
def test_the_encoder_is_legal_and_every_part_reads_it_alike(part, data):
    currents = data.draw(st.lists(st.sampled_from((*part.currents, 0)), min_size=1, max_size=4))
    timeout = data.draw(st.sampled_from((part.level_max, part.timeout_max)))
    start = data.draw(st.sampled_from((-S, MS, 10**9 * S)))
    chip = part.chip(timeout)
    host = chip.host()
    wave = host.set_current(2) + host.off() + Wave.join(map(host.set_current, currents))
    for model in (play(chip, wave, start), play(chip, wave, clock=Clock(44_236_800))):
        assert chip.currents(model.shown) == [round(1000 * currents[-1])] * 6
        assert broken(model) == set()


def test_the_encoder_changes_scale_without_a_flash(part):
    chip = part.chip()
    for old in part.currents:
        for new in part.currents:
            host = chip.host()
            first = host.set_current(old)
            model = play(chip, first + host.set_current(new), start=0)
            seen = [ua for t, ua in changes(model, "led_ua_o") if t > first.duration]
            brightest = max((chip.currents({"led_ua_o": ua})[0] for ua in seen), default=0)
            assert brightest <= round(1000 * max(old, new)), (old, new)


def test_the_ideal_chip_has_exact_times(part):
    sender = part.sender
    wave = sender.level(1, MS) + sender.level(0, MS)
    assert changes(play(part.chip(), wave), "ready_o")[0] == (MS + part.soft_start, 1)
    model = play(part.chip(part.timeout_max), wave)
    assert changes(model, "shutdown_o") == [(MS, 0), (2 * MS + part.timeout_max, 1)]


def test_each_pump_step_comes_within_1_ms_at_the_slowest_settings(part):
    parameters = part.chip().parameters
    chip = part.chip(**{name: parameters[name].high for name in ("t_pump_us", "t_ss_us")})
    lit = chip.host().set_current(20) + Wave.hold(MS)
    model = play(chip, lit + Wave.hold(4 * MS, dropout_i=0b100), 0, Clock(40_000_000))
    steps = [lit.duration] + [t for t, _ in changes(model, "pump_mode_o")]
    assert [later - t <= MS for t, later in pairwise(steps)] == [True, True]
    assert chip.currents(model.shown) == [20_000, 20_000, 0, 20_000, 20_000, 20_000]
