"""The SM8133B encoder's way between two states, on the fastest part and the slowest."""

import warnings
from functools import cache
from itertools import product
from random import Random

import pytest

from ledmodels import NS, InputError, OverloadWarning, Wave
from ledmodels.sm8133b import Sm8133b

FASTEST, SLOWEST = Sm8133b(t_ss_us=650), Sm8133b(t_ss_us=3000)
BACKLIGHT = (1, 2, 3, 4, 5, 6)
# LED drive current.
BACKLIGHT_UA = [1000 * ma for ma in (*range(16), *range(16, 31, 2))]
FLASH_UA = [5 * ua for ua in BACKLIGHT_UA]
TOTAL_UA = 200_000
FRAME = 24_750 * NS


@cache
def backlight(state):
    """The two low bits of `on` and `halved` are those of A and B."""
    grouping, a, b, on, halved = state
    ua = [
        dimming * (1000 if halved & bit else 2000) * bool(on & bit)
        for dimming, bit in ((a, 2), (b, 1))
    ]
    return [ua[0], ua[0], *(ua[grouping >> bit & 1] for bit in (3, 2, 1, 0))]


def backlight_search():
    """Any data to any register. States that differ in one register alone are offered only once."""
    offered = set()

    def moves(state):
        for n, values in enumerate((16, 16, 16, 4, 4)):
            if (line := (state[:n], state[n + 1 :])) not in offered:
                offered.add(line)
                yield from (((*line[0], data, *line[1]), False) for data in range(values))

    return moves


def flash(state):
    dimming, on, halved = state
    return [dimming * (5000 if halved else 10_000) * on]


def flash_moves(state):
    for n, values in enumerate((16, 2, 2)):
        yield from (((*state[:n], data, *state[n + 1 :]), False) for data in range(values))


def judge(rig, least_dip, ua, channels):
    """Sends one command, holds it to the independent search, and returns its frames of dip."""
    shown = dict(rig.registers)
    on, halved = shown["led_on_o"], shown["system_o"]
    back = shown["grouping_o"], shown["a_dimming_o"], shown["b_dimming_o"], on >> 2, halved >> 2
    din7 = shown["din7_dimming_o"], on >> 1 & 1, halved >> 1 & 1
    way, *others = rig.set_current(ua, channels, total_ua=TOTAL_UA)
    assert all(other.excursions() == way.excursions() for other in others)
    assert [str(e) for e in way.excursions() if e.ua > e.limit_ua] == []
    assert rig.registers["ldo_on_o"] == shown["ldo_on_o"]

    if dipped := rig.only(way, [6]).duration():
        assert dipped == least_dip(din7, flash_moves, flash, way.old[6:], way.new[6:])[1] * FRAME
    if (part := rig.only(way, range(6))).excursions():
        ends, unaddressed = (way.old[:6], way.new[:6]), {0, 1, 2, 3, 4, 5} - set(way.addressed)
        strays, dips, _ = least_dip(back, backlight_search(), backlight, *ends, unaddressed)
        assert (part.duration("stray"), part.duration()) == (strays * FRAME, dips * FRAME), ends
    return way.duration() // FRAME


def channel_1(registers):
    return registers[2], registers[5] >> 3, registers[6] >> 3


def channel_7(registers):
    return registers[4], registers[5] >> 1 & 1, registers[6] >> 1 & 1


@pytest.mark.parametrize(("channels", "own", "share"), [([7], channel_7, 1), (None, channel_1, 5)])
def test_every_pair_of_currents_dips_only_where_it_must(writes_of, least_dip, channels, own, share):
    """LED1 cannot leave group A, so it is like DIN7 at a fifth of the current."""
    seen = set()
    for old, new in product(FLASH_UA, repeat=2):
        before, frames = writes_of("sm8133b", old // share, new // share, channels)
        registers = {frame["mode"]: frame["data"] for frame in before}
        start, dips = own(registers), 0
        for frame in frames:
            registers[frame["mode"]] = frame["data"]
            (ua,) = flash(own(registers))
            assert ua <= max(old, new), (old, new)
            dips += ua < min(old, new)
        assert flash(own(registers)) == [new]
        if dips:
            assert (0, dips, 0) == least_dip(start, flash_moves, flash, [old], [new]), (old, new)
        seen.add(dips)
    assert seen == {0, 1}


@pytest.mark.filterwarnings("ignore::ledmodels.OverloadWarning")
def test_a_seeded_tour_of_groups_and_currents(make_rig, least_dip):
    rng, rig, dips = Random(0), make_rig(FASTEST, SLOWEST, envelope=True), []
    while len(dips) < 60:
        roll = rng.random()
        if roll < 0.05:
            assert not any(way.excursions() for way in rig.off())
        elif roll < 0.1:
            wave = rig.host.set_ldo(not rig.registers["ldo_on_o"])
            assert not any(way.excursions() for way in rig.send(wave, rig.lit, addressed=[]))
        else:
            channels = [n for n in range(3, 8) if rng.random() < 0.5] + rng.choice(([], [1, 2]))
            choices = FLASH_UA if channels == [7] else rng.choice((BACKLIGHT_UA, rig.lit[:6]))
            try:
                dips.append(judge(rig, least_dip, rng.choice(choices), channels))
            except InputError:
                continue
    assert 0 < sum(map(bool, dips)) < len(dips) // 4


def test_regrouping_beside_the_flash_stays_within_200_ma(make_rig, least_dip):
    rig = make_rig(FASTEST, SLOWEST)
    commands = (2000, BACKLIGHT), (70_000, [7]), (30_000, [1, 2, 3, 4])
    assert [judge(rig, least_dip, *command) for command in commands] == [0, 0, 0]


def test_the_flash_falls_before_the_backlight_rises(make_rig, least_dip):
    rig = make_rig(FASTEST)
    commands = (2000, BACKLIGHT), (150_000, [7]), (20_000, [*BACKLIGHT, 7])
    assert [judge(rig, least_dip, *command) for command in commands] == [0, 0, 0]


def test_a_change_of_maximum_dips_only_the_two_leds_that_cannot_leave_group_a(make_rig):
    rig = make_rig(FASTEST)
    rig.set_current(15_000, BACKLIGHT)
    (way,) = rig.set_current(16_000, BACKLIGHT)
    found = [(e.channel, e.ua, e.duration) for e in way.excursions()]
    assert found == [(0, 8000, FRAME), (1, 8000, FRAME)]


@pytest.mark.parametrize(("a", "b", "frames"), [(0, 4000, 2), (20_000, 4000, 2), (7000, 4000, 3)])
def test_groups_that_swap_currents_dip_no_longer_than_they_must(make_rig, least_dip, a, b, frames):
    rig = make_rig(FASTEST)
    rig.set_current(a, BACKLIGHT)
    rig.set_current(b, [4, 5, 6])
    assert judge(rig, least_dip, b, [1, 2]) == frames


@pytest.mark.parametrize("mode", [0x0, 0xE])
def test_a_raw_reset_does_not_put_the_encoder_out_of_step(make_rig, least_dip, mode):
    rig = make_rig(FASTEST, SLOWEST)
    rig.set_current(7000, BACKLIGHT)
    rig.send(rig.host.write(mode, 9), [0] * 7)
    assert judge(rig, least_dip, 20_000, [5, 6]) == 0


def test_a_reset_that_the_encoder_never_heard_of_is_made_good(make_rig):
    rig = make_rig(FASTEST)
    rig.set_current(7000, BACKLIGHT)
    rig.send(rig.host.timing.frame(0x00), [0] * 7)
    rig.send(rig.host.set_current(5, [7]) + Wave.hold(30 * FRAME), [7000] * 6 + [5000])


def test_a_state_over_200_ma_is_warned_of_once_and_at_the_caller():
    host = FASTEST.host()
    with warnings.catch_warnings(action="error"):
        host.set_current(20)
        host.set_current(80, [7])
    for command in (lambda: host.set_current(90, [7]), lambda: host.write(4, 9)):
        with pytest.warns(OverloadWarning, match="210 mA .* rated for 200 mA") as caught:
            command()
        assert [warning.filename for warning in caught] == [__file__]


def test_a_warning_that_is_made_an_error_leaves_the_encoder_in_step(make_rig, least_dip):
    rig = make_rig(FASTEST)
    rig.set_current(20_000, BACKLIGHT)
    with warnings.catch_warnings(action="error"), pytest.raises(OverloadWarning):
        rig.host.set_current(150, [7])
    assert judge(rig, least_dip, 2000, BACKLIGHT) == 0
