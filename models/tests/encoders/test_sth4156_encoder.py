"""The STH4156 encoder's way between two states, on the fastest part and the slowest."""

from functools import cache, reduce
from itertools import product
from random import Random

import pytest

from ledmodels import US, Wave
from ledmodels.blocks.pulse_count.sender import Sender
from ledmodels.sth4156 import Sth4156
from ledmodels.sth4156.datasheet import LEVELS_UA, LOW_CURRENT_UA, WIRE

FASTEST = Sth4156(t_lat_us=75, t_off_us=75, t_ss_us=50)
SLOWEST = Sth4156(t_lat_us=500, t_off_us=500, t_ss_us=150)
MAIN, SUB = (1, 2, 3, 4), (5, 6)
CURRENTS = sorted(
    {ua for table in LEVELS_UA.values() for ua in table.values()} | {50, 500, 1000, 2000}
)
# An address and its data: two pauses of T_LAT and 5 %, and from 18 to 37 pulses of 2 us.
WRITE = range((1050 + 36) * US, (1050 + 74) * US + 1)
AWAKE = (1, 1, 1, 1)


def write(state, address, data):
    """AS2Cwire Addressing."""
    main, sub, scale, low = state
    return {
        1: (data, data, scale, low),
        2: (data, sub, scale, low),
        3: (main, data, scale, low),
        4: (main, sub, data, low),
        5: (main, sub, scale, data),
    }[address]


def currents(state):
    main, sub, scale, low = state
    return LOW_CURRENT_UA[low] if scale == 4 else (LEVELS_UA[scale][main], LEVELS_UA[scale][sub])


@cache
def moves(state, addresses=(1, 2, 3, 4, 5)):
    choices = {1: 16, 2: 16, 3: 16, 4: 4, 5: 16}
    return [(write(state, a, n + 1), False) for a in addresses for n in range(choices[a])]


def on_scale(scale):
    return lambda state: state[2] == scale


def test_a_current_on_two_other_scales_always_takes_the_first(writes_of):
    """So 9.5 mA on all six and then 30 mA on a group works, whatever came before."""
    for old in filter(None, LEVELS_UA[1].values()):
        before, commands = writes_of("sth4156", old, 9500)
        assert reduce(lambda s, command: write(s, **command), before + commands, AWAKE)[2] == 2


def test_every_pair_of_currents_dips_only_where_it_must(writes_of, least_dip):
    dipped = 0
    for old, new in product(CURRENTS[1:], CURRENTS):
        before, commands = writes_of("sth4156", old, new)
        start = reduce(lambda state, command: write(state, **command), before, AWAKE)
        state, dips = start, 0
        for command in commands:
            state = write(state, **command)
            assert max(currents(state)) <= max(old, new), (old, new)
            dips += min(currents(state)) < min(old, new)
        assert currents(state) == (new, new)
        if dips:
            # A way for two groups is a way for either, so writes to one alone cannot help here.
            best = least_dip(
                start,
                lambda s: moves(s, (1, 4, 5)),
                currents,
                [old] * 2,
                [new] * 2,
                ends=on_scale(state[2]),
            )
            assert (0, dips, 0) == best == (0, 1, 0), (old, new)
            dipped += 1
    assert dipped > 0


def test_a_seeded_tour_of_scales_and_groups(make_rig, least_dip):
    rng, rig = Random(1), make_rig(FASTEST, SLOWEST, envelope=True)
    rig.set_current(20_000, MAIN + SUB)
    for _ in range(50):
        ports = ("main_code_o", "sub_code_o", "scale_o", "low_code_o")
        start = tuple(rig.registers[port] for port in ports)
        channels = rng.choice((MAIN, SUB, MAIN + SUB, MAIN + SUB)) if start[2] != 4 else MAIN + SUB
        choices = CURRENTS if channels == MAIN + SUB else list(LEVELS_UA[start[2]].values())
        for way in rig.set_current(rng.choice(choices), channels):
            assert way.excursions("flash", "stray") == []
            if way.excursions():
                ends = on_scale(rig.registers["scale_o"])
                best = least_dip(start, moves, currents, way.old[3:5], way.new[3:5], ends=ends)
                assert best == (0, 1, 0)
                assert way.duration() in WRITE
    assert not any(way.excursions() for way in rig.off())


def first_burst(ua):
    """The fewest edges whose data is no brighter than this, on the scale that the chip wakes in."""
    return min(data for data, level in LEVELS_UA[1].items() if level <= ua)


def test_from_shutdown_the_flash_ends_with_the_first_burst(make_rig):
    """Nothing is latched sooner than T_LAT after the first burst, and no shorter one would do."""
    rig = make_rig(FASTEST, SLOWEST)
    for ua in CURRENTS[1::4]:
        fastest, slowest = rig.set_current(ua, MAIN + SUB)
        for way, t_lat, t_ss in ((fastest, 75, 50), (slowest, 500, 150)):
            flash = (2 * (first_burst(ua) - 1) + t_lat - t_ss) * US if ua < 20_000 else 0
            # A high of just 75 us is legal, so the fastest part latches 1 ps after it.
            assert way.duration() == way.duration("flash") == pytest.approx(flash, abs=1), ua
        rig.off()


def test_the_dimmest_current_costs_the_default_part_a_flash_of_0_18_ms(make_rig):
    (way,) = make_rig(Sth4156()).set_current(50, MAIN + SUB)
    assert {(e.ua, e.duration) for e in way.excursions()} == {(20_000, 180 * US)}


@pytest.mark.parametrize(("channels", "ua"), [(MAIN, 20_000), (SUB, 4100)])
def test_from_shutdown_the_other_group_ends_dark(make_rig, channels, ua):
    (way,) = make_rig(Sth4156()).set_current(ua, channels)
    assert way.duration() == way.duration("stray") == 180 * US


@pytest.mark.parametrize("channels", [MAIN, SUB, MAIN + SUB])
def test_0_ma_does_not_wake_the_chip_but_holds_for_a_later_write(make_rig, channels):
    rig = make_rig(FASTEST, SLOWEST)
    assert not any(way.excursions() for way in rig.set_current(0, channels))
    rig.send(rig.host.write(2, 5), [12_700] * 4 + [0] * 2)


@pytest.mark.parametrize(
    ("raw", "lit"),
    [
        (lambda host: host.write(4, 3), 15_000),
        (lambda host: host.wire.burst(20) + host.wire.burst(3), 15_000),
        (lambda host: host.write(4, 2) + host.wire.burst(1), 20_000),
        (lambda host: host.write(1, 5) + host.wire.burst(15), 6200),
        (lambda host: host.wire.shutdown(), 0),
    ],
)
def test_raw_traffic_does_not_put_the_encoder_out_of_step(make_rig, raw, lit):
    rig = make_rig(FASTEST, SLOWEST)
    rig.host.wire = Sender(WIRE, low=2 * US)
    rig.set_current(30_000, MAIN + SUB)
    rig.send(raw(rig.host) + Wave.hold(US), [lit] * 6)
    for way in rig.set_current(26_700, MAIN + SUB):
        assert way.excursions("flash") == []
