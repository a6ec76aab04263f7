"""The SM8133B's ideal model, rules and host encoder. Expected values are the datasheet's."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledmodels import MS, NS, US, Clock, InputError, S, Wave
from ledmodels.sm8133b import Sm8133b, Timing

seeded = settings(derandomize=True, max_examples=50, deadline=None, database=None)
LIMITS = Timing(800 * NS, 1200 * NS, 1000 * NS, 800 * NS, 1000 * NS, 600 * NS)


def frames(*words, timing=LIMITS):
    return Wave.join(timing.frame(word) for word in words)


def play(wave, *, start=0, levels=None, clock=None, resolution=0, **chip_settings):
    model = Sm8133b(**chip_settings).model(clock, resolution=resolution)
    model.begin(start, levels)
    model.feed(wave.at(start + US))
    model.end(start + US + wave.duration)
    return model


def ma(model):
    return [ua / 1000 for ua in model.chip.currents(model.shown)]


def broken(model):
    return {violation.rule for violation in model.findings.violations}


def texts(model):
    return [command.text for command in model.findings.commands]


def changes(model, port):
    return [(t, value) for t, signal, value in model.take_outputs() if signal == port][1:]


@pytest.mark.parametrize("start", [0, -3 * S, 10**9 * S])
def test_example_1_lights_1300_us_after_en_falls(start):
    wave = frames(0x2F, 0x58)
    model = play(wave + Wave.hold(3 * MS), start=start)
    en_falls = start + US + wave.duration - 1000 * NS
    assert [t for t, _ in changes(model, "led_ua_o")] == [en_falls + 1300 * US]
    assert ma(model) == [30] * 6 + [0]
    assert not broken(model)


def test_commands_are_in_the_datasheets_words():
    model = play(frames(0x13, 0x25, 0x3A, 0x62, 0x41, 0x5D, 0x50, 0x10, 0xE7))
    assert texts(model) == [
        "13H grouping: LED5, LED6 in B group",
        "25H A group dimming = 5/15 (10 mA)",
        "3AH B group dimming = 10/15 (20 mA)",
        "62H maximum current: A group 30 mA, B group 30 mA, DIN7 75 mA",
        "41H DIN7 dimming = 1/15 (5 mA)",
        "5DH A group, B group, LDO ON",
        "50H all OFF: standby",
        "10H grouping: all in A group",
        "E7H reset: all registers cleared, standby",
    ]


@pytest.mark.parametrize(("flash", "noted"), [(0x42, False), (0x43, True)])
def test_more_than_200_ma_is_noted_but_breaks_no_rule(flash, noted):
    model = play(frames(0x2F, flash, 0x5A))
    assert ("210 mA if every LED is fitted" in texts(model)[-1]) == noted
    assert not broken(model)


@seeded
@given(st.integers(0, 15), st.integers(0, 40), st.integers(min_value=0))
def test_only_a_frames_first_eight_bits_count(data, bits, tail):
    word = (0x20 | data) << bits >> 8 | tail % (1 << max(bits - 8, 0))
    model = play(frames(0x29) + LIMITS.frame(word, bits))
    assert model.shown["a_dimming_o"] == (data if bits >= 8 else 9)
    assert broken(model) == (set() if bits >= 8 else {"short_frame"})


@pytest.mark.parametrize("mode", [*range(7, 14), 15])
def test_a_test_mode_is_reported_and_changes_nothing(mode):
    before, after = play(frames(0x25)), play(frames(0x25, mode << 4 | 0xF))
    assert after.shown == before.shown
    assert broken(after) == {"reserved_mode"}


@pytest.mark.parametrize(
    ("rule", "limit_ns", "change"),
    [
        ("t_sck", 2000, {"low": 1200 * NS - 1}),
        ("t_wh", 800, {"high": 800 * NS - 1, "low": 1300 * NS}),
        ("t_wl", 800, {"high": 1300 * NS, "low": 800 * NS - 1}),
        ("t_cs", 1000, {"en_setup": 1000 * NS - 1}),
        ("t_ch", 800, {"en_hold": 800 * NS - 1}),
        ("t_cr", 1000, {"recovery": 1000 * NS - 1}),
        ("t_ds", 600, {"data_setup": 600 * NS - 1}),
        ("t_dh", 600, {"data_setup": 1400 * NS + 1}),
    ],
)
def test_a_picosecond_under_a_limit_breaks_it_unless_the_capture_cannot_tell(
    rule, limit_ns, change
):
    wave = frames(0x25, 0x2A, timing=replace(LIMITS, **change))
    found = {(v.rule, v.measured, v.limit) for v in play(wave).findings.violations}
    assert found == {(rule, limit_ns * NS - 1, limit_ns * NS)}
    coarse = play(wave, resolution=10 * NS)
    assert not broken(coarse)
    assert {doubt.rule for doubt in coarse.findings.doubts} == {rule}


def test_data_that_changes_with_the_clock_is_read_new_and_reported():
    model = play(frames(0x25, timing=replace(LIMITS, data_setup=0)))
    assert model.shown["a_dimming_o"] == 5
    assert broken(model) == {"t_ds"}


def test_fast_traffic_for_another_chip_breaks_no_rule():
    other = (Wave.hold(10 * NS, sck_i=1, sda_i=1) + Wave.hold(10 * NS, sck_i=0, sda_i=0)) * 20
    model = play(frames(0x25) + other + frames(0x3A))
    assert [text[:3] for text in texts(model)] == ["25H", "3AH"]
    assert not broken(model)


def test_a_frame_cut_by_either_end_of_the_trace_is_an_assumption():
    tail = LIMITS.frame(0b101, bits=3)
    model = play(tail + frames(0x25) + frames(0x2F).cut(10 * US), levels={"en_i": 1})
    assert model.shown["a_dimming_o"] == 5
    assert not broken(model)
    assert sum("mid-frame" in text for text in model.findings.assumptions) == 2


def test_a_trace_that_starts_with_sck_high_has_no_edge_there():
    wave = Wave.hold(US, sck_i=0) + frames(0x25)
    assert play(wave, levels={"en_i": 1, "sck_i": 1}).shown["a_dimming_o"] == 5


def test_a_frame_sent_while_resetb_is_low_is_named():
    model = play(frames(0x25) + Wave.hold(US, resetb_i=0) + frames(0x2F))
    assert texts(model)[1:] == [
        "RESETB low: all registers reset, standby",
        "frame ignored: RESETB is low",
    ]
    assert model.shown["a_dimming_o"] == 0


def test_the_ldo_tries_twelve_times_1400_ms_apart():
    model = play(Wave.hold(ldo_oc_i=1) + frames(0x51) + Wave.hold(60 * S))
    seen = changes(model, "ldo_on_o")
    starts = [seen[0][0] + n * (1400 * MS + 200 * US) for n in range(12)]
    assert seen == [change for t in starts for change in ((t, 1), (t + 200 * US, 0))]
    assert texts(model)[-1] == "LDO overcurrent 12 of 12: off until a reset"


@seeded
@given(st.lists(st.integers(0x10, 0x6F), max_size=8), st.integers(3_000_000, 50_000_000))
def test_at_the_limits_any_clock_ends_as_the_ideal_chip_does(words, hz):
    wave = frames(*words) + Wave.hold(2 * MS)
    assert play(wave, clock=Clock(hz)).shown == play(wave).shown


@pytest.mark.filterwarnings("ignore::ledmodels.OverloadWarning")
@seeded
@given(
    a=st.sampled_from([*range(16), *range(16, 31, 2)]),
    b=st.sampled_from([*range(16), *range(16, 31, 2)]),
    flash=st.sampled_from([*range(0, 80, 5), *range(80, 151, 10)]),
    in_b=st.sets(st.integers(3, 6)),
)
def test_the_host_reaches_every_setting_legally_on_the_slowest_part(a, b, flash, in_b):
    host = Sm8133b().host()
    wave = host.reset() + host.set_ldo(True) + host.set_current(flash, [7])
    model = play(wave + host.set_current(a) + host.set_current(b, sorted(in_b)), t_ss_us=3000)
    assert ma(model) == [b if n in in_b else a for n in range(1, 7)] + [flash]
    assert model.shown["ldo_on_o"] == 1
    assert all(m.slack >= m.limit.bound // 4 for m in model.findings.margins.values())


def test_the_host_refuses_what_the_chip_cannot_do_and_forgets_nothing():
    host = Sm8133b().host()
    wave = host.set_current(20) + host.set_current(10, [5, 6])
    for command, cause in (
        (lambda: host.set_current(17), "17 mA is not in the A group table"),
        (lambda: host.set_current(12, [7]), "12 mA is not in the DIN7 table"),
        (lambda: host.set_current(4, [3]), "two backlight currents"),
        (lambda: host.set_current(10, [2]), "LED1 and LED2 share one"),
        (lambda: host.set_current(4, [8]), "channels 1 to 7"),
        (lambda: host.write(0xF, 0), "not FH"),
        (lambda: host.write(2, 16), "data 0 to 15"),
    ):
        with pytest.raises(InputError, match=cause):
            command()
    assert ma(play(wave + host.set_current(10, [3]))) == [20, 20, 10, 20, 10, 10, 0]


def test_the_host_changes_the_maximum_without_a_flash():
    host = Sm8133b().host()
    wave = Wave.join(host.set_current(flash_ma, [7]) for flash_ma in (10, 75, 80, 5))
    assert max(ua >> 6 * 18 for _, ua in changes(play(wave), "led_ua_o")) == 80_000
