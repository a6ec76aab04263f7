"""The STP16CPC26 encoder's way between two states. The chip has no timeout, and forces no dip."""

from random import Random

import pytest

from ledmodels import US
from ledmodels.stp16cpc26 import Stp16cpc26

# Table 8.
R_EXT, ON = 999, 20_000


@pytest.mark.parametrize(("chain", "literal"), [(1, 0), (3, 0), (2, 1)])
def test_a_seeded_tour_of_words_and_blanking(make_rig, chain, literal):
    rig = make_rig(Stp16cpc26(chain=chain, table7_literal=literal, r_ext=R_EXT))
    rng, outputs = Random(chain), range(16 * chain)
    dark = [0] * len(outputs)
    for _ in range(60):
        roll = rng.random()
        if roll < 0.1:
            (way,) = rig.off()
        elif roll < 0.2:
            (way,) = rig.send(rig.host.enable(False), dark)
        elif roll < 0.3:
            rig.send(rig.host.dim(0.5, period=US), dark)
            continue
        else:
            channels = rng.sample(outputs, rng.randint(1, len(outputs)))
            (way,) = rig.set_current(rng.choice((0, ON, ON)), channels, first=0)
        assert way.excursions() == []


def test_raw_bits_do_not_put_the_encoder_out_of_step(make_rig):
    rig = make_rig(Stp16cpc26(r_ext=R_EXT))
    rig.set_current(ON, [0], first=0)
    rig.send(rig.host.shift("11") + rig.host.latch(), [ON] * 3 + [0] * 13)
    rig.send(rig.host.shift("0000"), rig.lit)
    (way,) = rig.set_current(ON, [15], first=0)
    assert way.excursions() == []


def test_a_word_that_is_loaded_in_the_dark_shows_with_the_next_current(make_rig):
    rig = make_rig(Stp16cpc26(r_ext=R_EXT))
    host = rig.host
    rig.send(host.off() + host.write(0b011) + host.set_current(20, [2]), [ON] * 3 + [0] * 13)
