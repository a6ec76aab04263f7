"""`ledbench board`: the Python API of `ledbench.board`, one action a call."""

import argparse
import re
import signal
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from math import inf
from pathlib import Path
from tempfile import TemporaryFile
from threading import Event

from ledbench.board import Board, BoardCapture, Mode, connect, selftest
from ledbench.board.microcontroller import simulate_host
from ledbench.check.json_report import write_json
from ledbench.check.page import write_page
from ledbench.check.settings import assignments, configure
from ledbench.check.text import write_text
from ledbench.check.wording import currents
from ledbench.files import refuse_same_file, save_text
from ledbench.fpga.slot import Slot
from ledbench.options import positive
from ledbench.table import format_table
from ledmodels import InputError, OverloadWarning, find_chip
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
    add("capture", _capture)
    add("inject", _inject, "INPUT=VALUE")
    add("release", _release, chip=False)
    actions.choices["watch"].add_argument("--seconds", type=positive, help="default: until Ctrl-C")
    _add_capture_arguments(actions.choices["capture"])


def _add_capture_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "A board that is this chip's host, or in self-test, stays so, and gives what it has sent. "
        "Any other becomes a stand-in, with its core reset. The exit status is as for check."
    )
    add = parser.add_argument
    summary = "how long to go on recording (default for a new stand-in: until Ctrl-C; else 0)"
    add("--seconds", type=_seconds, metavar="N", help=summary)
    summary = "keep an idle board or a stand-in as it is, with all that it has recorded"
    add("--keep", action="store_true", help=summary)
    add("--out", type=Path, metavar="FILE.vcd", help="write the pins, for check or a viewer")
    add("--html", type=Path, metavar="FILE", help="write a page with a zoomable time axis")
    add("--json", action="store_true", help="print JSON in place of the timeline")
    add("--full", action="store_true", help="print every line of a long timeline")
    add("--strict", action="store_true", help="exit 1 on advice too")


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
    simulated = simulate_host(board, tour=True)
    last: dict[str, int] = {}
    for t, state in board.watch(args.seconds or simulated or inf):
        changed = {
            port: value for port, value in state.registers.items() if last.get(port) != value
        }
        line = f"{t:9.4f} s  {currents(board.chip, state.currents_ua)}  {_fields(changed)}"
        print(line.rstrip(), flush=True)
        last = state.registers


def _capture(board: Board, args: argparse.Namespace) -> int:
    """record every edge on the header, and check it as check does"""
    _require_writable({"--out": args.out, "--html": args.html})
    selected = board.mode != Mode.IDLE and board.chip.name == args.chip.name
    if selected and (args.keep or board.mode != Mode.STAND_IN):
        board.select(args.chip, board.mode, restart=False)
        usual = 0.0
    elif args.keep and board.mode != Mode.IDLE:
        raise InputError(f"--keep: the board has {board.chip.name} in {board.mode} mode")
    elif args.keep:
        usual = 0.0
    else:
        # A bitstream that cannot capture is left in its mode.
        board.require_recorder()
        board.select(args.chip, Mode.STAND_IN)
        usual = simulate_host(board, tour=False, out=sys.stderr) or inf
    seconds = usual if args.seconds is None else args.seconds
    if seconds == inf:
        print("recording until Ctrl-C, or until the buffer is full", file=sys.stderr, flush=True)
    with _interrupt() as interrupted:
        recorded = board.capture(seconds, interrupted.is_set)
    if recorded.full:
        print("warning: the board's buffer filled, so the capture ends there", file=sys.stderr)
    capture = BoardCapture(replace(recorded, chip=args.chip), board.port.name)
    if args.out:
        save_text(args.out, capture.write_vcd)
    result = capture.check()
    result.strict = args.strict
    if args.html:
        save_text(args.html, partial(write_page, result))
    if args.json:
        write_json(result, sys.stdout)
    else:
        write_text(result, sys.stdout, fold=not args.full)
    return 0 if result.clean else 1


def _require_writable(outputs: dict[str, Path | None]) -> None:
    """Before recording: the traffic may not come again."""
    refuse_same_file(outputs)
    for path in filter(None, outputs.values()):
        if path.exists() and not path.is_file():
            raise InputError(f"cannot write {path}: it is a folder, a pipe or a device")
        folder = path.resolve().parent
        folder.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=folder).close()


@contextmanager
def _interrupt() -> Iterator[Event]:
    """The first Ctrl-C only sets this, so that no frame is cut short. A second acts as ever."""
    pressed = Event()

    def note(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, before)

    before = signal.signal(signal.SIGINT, note)
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, before)


def _inject(board: Board, args: argparse.Namespace) -> None:
    """stand-in mode: set comparator inputs or temp_c; those not named become healthy"""
    levels = _numbers("inject", args.values)
    inputs = {f"{name.removesuffix('_i')}_i": level for name, level in levels.items()}
    Slot(args.chip.name).faults.pack(inputs, "input")
    board.select(args.chip, Mode.STAND_IN, restart=False)
    board.port.sleep(simulate_host(board, tour=False))
    board.inject(**inputs)
    board.port.sleep(FAULT_S)
    _show(board)


def _release(board: Board, _: argparse.Namespace) -> None:
    """stop driving the header pins"""
    board.release()
    print("idle: the header pins are undriven")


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


def _seconds(text: str) -> float:
    if not re.fullmatch(r"[0-9]{1,9}(\.[0-9]*)?|\.[0-9]+", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds, such as 5 or 0.2")
    return float(text)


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
