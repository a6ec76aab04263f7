"""The judge of transitions, on traces that are written out by hand."""

import pytest

from ledmodels import US, InputError, find_chip
from ledmodels.transitions import Excursion, Light, Transition, light_of, mean_light


def way(*currents, **options):
    """One entry every 10 ps, from the first to the last."""
    light = [Light(10 * n, ua) for n, ua in enumerate(currents)]
    return Transition(light, 0, 10 * len(light), currents[0], currents[-1], **options)


def test_any_current_between_the_two_ends_will_do():
    transition = way((2, 9), (5, 9), (3, 4), (5, 1))
    assert transition.excursions() == []
    assert transition.arrived


def test_a_flash_and_a_dip_have_their_length_and_their_farthest_value():
    transition = way((2, 9), (6, 9), (8, 0), (5, 0), (5, 1))
    flash, dip = Excursion("flash", 0, 10, 30, 8, 5), Excursion("dip", 1, 20, 40, 0, 1)
    assert transition.excursions() == [flash, dip]
    assert transition.excursions("dip") == [dip]
    assert (transition.duration("flash"), transition.duration()) == (20, 30)
    assert str(flash).endswith("for 0.02 ns: channel index 0 has 0.008 mA, over 0.005 mA")


def test_a_channel_that_is_not_addressed_may_go_neither_way():
    found = way((1, 4), (2, 5), (2, 3), (2, 5), addressed=[0]).excursions()
    assert [(e.kind, e.channel, e.ua) for e in found] == [("stray", 1, ua) for ua in (5, 3, 5)]


def test_the_total_binds_the_way_only_if_it_binds_both_ends():
    currents = (6, 1), (6, 6), (1, 6)
    assert way(*currents, total_ua=7).excursions() == [Excursion("total", None, 10, 20, 12, 7)]
    assert way(*currents, total_ua=12).excursions() == []
    assert way(*currents, total_ua=6).excursions() == []


def test_a_tolerance_widens_both_sides():
    assert way((5,), (7,), (3,), (5,), tolerance_ua=2).excursions() == []
    assert len(way((5,), (7,), (3,), (5,), tolerance_ua=1).excursions()) == 2


def test_only_the_stretch_asked_for_is_judged():
    light = [Light(0, (9,)), Light(20, (1,)), Light(40, (7,))]
    transition = Transition(light, 15, 30, (1,), (2,))
    assert transition.excursions() == [Excursion("flash", 0, 15, 20, 9, 2)]
    assert not transition.arrived
    with pytest.raises(InputError, match="does not reach back"):
        Transition(light[1:], 15, 30, (1,), (2,)).excursions()


def test_means_over_windows():
    light = [Light(0, (8, 4)), Light(5, (0, 4)), Light(30, (8, 0))]
    assert mean_light(light, (0, 20, 40)) == [Light(0, (2, 4)), Light(20, (4, 2))]


def test_the_light_of_a_model():
    chip = find_chip("sth4156")()
    model, wave = chip.model(), chip.host().write(3, 16)
    model.feed(wave.at(0))
    model.end(wave.duration)
    light = light_of(chip, model.take_outputs())
    assert [entry.ua for entry in light] == [(0,) * 6, (20_000,) * 6, (20_000,) * 4 + (0, 0)]
    assert light[1].t == 101 * US
