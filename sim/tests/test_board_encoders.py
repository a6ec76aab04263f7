"""The board's encoders keep track of raw commands, and say when a chip is overloaded."""

import pytest

from ledbench.board import Board, Mode
from ledbench.board.simulated_port import simulate


@pytest.mark.parametrize(
    ("chip", "first_ma", "raw", "then", "expected_ua"),
    [
        ("sth4156", 30, {"off": 1}, (19,), [19_000] * 6),
        ("sth4156", 30, {"address": 4, "data": 3}, (19,), [19_000] * 6),
        ("sth4156", 30, {"address": 7, "data": 1}, (19, [5, 6]), [30_000] * 4 + [19_000] * 2),
        ("ap3156", 25, {"instruction": 33}, (12.5,), [12_500] * 6),
        ("ap3156", 25, {"instruction": 9, "data": 1}, (12.5,), [12_500] * 6),
        ("ap3156", 25, {"off": 1}, (12.5,), [12_500] * 6),
        ("sm8133b", 20, {"mode": 0xE}, (10, [7]), [0] * 6 + [10_000]),
        ("stp16cpc26", 20, {"data": 1, "duty": 255}, (20, [1]), [19_980] * 2 + [0] * 14),
    ],
)
def test_set_current_keeps_track_of_a_raw_command(chip, first_ma, raw, then, expected_ua):
    with simulate() as port:
        board = Board(port)
        board.select(chip, Mode.SELF_TEST)
        board.set_current(first_ma)
        board.send(**raw)
        board.set_current(*then)
        assert board.read().currents_ua == expected_ua


def test_the_command_line_warns_once_of_a_state_over_the_total(cli):
    status, printed = cli("board", "--port", "sim", "set", "sm8133b", "30", "7=50")
    assert status == 0
    assert printed.count("warning: the SM8133B is set to 230 mA") == 1
