"""A bad line or the wrong bitstream gets a retry or a clear error, and never a hang."""

import os
import select
import threading
from binascii import crc_hqx
from contextlib import contextmanager

import pytest

from ledbench.board import Board, BoardError, Mode, connect
from ledbench.board.link import ATTEMPTS, REPLY_BYTES, Operation
from ledbench.board.simulated_port import simulate
from ledmodels.sth4156.adapter import Sth4156Adapter

REQUEST_BYTES = 11
CHIPS = ["stp16cpc26", "sth4156"]


def flip(index):
    return lambda data: data[:index] + bytes([data[index] ^ 0x10]) + data[index + 1 :]


DAMAGE = {
    "first byte": flip(0),
    "number": flip(1),
    "middle": flip(4),
    "checksum": lambda data: flip(len(data) - 1)(data),
    "lost byte": lambda data: data[:3] + data[4:],
    "stray start": lambda data: data[:1] + data,
    "all lost": lambda data: b"",
}


def damage_next(monkeypatch, port, direction, damage):
    """Only the next request, or the next reply."""
    real = getattr(port, direction)

    def once(argument):
        monkeypatch.setattr(port, direction, real)
        return real(damage(argument)) if direction == "write" else damage(real(argument))

    monkeypatch.setattr(port, direction, once)


@pytest.fixture
def port():
    with simulate(CHIPS) as port:
        yield port


@pytest.fixture
def quick(monkeypatch):
    monkeypatch.setattr("ledbench.board.serial_port.TIMEOUT_S", 0.02)


@contextmanager
def terminal(answer):
    """A serial port with `answer(request)` at its far end."""
    near, far = os.openpty()
    done = threading.Event()

    def serve():
        while not done.is_set():
            if select.select([near], [], [], 0.02)[0]:
                os.write(near, answer(os.read(near, REQUEST_BYTES)))

    server = threading.Thread(target=serve)
    server.start()
    try:
        yield os.ttyname(far)
    finally:
        done.set()
        server.join()
        os.close(near)
        os.close(far)


@pytest.mark.parametrize("direction", ["write", "read"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_frame_is_retried_and_its_command_runs_once(port, monkeypatch, direction, damage):
    board = Board(port)
    board.select("stp16cpc26", Mode.HOST)
    port.trace = []
    damage_next(monkeypatch, port, direction, DAMAGE[damage])
    board.send(data=0x8001, duty=255)
    assert board.link.retries == 1
    assert board.read().registers["out_o"] == 0x8001
    latch_pulses = [c for c in port.trace if c.signal == "header_o" and c.value & 0b0100]
    assert len(latch_pulses) == 1


def test_no_damaged_request_for_host_mode_drives_a_pin(port):
    request = bytes([0xA5, 1, Operation.SELECT, Mode.HOST << 4, 0, 0, 0, 0, 0])
    request += crc_hqx(request, 0xFFFF).to_bytes(2, "big")
    port.trace = []
    for damage in (*map(flip, range(REQUEST_BYTES)), DAMAGE["lost byte"]):
        port.write(damage(request))
        assert port.read(REPLY_BYTES) == b""
    assert port.trace == []
    port.write(request)
    assert len(port.read(REPLY_BYTES)) == REPLY_BYTES
    assert port.outputs["header_enable_o"] == 0b1111


@pytest.mark.parametrize("percent", [-2, 2])
def test_the_uart_bears_a_rate_that_is_off(port, monkeypatch, percent):
    monkeypatch.setattr("ledbench.board.simulated_port.BIT", 10**14 // 460_800 // (100 + percent))
    assert Board(port).link.retries == 0


def test_numbers_wrap_without_losing_a_request(port):
    board = Board(port)
    board.link._number = 252
    for mode in (Mode.STAND_IN, Mode.SELF_TEST, Mode.IDLE) * 2:
        assert board.link.ask(Operation.SELECT, mode << 4).mode == mode


def test_the_client_works_through_pyserial(port, monkeypatch):
    monkeypatch.setattr("ledbench.board.serial_port.TIMEOUT_S", 20)

    def relay(request):
        port.write(request)
        return port.read(REPLY_BYTES)

    with terminal(relay) as name, connect(name) as board:
        board.select("sth4156", Mode.HOST)
        board.set_current(12.7)
        assert board.read().currents_ua == [12_700] * 6
        with pytest.raises(BoardError, match="another program is using it"), connect(name):
            pass


@pytest.mark.parametrize(
    ("answer", "cause"),
    [(b"", "no answer in 4 tries"), (b"login: " * 20, "another bitstream")],
)
def test_a_silent_port_and_another_design(cli, quick, answer, cause):
    requests = []
    with terminal(lambda request: requests.append(request) or answer) as name:
        status, printed = cli("board", "--port", name, "selftest")
    assert (status, printed.count("\n"), cause in printed) == (2, 1, True), printed
    assert len(set(requests)) == 1
    assert len(requests) <= ATTEMPTS


def test_an_echo_and_a_missing_port(cli, quick, tmp_path):
    assert "echoes what it is sent" in cli("board", "--port", "loop://", "info")[1]
    absent = tmp_path / "absent"
    expected = (2, f"ledbench: {absent}: No such file or directory\n")
    assert cli("board", "--port", absent, "info") == expected


def test_a_bitstream_without_the_chip(port):
    with pytest.raises(BoardError, match=r"has stp16cpc26, sth4156; .* make flash CHIP=ap3156"):
        Board(port).select("ap3156", Mode.HOST)


def test_a_bitstream_with_another_layout(port, monkeypatch):
    monkeypatch.setattr(Sth4156Adapter, "fields", {"address": 3, "off": 1, "data": 5})
    with pytest.raises(BoardError, match="another version of ledbench"):
        Board(port)


def test_a_host_controller_that_stays_busy(port, monkeypatch):
    board = Board(port)
    ask = board.link.ask
    monkeypatch.setattr(board.link, "ask", lambda *request: ask(*request)._replace(ready=False))
    monkeypatch.setattr("ledbench.board.client.BUSY_LIMIT_S", 0.005)
    with pytest.raises(BoardError, match="stays busy"):
        board.select("sth4156", Mode.HOST)
