import pytest
from pytest import approx

from ledmodels.stp16cpc26.circuit import Stp16cpc26Circuit, current_ua


@pytest.mark.parametrize(
    ("ohm", "ma", "dropout_mv"),
    [(4129, 5, 44), (2005, 10, 85), (999, 20, 170), (471, 40, 330), (322, 60, 500), (217, 90, 770)],
)
def test_tables_8_and_9(ohm, ma, dropout_mv):
    assert current_ua(ohm) == ma * 1000
    at, under = (
        Stp16cpc26Circuit(r_ext_ohm=ohm, vf_v=3, battery_v=3 + mv / 1000).solve({"out_o": 1})
        for mv in (dropout_mv, dropout_mv - 1)
    )
    assert (at.faults, under.faults) == ((), ("OUT0 in dropout",))


@pytest.mark.parametrize(("ohm", "low", "high"), [(900, 20_700, 23_300), (360, 51_700, 58_300)])
def test_between_the_rows_it_is_within_table_5(ohm, low, high):
    assert low <= current_ua(ohm) <= high


def test_only_the_outputs_that_are_on_sink():
    point = Stp16cpc26Circuit(r_ext_ohm=999, open=(1,)).solve({"out_o": 0x8003})
    assert point.led_ua == (20_000,) + (0,) * 14 + (20_000,)


def test_the_die_takes_what_the_strings_leave_and_its_own_supply():
    board = Stp16cpc26Circuit(r_ext_ohm=900, battery_v=12, series=3, vf_v=3)
    idle_w = board.solve({"out_o": 0}).dissipation_w
    assert idle_w == approx(5 * 7e-3, rel=0.01)
    assert board.settle().dissipation_w - idle_w == approx(16 * 3 * 0.022, rel=0.01)
    assert board.settle(11).dissipation_w - idle_w == approx(16 * 3 * 0.011)
