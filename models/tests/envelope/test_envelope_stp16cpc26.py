"""The STP16CPC26's envelope, against its datasheet's own numbers."""

from ledmodels import NS, US, Wave
from ledmodels.stp16cpc26 import Stp16cpc26

CHIP = Stp16cpc26()
LATCH = Wave.hold(20 * NS, le_i=1) + Wave.hold(20 * NS, le_i=0)


def shift(bits, setup=20 * NS, high=20 * NS):
    return Wave.join(
        Wave.hold(40 * NS - setup, sclk_i=0)
        + Wave.hold(setup, sdi_i=int(bit))
        + Wave.hold(high, sclk_i=1)
        for bit in bits
    )


def lit(word):
    return shift(f"{word:016b}") + LATCH + Wave.hold(US) + Wave.hold(0, oe_ni=0)


def test_outputs_are_due_by_table_6_and_the_grace(allowed):
    assert allowed(CHIP, lit(0xA5C3), 149 * NS, "out_o", answer=0) == (0, 0xA5C3)
    assert allowed(CHIP, lit(0xA5C3), 150 * NS, "out_o", answer=0) == (0xA5C3, 0xA5C3)
    assert allowed(CHIP, lit(0xA5C3), 10 * US, "out_o") == (0, 0xA5C3)
    assert allowed(CHIP, lit(0xA5C3), 11 * US, "out_o") == (0xA5C3, 0xA5C3)


def test_the_latch_holds_while_le_is_low_and_follows_while_it_is_high(allowed):
    assert allowed(CHIP, lit(0x8001) + shift("1"), 11 * US, "out_o") == (0x8001, 0x8001)
    opened = lit(0x8001) + Wave.hold(US, le_i=1) + shift("1")
    assert allowed(CHIP, opened, 11 * US, "out_o") == (0x0003, 0x0003)


def test_sdo_is_the_sixteenth_stage_or_by_table_7_the_seventeenth(allowed):
    wave, literal = shift("1" + "0" * 15), Stp16cpc26(table7_literal=1)
    assert allowed(CHIP, wave, 11 * US, "sdo_o") == (1, 1)
    assert allowed(literal, wave, 11 * US, "sdo_o") == (0, 0)
    assert allowed(literal, wave + shift("0"), 11 * US, "sdo_o") == (1, 1)


def test_a_late_bit_is_in_doubt_and_no_other(allowed):
    wave = shift("1", setup=4 * NS) + shift("01")
    assert allowed(CHIP, wave, 11 * US, "shift_o") == (0b001, 0b101)


def test_a_short_clock_leaves_the_word_open_until_it_is_shifted_out(allowed):
    wave = shift("1", high=19 * NS)
    assert allowed(CHIP, wave + shift("0" * 8), 11 * US, "shift_o") == (0, 0xFF00)
    assert allowed(CHIP, wave + shift("0" * 16), 11 * US, "shift_o") == (0, 0)


def test_heat_by_section_10_and_table_5(allowed):
    def outputs(*temperatures):
        heat = Wave.join(Wave.hold(20 * US, temp_c_i=celsius) for celsius in temperatures)
        return allowed(CHIP, lit(1) + heat, 0, "out_o")

    assert outputs(169) == (1, 1)
    assert outputs(170) == outputs(170, 164) == (0, 0)
    assert outputs(170, 151) == (0, 1)
    assert outputs(170, 150) == (1, 1)
