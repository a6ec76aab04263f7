"""A reference model and its board in a closed loop end up where `settle` says."""

from dataclasses import replace

import pytest

from ledmodels import MS, US, Change, find_chip
from ledmodels.circuit import find_circuit

STEP = 100 * US


def lit(name):
    chip = find_chip(name)()
    model = chip.model()
    wave = chip.host().set_current(20, range(1, 7))
    model.feed(wave.at(0))
    model.advance(wave.duration)
    return model


def run(model, board, duration=5 * MS):
    for t in range(model.now + STEP, model.now + duration, STEP):
        model.advance(t)
        point = board.solve(model.shown)
        model.feed(Change(t, port, level) for port, level in point.inputs.items())
    return point


PUMPS = ["sth4156", "ap3156", "sm8133b"]


@pytest.mark.parametrize("name", PUMPS)
def test_a_sagging_battery_steps_the_pump_up_at_each_dropout_voltage(name):
    model, board = lit(name), find_circuit(name)(vf_v=3.8)
    for mode in board.modes[:-1]:
        least_v = board.dropout_battery_v(mode, 20)
        assert run(model, replace(board, battery_v=least_v)).pump_mode == mode
        sagged = replace(board, battery_v=least_v - 0.001)
        point = run(model, sagged)
        assert (point.pump_mode, point.led_ua) == (mode + 1, sagged.settle(20).led_ua)


@pytest.mark.parametrize("name", PUMPS)
def test_an_open_led(name):
    board = find_circuit(name)(battery_v=4.2, open=(3,), unused=(6,))
    point, settled = run(lit(name), board), board.settle(20)
    assert (point.pump_mode, point.inputs) == (settled.pump_mode, settled.inputs)
    assert point.led_ua[:6] == (20_000, 20_000, 0, 20_000, 20_000, 0)


@pytest.mark.parametrize("name", PUMPS)
def test_a_flat_battery_dims_the_leds_and_they_recover_with_it(name):
    model, flat = lit(name), find_circuit(name)(battery_v=2.7, vf_v=4, r_pump_ohm=12)
    run(model, flat)
    for _ in range(20):
        point = run(model, flat, 2 * STEP)
        assert (point.pump_mode, point.led_ua) == (flat.modes[-1], flat.settle(20).led_ua)
    assert 0 < point.led_ua[0] < 20_000
    assert run(model, replace(flat, battery_v=4.2)).led_ua[:6] == (20_000,) * 6
