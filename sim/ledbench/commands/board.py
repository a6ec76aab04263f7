"""`ledbench board`: the Python API of `ledbench.board`, one action a call."""

import argparse
import re
import sys
import warnings
from collections.abc import Callable, Iterable
from math import inf

from ledbench.board import Board, Mode, connect, selftest
from ledbench.board.simulated_port import SimulatedPort
from ledbench.check.settings import assignments, configure
from ledbench.check.wording import currents
from ledbench.fpga.slot import Slot
from ledbench.options import positive
from ledbench.table import format_table
from ledmodels import MS, InputError, OverloadWarning, S, Wave, find_chip
from ledmodels.adapter import find_adapter
from ledmodels.quantity import parse_quantity

Action = Callable[[Board, argparse.Namespace], int | None]

# Long enough for every protection to act on a fault; the slowest takes 70 ms.
FAULT_S = 0.08
_CHANNELS = re.compile(r"([0-9]{1,3})(?:-([0-9]{1,3}))?")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    port_help = "a serial port such as /dev/ttyUSB1, or sim for the simulated design"
    parser.add_argument("--port", help=port_help)
    actions = parser.add_subparsers(required=True, metavar="ACTION")

    def add(name: str, action: Action, values: str = "", chip: bool = True) -> None:
        sub = actions.add_parser(name, help=action.__doc__, description=action.__doc__)
        sub.set_defaults(action=action)
        sub.add_argument("--port", default=argparse.SUPPRESS, help=port_help)
        if chip:
            sub.add_argument("chip", metavar="CHIP")
            sub.add_argument(
                "--set", action="append", default=[], metavar="NAME=VALUE", help="as in check"
            )
        if values:
            sub.add_argument(
                "values", nargs="+" if name in ("set", "send") else "*", metavar=values
            )

    add("info", _info, chip=False)
    add("selftest", _selftest, "CHIP", chip=False)
    add("set", _set, "[CHANNELS=]MA")
    add("send", _send, "FIELD=VALUE")
    add("off", _off)
    add("watch", _watch)
    add("inject", _inject, "INPUT=VALUE")
    add("release", _release, chip=False)
    actions.choices["watch"].add_argument("--seconds", type=positive, help="default: until Ctrl-C")


def run(args: argparse.Namespace) -> int:
    if not args.port:
        raise InputError("give --port: a serial port such as /dev/ttyUSB1, or sim")
    if "chip" in args:
        args.chip = configure(find_chip(args.chip), args.set)
    with connect(args.port) as board:
        return args.action(board, args) or 0


def _info(board: Board, _: argparse.Namespace) -> None:
    """list the bitstream's chips, and show the present mode and state"""
    print(f"chips: {', '.join(board.chips)}")
    if board.mode == Mode.IDLE:
        print("idle: the header pins are undriven")
    else:
        _show(board)


def _selftest(board: Board, args: argparse.Namespace) -> int:
    """loop each host controller to its core, and compare with the model"""
    rows = []
    for chip in [find_chip(name).name for name in args.values] or board.chips:
        steps = selftest(board, chip)
        failed = [step for step in steps if step.differences]
        for step in failed:
            print(f"{chip}, {step.what}: {'; '.join(step.differences)}")
        rows.append([chip, len(steps), f"FAIL ({len(failed)})" if failed else "pass"])
    print(format_table(["chip", "steps", "result"], rows))
    return 0 if all(verdict == "pass" for *_, verdict in rows) else 1


def _set(board: Board, args: argparse.Namespace) -> None:
    """host mode: reset a real chip, then set its currents in the order given"""
    settings = [_current(text) for text in args.values]
    # A dry run, so that a current that the chip lacks leaves the LEDs as they are.
    adapter = find_adapter(args.chip.name)(args.chip)
    with warnings.catch_warnings(record=True, action="always", category=OverloadWarning) as caught:
        for setting in settings:
            adapter.set_current(*setting)
    for warning in caught:
        print(f"warning: {warning.message}", file=sys.stderr)
    board.select(args.chip, Mode.HOST)
    with warnings.catch_warnings(action="ignore", category=OverloadWarning):
        for setting in settings:
            board.set_current(*setting)
    _show(board)


def _send(board: Board, args: argparse.Namespace) -> None:
    """host mode: send one command, in the host controller's own fields"""
    fields = _numbers("send", args.values)
    Slot(args.chip.name).command.pack(fields)
    board.select(args.chip, Mode.HOST, restart=False)
    board.send(**fields)
    _show(board)


def _off(board: Board, args: argparse.Namespace) -> None:
    """host mode: turn a real chip off, and keep driving its pins"""
    board.select(args.chip, Mode.HOST)
    board.off()
    _show(board)


def _watch(board: Board, args: argparse.Namespace) -> None:
    """stand-in mode: print each change in the core's registers and currents"""
    board.select(args.chip, Mode.STAND_IN, restart=bool(args.set))
    simulated = _simulate_host(board, tour=True)
    last: dict[str, int] = {}
    for t, state in board.watch(args.seconds or simulated or inf):
        changed = {
            port: value for port, value in state.registers.items() if last.get(port) != value
        }
        line = f"{t:9.4f} s  {currents(board.chip, state.currents_ua)}  {_fields(changed)}"
        print(line.rstrip(), flush=True)
        last = state.registers


def _inject(board: Board, args: argparse.Namespace) -> None:
    """stand-in mode: set comparator inputs or temp_c; those not named become healthy"""
    levels = _numbers("inject", args.values)
    inputs = {f"{name.removesuffix('_i')}_i": level for name, level in levels.items()}
    Slot(args.chip.name).faults.pack(inputs, "input")
    board.select(args.chip, Mode.STAND_IN, restart=False)
    board.port.sleep(_simulate_host(board, tour=False))
    board.inject(**inputs)
    board.port.sleep(FAULT_S)
    _show(board)


def _release(board: Board, _: argparse.Namespace) -> None:
    """stop driving the header pins"""
    board.release()
    print("idle: the header pins are undriven")


def _simulate_host(board: Board, tour: bool) -> float:
    """Nothing is wired to a simulated header, so play the self-test's currents, or its first.

    Returns the seconds that this takes: none on a real board.
    """
    if not isinstance(board.port, SimulatedPort):
        return 0
    print("a simulated microcontroller drives the header pins")
    adapter, idle = find_adapter(board.chip.name)(board.chip), board.chip.idle()
    wave = Wave.hold(MS, **{port: idle[port] for port in board.chip.pins.values()})
    for setting in adapter.tour if tour else adapter.tour[:1]:
        wave += adapter.set_current(*setting) + adapter.rest(3 * MS)
    board.port.play(board.chip.name, wave + adapter.rest(round(2 * FAULT_S * S)))
    return wave.duration / S


def _current(text: str) -> tuple[float, list[int] | None]:
    """`12.7`, `500uA` or `1-4,6=12.7mA`."""
    where, given, value = text.rpartition("=")
    ma = parse_quantity(value, "A") * (1000 if re.search("[^-+0-9.e ]", value) else 1)
    channels: list[int] = []
    for part in where.split(",") if given else ():
        span = _CHANNELS.fullmatch(part.strip())
        if not span or int(span[1]) > int(span[2] or span[1]):
            raise InputError(f"cannot read the channels {where!r}: write them as 1-4 or 1,3,5")
        channels += range(int(span[1]), int(span[2] or span[1]) + 1)
    return ma, channels or None


def _numbers(action: str, texts: Iterable[str]) -> dict[str, int]:
    numbers = {}
    for name, text in assignments(action, texts).items():
        try:
            numbers[name] = int(text, 0)
        except ValueError:
            raise InputError(f"{name} takes a number like 5, 0x1f or 0b101, not {text!r}") from None
    return numbers


def _show(board: Board) -> None:
    state = board.read()
    note = ", as its twin in the FPGA follows it" if board.mode == Mode.HOST else ""
    print(f"{board.chip.title} in {board.mode} mode{note}")
    print(f"currents:  {currents(board.chip, state.currents_ua)}")
    print(f"registers: {_fields(state.registers)}")
    print(f"pins:      {_fields(state.pins)}")


def _fields(values: dict[str, int]) -> str:
    return " ".join(
        f"{name.removesuffix('_o')}={value}" for name, value in values.items() if name != "led_ua_o"
    )
