"""The AP3156 encoder's way between two states, on the fastest part and the slowest."""

from functools import cache, reduce
from itertools import product
from random import Random

import pytest

from ledmodels import US, Wave
from ledmodels.ap3156 import Ap3156
from ledmodels.ap3156.datasheet import LEVELS_UA

FASTEST = Ap3156(t_sep_us=50, t_off_us=50, t_ss_us=20)
SLOWEST = Ap3156(t_sep_us=256, t_off_us=256, t_ss_us=60)
ALL = (1, 2, 3, 4, 5, 6)
CURRENTS = sorted({ua for table in LEVELS_UA.values() for ua in table.values()})
# An instruction and its data: two pauses of T_SEP and 5 %, and from 10 to 53 pulses of 2 us.
SHORTEST_WRITE, LONGEST_WRITE = 557 * US, 644 * US
RESET = (1, 32)


def command(state, instruction, data=0):
    """Instruction & Data Table, for one channel. Also whether a soft start follows."""
    mode, level = state
    if instruction == 33:
        return RESET, False
    if instruction == 9:
        return (data, level), data != mode
    assert instruction == 10
    return (mode, data if data in LEVELS_UA[mode] else level), False


def currents(state):
    mode, level = state
    return [LEVELS_UA[mode].get(level, 0)]


@cache
def moves(state):
    commands = [(33, 0), *product([9], (1, 2, 3)), *product([10], range(1, 33))]
    return [command(state, *each) for each in commands]


def test_every_pair_of_currents_dips_only_where_it_must(writes_of, least_dip):
    seen = set()
    for old, new in product(CURRENTS, repeat=2):
        before, commands = writes_of("ap3156", old, new)
        start = reduce(lambda state, fields: command(state, **fields)[0], before, RESET)
        state, dips, blackouts = start, 0, 0
        for fields in commands:
            state, dark = command(state, **fields)
            (ua,) = currents(state)
            assert ua <= max(old, new), (old, new)
            dips += ua < min(old, new)
            blackouts += dark and ua >= min(old, new) > 0
        assert currents(state) == [new]
        if dips or blackouts:
            best = least_dip(start, moves, currents, [old], [new])
            assert (0, dips, blackouts) == best, (old, new)
        seen.add((dips, blackouts))
    assert seen == {(0, 0), (0, 1), (0, 2), (1, 0), (1, 1)}


def test_a_seeded_tour_of_modes_and_channels(make_rig, least_dip):
    rng, rig = Random(1), make_rig(FASTEST, SLOWEST, envelope=True)
    for _ in range(50):
        mode, levels = rig.registers["mode_o"], rig.registers["level_o"]
        if rng.random() < 0.1:
            assert not any(way.excursions() for way in rig.off())
        elif rng.random() < 0.5:
            ua, channels = rng.choice(list(LEVELS_UA[mode].values())), rng.sample(ALL, 2)
            assert not any(way.excursions() for way in rig.set_current(ua, channels))
        else:
            ua = rng.choice(list(LEVELS_UA[rng.randint(1, 3)].values()))
            # No way for six channels beats the best for the one that is hardest to move.
            _, dips, blackouts = max(
                least_dip((mode, levels >> 6 * n & 63), moves, currents, [old], [ua])
                for n, old in enumerate(rig.lit)
            )
            for way, t_ss in zip(rig.set_current(ua, ALL), (20 * US, 60 * US), strict=True):
                assert way.excursions("flash") == []
                dipped = way.duration() - blackouts * t_ss
                assert dips * SHORTEST_WRITE <= dipped <= dips * LONGEST_WRITE, (way.old, ua)


def test_the_light_comes_back_before_the_frequency_does(make_rig):
    rig = make_rig(FASTEST, SLOWEST)
    rig.send(rig.host.set_frequency(500), [0] * 6)
    rig.set_current(1000, ALL)
    assert all(0 < way.duration() <= LONGEST_WRITE for way in rig.set_current(10_000, ALL))
    assert rig.registers["pump_khz_o"] == 500


@pytest.mark.parametrize(
    ("counts", "lit"),
    [
        ((33,), 0),
        ((10, 33), 0),
        ((9, 1), 20_000),
        ((9, 2), 2000),
        ((9,), 25_000),
        ((10, 9, 2), 15_800),
        ((9, 34, 1), 25_000),
    ],
)
def test_raw_sequences_do_not_put_the_encoder_out_of_step(make_rig, counts, lit):
    rig = make_rig(Ap3156())
    rig.set_current(25_000, ALL)
    rig.send(Wave.join(map(rig.host.sequence, counts)), [lit] * 6)
    assert not any(way.excursions("flash") for way in rig.set_current(12_500, ALL))


def test_a_raw_shutdown_does_not_either(make_rig):
    rig = make_rig(FASTEST, SLOWEST)
    rig.set_current(25_000, ALL)
    rig.send(rig.host.wire.shutdown(), [0] * 6)
    rig.set_current(12_500, ALL)
