import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledmodels import InputError
from ledmodels.quantity import format_quantity, parse_quantity


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("53k", "ohm", 53_000),
        ("53K", "ohm", 53_000),
        ("53 k\N{OHM SIGN}", "ohm", 53_000),
        ("53k\N{GREEK CAPITAL LETTER OMEGA}", "ohm", 53_000),
        (" 470 Ohms ", "ohm", 470),
        ("4k7", "ohm", 4700),
        ("1M3", "ohm", 1_300_000),
        ("4R7", "ohm", 4.7),
        ("470R", "ohm", 470),
        ("3.6V", "V", 3.6),
        ("3v6", "V", 3.6),
        ("3600mV", "V", 3.6),
        ("20mA", "A", 0.02),
        (".5", "A", 0.5),
        ("300us", "s", 300e-6),
        ("1.5e3ms", "s", 1.5),
        ("10\N{MICRO SIGN}H", "H", 10e-6),
        ("4u7H", "H", 4.7e-6),
        ("48MHz", "Hz", 48e6),
        ("\N{MINUS SIGN}40 °C", "C", -40),
        ("1e3", "", 1000),
    ],
)
def test_reads_exactly(text, unit, value):
    assert parse_quantity(text, unit) == value


@pytest.mark.parametrize(
    ("text", "unit", "cause"),
    [
        ("", "V", "does not start with a number"),
        ("nan", "V", "does not start with a number"),
        ("3,6", "V", "decimal point"),
        ("20mA", "V", "expected the unit V .* not 'mA'"),
        ("3A6", "V", "expected the unit V"),
        ("4k7k", "ohm", "expected the unit ohm"),
        ("4.7k7", "ohm", "expected the unit ohm"),
        ("3V", "", "expected a plain number"),
        ("1e999", "", "too large"),
    ],
)
def test_names_the_cause(text, unit, cause):
    with pytest.raises(InputError, match=cause):
        parse_quantity(text, unit)


def test_rounding_up_moves_to_the_next_prefix():
    assert format_quantity(999.99, "ohm") == "1 kohm"


@settings(derandomize=True, database=None)
@given(st.floats(-1e13, 1e13, allow_subnormal=False), st.sampled_from(["V", "ohm", "s", "C", ""]))
def test_reads_back_what_it_writes(value, unit):
    assert parse_quantity(format_quantity(value, unit), unit) == pytest.approx(value, rel=1e-3)
