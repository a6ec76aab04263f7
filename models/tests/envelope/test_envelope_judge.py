"""The judge passes every legal part, and says why it fails any other."""

import pytest

from ledmodels import MS, UNKNOWN, US, Change, InputError, Wave
from ledmodels.ap3156 import Ap3156
from ledmodels.envelope import find_envelope
from ledmodels.sm8133b import Sm8133b
from ledmodels.sth4156 import Sth4156
from ledmodels.stp16cpc26 import Stp16cpc26


def tour(chip, *currents):
    host = chip.host()
    return Wave.join(host.set_current(ma) + Wave.hold(MS) for ma in currents) + host.off()


def test_the_slowest_part_may_be_10_us_late_and_no_more(breach):
    chip = Sth4156(t_lat_us=500, t_off_us=500)
    assert breach(chip, tour(chip, 12.7), late=10 * US) is None
    found = breach(chip, tour(chip, 12.7), late=11 * US)
    assert found.t == found.bound.due[1]


@pytest.mark.parametrize(
    ("chip", "ma", "section"),
    [
        (Sth4156(t_ss_us=49), 20, "soft-start time"),
        (Sth4156(t_ss_us=162), 20, "Constant Current Programming Levels"),
        (Sm8133b(t_ss_us=649), 10, "soft start time"),
    ],
)
def test_a_part_outside_its_datasheet_fails_by_section(breach, chip, ma, section):
    assert section in breach(chip, tour(chip, ma)).describe()


@pytest.mark.parametrize(
    ("chip", "ma", "port"),
    [
        (Sth4156(), 12.7, "led_ua_o"),
        (Sth4156(), 12.7, "sub_code_o"),
        (Ap3156(), 25, "led_ua_o"),
        (Ap3156(), 25, "level_o"),
        (Sm8133b(), 10, "led_ua_o"),
        (Sm8133b(), 10, "led_on_o"),
        (Stp16cpc26(), 20, "out_o"),
    ],
)
def test_one_wrong_bit_fails(breach, chip, ma, port):
    def flip(outputs):
        return [c._replace(value=c.value ^ (c.signal == port and c.t > 0)) for c in outputs]

    assert breach(chip, tour(chip, ma)) is None
    assert breach(chip, tour(chip, ma), edit=flip).bound.port == port


def test_a_register_takes_no_value_between_its_old_and_its_new(breach):
    def by_way_of_3(outputs):
        n = next(n for n, change in enumerate(outputs) if change[1:] == ("main_code_o", 5))
        return [*outputs[:n], Change(outputs[n].t - 1, "main_code_o", 3), *outputs[n:]]

    found = breach(Sth4156(), tour(Sth4156(), 12.7), edit=by_way_of_3)
    assert "main_code_o is 3; the envelope allows 1 or 5 (datasheet: AS2Cwire" in found.describe()


def test_an_x_fails_and_an_output_that_is_missing_is_not_judged(breach):
    def only_currents(outputs):
        return [change for change in outputs if change.signal == "led_ua_o"]

    wave = tour(Sth4156(), 12.7)
    assert breach(Sth4156(), wave, edit=only_currents) is None
    found = breach(Sth4156(), wave, edit=lambda _: [Change(0, "led_ua_o", UNKNOWN)])
    assert "channel 1 is X" in found.describe()


def test_bad_input_is_named():
    with pytest.raises(InputError, match="t_typo_us"):
        find_envelope(Sth4156(), ["t_typo_us"])
    envelope = find_envelope(Sth4156())
    envelope.begin(US)
    with pytest.raises(InputError, match="sdi_i"):
        envelope.feed([Change(US, "sdi_i", 1)])
    with pytest.raises(InputError, match="backwards"):
        envelope.feed([Change(0, "en_set_i", 1)])
