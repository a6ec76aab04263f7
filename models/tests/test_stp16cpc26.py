"""The STP16CPC26's ideal model, its rules and its host encoder."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledmodels import NS, US, InputError, S, Wave
from ledmodels.stp16cpc26 import Stp16cpc26

seeded = settings(derandomize=True, max_examples=40, deadline=None)
chips = st.builds(Stp16cpc26, chain=st.integers(1, 4), table7_literal=st.integers(0, 1))
ONE, TWO = Stp16cpc26(), Stp16cpc26(chain=2)


def play(chip, wave, start=US, resolution=0, **levels):
    model = chip.model(resolution=resolution)
    model.begin(min(start, 0), levels)
    model.feed(wave.at(start))
    model.end(start + wave.duration)
    return model


def broken(model):
    return [violation.rule for violation in model.findings.violations]


def latches(model):
    return [command.text for command in model.findings.commands if command.text.startswith("LE")]


@seeded
@given(chips, st.data())
def test_any_word_reaches_its_outputs_legally(chip, data):
    host = chip.host()
    words = data.draw(st.lists(st.integers(0, 2**chip.channels - 1), min_size=1, max_size=3))
    model = play(chip, host.enable() + Wave.join(map(host.write, words)))
    assert model.shown["out_o"] == words[-1]
    assert broken(model) == model.findings.assumptions == []


@seeded
@given(chips, st.text("01", max_size=90))
def test_a_chain_is_its_chips_in_a_row(chip, bits):
    single = Stp16cpc26(table7_literal=chip["table7_literal"])
    words, passed_on = [], bits
    for _ in range(chip["chain"]):
        model, host, t, leaving = single.model(), single.host(), 0, ""
        model.begin()
        for wave in map(host.shift, passed_on):
            leaving += str(model.shown["sdo_o"])
            model.feed(wave.at(t))
            model.advance(t := t + wave.duration)
        words.append(model.shown["shift_o"])
        passed_on = leaving
    whole = play(chip, chip.host().shift(bits)).shown
    assert whole["shift_o"] == sum(word << 16 * n for n, word in enumerate(words))
    assert whole["sdo_o"] == model.shown["sdo_o"]


@pytest.mark.parametrize(("literal", "output", "clocks_to_sdo"), [(0, 0, 16), (1, 15, 17)])
def test_both_readings_of_table_7(literal, output, clocks_to_sdo):
    chip = Stp16cpc26(table7_literal=literal)
    assert play(chip, chip.host().shift("1")).shown["shift_o"] == 1 << output
    for clocks in (15, 16, 17, 18):
        model = play(chip, chip.host().shift("1".ljust(clocks, "0")))
        assert model.shown["sdo_o"] == (clocks == clocks_to_sdo)


@pytest.mark.parametrize("start", [-5 * S, 10**9 * S])
def test_times_may_be_negative_or_huge(start):
    model = play(ONE, ONE.host().set_current(20, [3]), start)
    assert (model.shown["out_o"], broken(model)) == (0b1000, [])


def test_currents_start_at_out0_of_the_nearest_chip():
    chip = Stp16cpc26(chain=2, r_ext=471)
    host = chip.host()
    wave = host.set_current(40, [0, 1]) + host.set_current(40, [17]) + host.set_current(0, [1])
    assert chip.currents(play(chip, wave).shown) == [40_000] + [0] * 16 + [40_000] + [0] * 14
    assert (ONE.channel_name(15), chip.channel_name(17)) == ("OUT15", "U2.OUT1")


def test_a_clk_that_starts_high_has_made_no_edge():
    model = play(ONE, Wave.hold(NS, sclk_i=0), start=NS, sclk_i=1, sdi_i=1, le_i=1)
    assert (model.shown["latch_o"], broken(model)) == (0, [])


@pytest.mark.parametrize(("chip", "rules"), [(ONE, []), (TWO, ["short_frame"])])
def test_too_few_clocks_are_always_named_but_break_a_rule_only_in_a_chain(chip, rules):
    host = chip.host()
    model = play(chip, host.shift("1" * 12) + host.latch())
    assert f"fewer clocks than it has bits (12 of {chip.channels})" in latches(model)[0]
    assert broken(model) == rules


def test_a_long_frame_and_a_repeated_latch_are_clean():
    host = TWO.host()
    model = play(TWO, host.shift(f"{0xFF12345678:040b}") + host.latch() * 2)
    assert latches(model) == [
        "LE high: latch = 0x12345678 after 40 clocks, of which only the last 32 count",
        "LE high: latch = 0x12345678 after 0 clocks",
    ]
    assert broken(model) == []


def test_clocks_with_le_high_belong_to_the_frame():
    host = TWO.host()
    last_bit = Wave.hold(le_i=1) + host.shift("1") + Wave.hold(US, le_i=0)
    model = play(TWO, host.shift("0" * 31) + last_bit)
    assert latches(model)[-1].endswith("holds 0x00000001 after 32 clocks")
    assert broken(model) == []


def test_a_short_frame_is_reported_when_select_stays_high_to_the_end():
    wave = Wave.hold(US, le_i=0) + TWO.host().shift("1" * 16) + Wave.hold(US, le_i=1)
    assert broken(play(TWO, wave, le_i=1)) == ["short_frame"]


def test_a_trace_cut_in_mid_frame_at_both_ends_says_so():
    host = TWO.host()
    model = play(TWO, host.shift("1" * 9) + host.latch() + host.shift("101"), start=0, oe_ni=0)
    lit, began, ended = model.findings.assumptions
    assert "assumed to hold 0" in lit
    assert "begun before the trace" in began
    assert "ends in mid-frame, after clock 3" in ended
    assert broken(model) == []


def test_only_the_first_frame_can_have_begun_before_the_trace():
    host = TWO.host()
    assert broken(play(TWO, (host.shift("1" * 9) + host.latch()) * 2, start=0)) == ["short_frame"]


@pytest.mark.parametrize(
    ("high", "low", "rules"),
    [(20_000, 13_333, set()), (16_667, 16_667, {"clk_high"}), (20_000, 13_000, {"clk_period"})],
)
def test_30_mhz_needs_a_long_high(high, low, rules):
    host = ONE.host()
    host.high, host.low = high, low
    assert set(broken(play(ONE, host.write(0xAAAA)))) == rules


@pytest.mark.parametrize(("resolution", "certain"), [(0, True), (100 * NS, False)])
def test_data_that_changes_with_the_clock_is_taken_and_reported(resolution, certain):
    model = play(ONE, Wave.hold(US, sclk_i=1, sdi_i=1), resolution=resolution)
    (finding,) = model.findings.violations if certain else model.findings.doubts
    assert (model.shown["shift_o"], finding.rule, finding.measured) == (1, "sdi_setup", 0)


def test_thermal_shutdown_keeps_the_word():
    wave = ONE.host().set_current(20)
    for temperature, out in ((169, 0xFFFF), (170, 0), (156, 0), (155, 0xFFFF)):
        wave += Wave.hold(1, temp_c_i=temperature)
        assert play(ONE, wave).shown["out_o"] == out


@pytest.mark.parametrize(
    ("command", "complaint"),
    [
        (lambda host: host.write(0x10000), "does not fit 16 outputs"),
        (lambda host: host.write(-1), "does not fit 16 outputs"),
        (lambda host: host.shift("1x0"), "bits are 0 or 1"),
        (lambda host: host.set_current(10), "19.98 mA that R-EXT sets"),
        (lambda host: host.set_current(20, [16]), "0 to 15, not 16"),
        (lambda host: host.dim(1.5), "between 0 and 1"),
        (lambda host: host.dim(0.149, period=US), "under the minimum of 150 ns"),
    ],
)
def test_the_host_refuses_what_the_chip_cannot_do(command, complaint):
    with pytest.raises(InputError, match=complaint):
        command(ONE.host())
