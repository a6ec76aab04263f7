"""The board as its own logic analyser, through the simulated port."""

import json
import os
import random
import signal
from contextlib import nullcontext
from dataclasses import replace
from itertools import pairwise

import pytest

from ledbench.board import Board, BoardCapture, BoardError, Mode
from ledbench.board.link import Link, Operation
from ledbench.board.simulated_port import CLOCK_HZ, simulate
from ledbench.cli import main
from ledbench.fpga.slot import Slot
from ledmodels import MS, NS, US, Clock, S, Wave, find_chip
from ledmodels.adapter import adapter_names, find_adapter

CLOCK = Clock(CLOCK_HZ)
STEP = CLOCK.edge(1)
# The current that the self-test begins with, and how near 255 steps of PWM can come.
FIRST = {
    "sth4156": (12_700, 0),
    "ap3156": (12_600, 0),
    "sm8133b": (20_000, 0),
    "stp16cpc26": (20_000, 0.002),
    "ktd3156": (15_000, 0.005),
}


@pytest.fixture
def port():
    with simulate() as port:
        yield port


@pytest.fixture
def small_port():
    """Quicker, where a whole buffer is read."""
    with simulate(["stp16cpc26", "sth4156"]) as port:
        yield port


@pytest.fixture
def board(port):
    return Board(port)


@pytest.fixture
def on_board(cli, port, monkeypatch):
    """The command line, on a board that lasts from call to call."""
    monkeypatch.setattr("ledbench.board.client.simulate", lambda: nullcontext(port))
    return lambda *arguments: cli("board", "--port", "sim", *arguments)


@pytest.fixture
def microcontroller(monkeypatch):
    """Replaces the good one."""

    def give(wave):
        def play(board, **_):
            board.port.play(board.chip.name, wave)
            return wave.duration / S

        monkeypatch.setattr("ledbench.commands.board.simulate_host", play)

    return give


def as_json(printed):
    return json.JSONDecoder().raw_decode(printed)[0]


def pulses(count, low=20 * US, high=20 * US):
    return Wave.join([Wave.hold(low, en_set_i=0) + Wave.hold(high, en_set_i=1)] * count)


def stand_in(board, chip, wave):
    board.select(chip, Mode.STAND_IN)
    board.port.play(chip, wave)
    return board.capture(wave.duration / S)


def check(recorded):
    return BoardCapture(recorded, "sim").check()


def logged(log):
    return [finding.rule for _, finding in log]


def rules(findings):
    return [finding.rule for finding in findings]


@pytest.mark.parametrize("chip", adapter_names())
def test_the_good_microcontroller_is_clean_and_its_file_checks_alike(cli, tmp_path, chip):
    vcd, page = tmp_path / "pins.vcd", tmp_path / "page.html"
    status, printed = cli(
        "board", "--port", "sim", "capture", chip, "--json", "--out", vcd, "--html", page
    )
    report = as_json(printed)
    assert (status, report["violations"], report["advice"]) == (0, [], [])
    ua, tolerance = FIRST[chip]
    assert report["outputs"][-1]["led_ua"][0] == pytest.approx(ua, rel=tolerance)
    core = report.pop("rtl")
    assert (core["difference"], core["compared"]) == (None, len(find_adapter(chip).outputs))
    assert "recorded by the board in stand-in mode" in page.read_text()

    status, printed = cli("check", chip, vcd, "--json")
    report["assumptions"].pop()
    assert (status, json.loads(printed)) == (0, report)


def test_json_is_alone_on_standard_output(capsys):
    assert main(["board", "--port", "sim", "capture", "stp16cpc26", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["chip"] == "stp16cpc26"


def test_a_faulty_microcontroller_fails_and_the_core_still_equals_the_model(
    on_board, microcontroller
):
    stalled = pulses(3) + Wave.hold(280 * US) + pulses(2)
    microcontroller(Wave.hold(MS) + Wave.hold(MS, en_set_i=1) + stalled + Wave.hold(MS))
    status, printed = on_board("capture", "sth4156")
    assert status == 1
    assert "EN/SET high for 300" in printed
    assert "equals the model" in printed
    assert printed.splitlines()[-1].startswith("FAIL: ")


@pytest.mark.parametrize(
    ("low", "verdict"), [(240, "violations"), (297, "cannot_tell"), (360, None)]
)
def test_a_breach_of_less_than_a_clock_cannot_be_told(on_board, microcontroller, low, verdict):
    """The datasheet's shortest low is 300 ns."""
    microcontroller(Wave.hold(MS, en_set_i=1) + pulses(1, low=low * NS) + Wave.hold(MS))
    status, printed = on_board("capture", "sth4156", "--json")
    report = as_json(printed)
    found = [kind for kind in ("violations", "cannot_tell") if report[kind]]
    assert (status, found) == (verdict == "violations", [verdict] * bool(verdict))


def test_every_edge_is_kept_to_the_cycle_even_one_each_cycle(board):
    rng, ports = random.Random(1), list(find_chip("sm8133b").pins.values())
    cycles, words = [0], [1]
    for _ in range(300):
        cycles.append(cycles[-1] + rng.choice((1, 1, 2, 3, 500)))
        words.append(words[-1] ^ rng.randint(1, 15))
    board.select("sm8133b", Mode.STAND_IN)
    # The wave starts midway between two edges.
    wave = Wave.hold(CLOCK.edge(CLOCK.cycle_after(board.port.now) + 1) - board.port.now + STEP // 2)
    for (since, until), word in zip(pairwise([*cycles, cycles[-1] + 9]), words, strict=True):
        levels = {port: word >> n & 1 for n, port in enumerate(ports)}
        wave += Wave.hold(CLOCK.edge(until) - CLOCK.edge(since), **levels)
    board.port.play("sm8133b", wave)
    first, *samples = board.capture(wave.duration / S).samples
    assert first == (0, 0)
    assert [(cycle - samples[0].cycle, pins) for cycle, pins in samples] == list(
        zip(cycles, words, strict=True)
    )


def test_a_pin_that_the_chip_lacks_is_not_recorded(board):
    board.select("sth4156", Mode.STAND_IN)
    board.port.play("sm8133b", Wave.hold(US, sck_i=1) + Wave.hold(US, sda_i=1, resetb_i=1))
    assert board.capture(0.001).samples == [(0, 0)]


@pytest.mark.parametrize("mode", [Mode.HOST, Mode.SELF_TEST])
@pytest.mark.parametrize("chip", adapter_names())
def test_what_a_host_controller_sent_is_recorded(board, chip, mode):
    board.select(chip, mode)
    board.set_current(*find_adapter(chip).tour[0])
    result = check(board.capture(0.004))
    ua, tolerance = FIRST[chip]
    assert result.last_currents()[0] == pytest.approx(ua, rel=tolerance)
    assert (list(result.violations), result.core, board.mode) == ([], None, mode)


def test_a_host_is_left_running_and_each_capture_has_all_that_it_sent(on_board, port):
    on_board("set", "sth4156", "12.7")
    port.trace = []
    status, printed = on_board("capture", "sth4156")
    assert (status, "in host mode" in printed, "at end  12.7 mA on all" in printed) == (
        0,
        True,
        True,
    )
    on_board("send", "sth4156", "address=3", "data=15")
    status, printed = on_board("capture", "sth4156")
    assert (status, "wake from shutdown" in printed) == (0, True)
    assert "at end  12.7 mA on 1-4; 4.1 mA on 5-6" in printed
    assert not [change for change in port.trace if change.signal == "header_enable_o"]


def test_a_host_records_the_pin_itself_so_a_short_to_ground_shows(plant):
    plant("fpga/led_bringup_sim.sv", "header_o & header_enable_o |", "")
    with simulate(["sth4156"]) as port:
        board = Board(port)
        board.select("sth4156", Mode.HOST)
        board.set_current(12.7)
        assert rules(check(board.capture()).findings.advice) == ["pin_stuck"]
        assert board.read().currents_ua == [12_700] * 6


def test_an_idle_board_records_all_four_pins(on_board, port):
    chip = find_chip("sm8133b")()
    wave = Wave.hold(MS, resetb_i=1) + chip.host().set_current(7) + Wave.hold(MS)
    port.play("sm8133b", wave)
    port.sleep(wave.duration / S)
    status, printed = on_board("capture", "sm8133b", "--keep")
    assert (status, "in idle mode" in printed, "at end  7 mA on" in printed) == (0, True, True)


def test_a_stand_in_starts_afresh_unless_it_is_kept(on_board, microcontroller):
    assert "12.7 mA" in on_board("capture", "sth4156")[1]
    status, printed = on_board("capture", "sth4156", "--keep")
    assert (status, "12.7 mA" in printed, "equals the model" in printed) == (0, True, True)
    refusal = "ledbench: --keep: the board has sth4156 in stand-in mode\n"
    assert on_board("capture", "ap3156", "--keep") == (2, refusal)
    microcontroller(Wave.hold(MS))
    status, printed = on_board("capture", "sth4156", "--strict")
    assert (status, "12.7 mA" in printed, "[pin_stuck]" in printed) == (1, False, True)


def test_a_strap_reaches_both_core_and_model(on_board):
    status, printed = on_board("capture", "ktd3156", "--set", "mode=3")
    assert (status, "equals the model" in printed) == (0, True), printed


def test_an_injected_fault_is_not_taken_for_a_difference(board):
    stand_in(board, "sth4156", Wave.hold(MS, en_set_i=1))
    board.inject(temp_c_i=200)
    result = check(board.capture())
    assert (result.core, logged(result.doubts)) == (None, ["core_state"])


def test_a_full_buffer_is_said_and_the_core_is_compared_where_it_filled(on_board, microcontroller):
    """At 30 kHz the buffer lasts 68 ms. The duty then changes, and the recording must not."""
    period = Wave.hold(17 * US, pwm_i=1) + Wave.hold(17 * US, pwm_i=0)
    microcontroller(Wave.join([period] * 2100) + Wave.hold(S, pwm_i=1))
    status, printed = on_board("capture", "ktd3156")
    assert status == 0
    assert "nothing later is recorded or checked [buffer_full]" in printed.split("In short")[1]
    assert "warning: the board's buffer filled" in printed
    assert "equals the model" in printed


def test_a_buffer_that_fills_at_an_edge_a_cycle_loses_nothing_before_that(small_port):
    board = Board(small_port)
    toggles = Wave.hold(STEP + 1, en_set_i=1) + Wave.hold(STEP + 1, en_set_i=0)
    recorded = stand_in(board, "sth4156", Wave.hold(3 * MS) + Wave.join([toggles] * 2500))
    cycles = [sample.cycle for sample in recorded.samples[1:]]
    assert (recorded.full, 4064 <= len(cycles) < 4096) == (True, True)
    assert {b - a for a, b in pairwise(cycles)} <= {1, 2}
    assert check(recorded).core.difference is None

    board.read()
    result = check(board.capture())
    assert (result.core, logged(result.doubts)[-1]) == (None, "core_state")


def test_quiet_stretches_that_wrap_the_time():
    """The time wraps every 414 ms: once before the first edge, and once between two."""
    quiet = 420 * MS
    wave = Wave.hold(quiet) + Wave.hold(quiet, le_i=1) + Wave.hold(US, le_i=0)
    with simulate(["stp16cpc26"]) as port:
        recorded = stand_in(Board(port), "stp16cpc26", wave)
    times = [CLOCK.edge(sample.cycle) for sample in recorded.samples]
    assert times[1] == pytest.approx(quiet, abs=MS)
    assert times[2] - times[1] == pytest.approx(quiet, abs=STEP)
    assert check(recorded).pins["le"].times[1] == pytest.approx(MS, abs=STEP)


def test_many_wraps_and_an_edge_on_one(plant, monkeypatch):
    plant("fpga/led_bringup_pkg.sv", "TimeBits = 24", "TimeBits = 8")
    monkeypatch.setattr("ledbench.board.recorder.TIME_BITS", 8)
    # Each run of edges lies 64 cycles later in the wrap than the last, so one of them meets it.
    gaps = [3 * 256 + 1] + ([1] * 63 + [256 + 1]) * 4
    # A wait of more wraps than the buffer has entries.
    wave = Wave.hold(30 * MS) + Wave.join(
        Wave.hold(gap * S // CLOCK_HZ, le_i=~n & 1) for n, gap in enumerate([*gaps, 1])
    )
    with simulate(["stp16cpc26"]) as port:
        recorded = stand_in(Board(port), "stp16cpc26", wave)
    cycles = [sample.cycle for sample in recorded.samples[1:]]
    assert any(cycle % 256 == 0 for cycle in cycles)
    assert [b - a for a, b in pairwise(cycles)] == gaps


@pytest.mark.parametrize(
    ("chip", "file", "old", "new", "complaint"),
    [
        ("sth4156", "sth4156_levels.sv", "18'd12_700", "18'd12_800", "led_ua_o is"),
        ("stp16cpc26", "stp16cpc26.sv", "[14:0], sdi_i}", "[14:0], !sdi_i}", "shift_o is 0xfffe"),
    ],
)
def test_a_planted_bug_in_the_core_fails(plant, cli, monkeypatch, chip, file, old, new, complaint):
    plant(f"{chip}/{file}", old, new)
    monkeypatch.setattr("ledbench.board.client.simulate", lambda: simulate([chip]))
    status, printed = cli("board", "--port", "sim", "capture", chip)
    assert (status, "DIFFERS from the model on the board" in printed) == (1, True), printed
    assert complaint in printed
    assert "no rule broken, the core differs from the model\n" in printed


@pytest.mark.parametrize(("chip", "pin"), [("sth4156", "en_set_i"), ("ktd3156", "pwm_i")])
def test_the_comparison_is_exact_to_the_cycle(board, chip, pin):
    """The chip wakes at each cycle around the mark, and the model must fall on the same side."""
    seen, ask = set(), board.link.ask

    def ask_with_an_edge(lead):
        def asking(operation, argument=0):
            if operation == Operation.MARK:
                board.port.play(chip, Wave.hold(lead) + Wave.hold(0, **{pin: 1}))
            return ask(operation, argument)

        return asking

    def capture_with_an_edge(lead):
        board.port.play(chip, Wave.hold(0, **{pin: 0}))
        board.select(chip, Mode.STAND_IN)
        board.link.ask = ask_with_an_edge(lead)
        return board.capture()

    # A request takes 237 us to arrive. Halving finds the edge that the core only just shows.
    early, late = 200 * US, 240 * US
    while late - early > STEP // 2:
        middle = (early + late) // 2
        asleep = capture_with_an_edge(middle).registers["shutdown_o"]
        early, late = (early, middle) if asleep else (middle, late)
    for n in range(-6, 7):
        recorded = capture_with_an_edge(early + n * STEP)
        assert check(recorded).core.difference is None
        seen.add(recorded.registers["shutdown_o"])
    assert seen == {0, 1}


@pytest.mark.parametrize("chip", adapter_names())
def test_the_core_equals_the_model_in_the_midst_of_noise(board, chip):
    """Levels from a fraction of a cycle up. An unsampled pin's last until they are recorded."""
    rng, ports = random.Random(chip), list(find_chip(chip).pins.values())
    shortest = 5 * NS if Slot(chip).samples_its_pins else 3 * STEP
    levels = dict.fromkeys(ports, 0)
    board.select(chip, Mode.STAND_IN)
    for _ in range(4):
        wave = Wave()
        while wave.duration < 2 * MS:
            levels[rng.choice(ports)] ^= 1
            wave += Wave.hold(round(shortest * (600 * US / shortest) ** rng.random()), **levels)
        board.port.play(chip, wave)
        recorded = board.capture()
        assert check(recorded).core.difference is None
    assert len(recorded.samples) > 30


def test_an_unsampled_pin_that_moves_as_the_core_is_read_cannot_be_told(board):
    recorded = stand_in(board, "stp16cpc26", Wave.hold(US, sdi_i=1) + Wave.hold(US, sclk_i=1))
    assert (recorded.registers["shift_o"], check(recorded).core.difference) == (1, None)
    late = recorded.samples[-1]._replace(cycle=recorded.last_cycle - 1)
    result = check(replace(recorded, samples=[*recorded.samples[:-1], late]))
    assert (result.core, logged(result.doubts)[-1]) == (None, "core_state")


def test_pulses_that_the_recorder_may_have_lost_are_no_fault_of_the_core(board):
    """The encoder's clock has levels of 20 ns, and the core takes them all."""
    wave = Wave.hold(MS, oe_ni=1) + find_chip("stp16cpc26")().host().write(0xA5C3)
    recorded = stand_in(board, "stp16cpc26", wave)
    result = check(recorded)
    assert recorded.registers["latch_o"] == 0xA5C3
    assert (result.core, result.clean, "core_state" in logged(result.doubts)) == (
        None,
        True,
        True,
    )


def test_ctrl_c_ends_the_recording_and_the_report_follows(on_board, port, monkeypatch):
    sleep, handler = port.sleep, signal.getsignal(signal.SIGINT)
    monkeypatch.setattr(port, "sleep", lambda s: (sleep(s), os.kill(os.getpid(), signal.SIGINT)))
    status, printed = on_board("capture", "sth4156", "--seconds", "1000")
    assert (status, "12.7 mA on all 6" in printed) == (0, True)
    assert signal.getsignal(signal.SIGINT) is handler


def test_a_lost_reply_changes_no_capture(board, monkeypatch):
    board.select("sth4156", Mode.STAND_IN)
    board.port.play("sth4156", Wave.hold(MS, en_set_i=1) + pulses(5))
    whole = board.capture(0.003)
    read, lose = board.port.read, iter([True, False] * 20)
    monkeypatch.setattr(board.port, "read", lambda count: read(count) * (not next(lose)))
    again = board.capture()
    assert (again.samples, again.registers) == (whole.samples, whole.registers)
    assert board.link.retries > 3


def test_a_bitstream_with_no_recorder_does_all_else(on_board, port, monkeypatch):
    """The released one refuses every operation above INJECT, as this one does from 9 on."""
    ask = Link.ask

    def released(link, operation, argument=0):
        return ask(link, operation if operation <= Operation.INJECT else 9, argument)

    monkeypatch.setattr(Link, "ask", released)
    assert on_board("inject", "sth4156", "temp_c=200")[0] == 0
    assert on_board("set", "ap3156", "12.6")[0] == 0
    status, printed = on_board("capture", "sth4156")
    assert (status, printed.count("\n")) == (2, 1)
    assert "from before ledbench could capture; load this one's (make flash)" in printed
    board = Board(port)
    assert board.mode == Mode.HOST
    with pytest.raises(BoardError, match="before ledbench could capture"):
        board.capture()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--out same --html same", "name the same file"),
        ("--out .", "it is a folder"),
        ("--html taken/page.html", "taken"),
        ("--set r_ext=1k", "r_ext"),
    ],
)
def test_bad_input_is_refused_before_the_board_is_touched(
    on_board, port, tmp_path, monkeypatch, arguments, cause
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taken").touch()
    status, printed = on_board("capture", "sth4156", *arguments.split())
    assert (status, printed.count("\n"), cause in printed) == (2, 1, True), printed
    assert Board(port).mode == Mode.IDLE
