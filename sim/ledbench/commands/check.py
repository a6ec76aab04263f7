"""`ledbench check CHIP FILE`. What a plain check does not need is imported only when asked for."""

import argparse
import re
import sys
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import TextIO

from ledbench.check import ignore, source
from ledbench.check.json_report import write_json
from ledbench.check.replay import replay
from ledbench.check.result import Result
from ledbench.check.settings import configure
from ledbench.check.text import write_text
from ledbench.check.wiring import connect
from ledbench.files import refuse_same_file, save_text
from ledbench.progress import Progress
from ledbench.tuning import keep_freed_memory
from ledmodels import InputError, S, chip_names, find_chip
from ledmodels.captures.signatures import files_of
from ledmodels.quantity import parse_quantity


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Exit 0: no rule is broken. 1: one is, or with --strict there is advice. "
        "2: the input is unusable."
    )
    add = parser.add_argument
    add("chip", metavar="CHIP", help=", ".join(chip_names()))
    source.add_arguments(parser)
    for flag, metavar, summary in (
        ("--pin", "PIN=CHANNEL", "the channel that carries a pin; PIN=!CHANNEL inverts it"),
        ("--tie", "PIN=0|1", "hold a pin that was not captured"),
        ("--set", "NAME=VALUE", "a board value or timeout, such as chain=2 or t_off=300us"),
    ):
        add(flag, action="append", default=[], metavar=metavar, help=summary)
    add("--engine", choices=("model", "rtl"), default="model", help="rtl also runs the real core")

    add = parser.add_argument_group("what to judge").add_argument
    add("--from", dest="start", metavar="TIME", help="report from this time of the file on")
    add("--until", metavar="TIME", help="stop at this time of the file, such as 20ms")
    summary = "leave out the findings of a rule, which a report names in [brackets]"
    add("--ignore", action="append", default=[], metavar="RULE", help=summary)
    add("--strict", action="store_true", help="exit 1 on advice too")

    add = parser.add_argument_group("reports").add_argument
    add("--json", action="store_true", help="print JSON in place of the timeline")
    add("--full", action="store_true", help="print every line of a long timeline")
    add("--html", type=Path, metavar="OUT", help="write a page with a zoomable time axis")
    add("--vcd", type=Path, metavar="OUT", help="write the decoded signals for a waveform viewer")


def parse(parser: argparse.ArgumentParser, argv: Sequence[str]) -> argparse.Namespace:
    """Times before a trigger are negative, and argparse would take `-2ms` for a flag."""
    words: list[str] = []
    for word in argv:
        if words and words[-1] in ("--from", "--until") and re.match(r"-[0-9.]", word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return parser.parse_args(words)


def run(args: argparse.Namespace) -> int:
    chip = configure(find_chip(args.chip), args.set)
    args.start, args.until = _time("--from", args.start), _time("--until", args.until)
    if None not in (args.start, args.until) and args.start >= args.until:
        raise InputError("--from must be earlier than --until")
    ignored = ignore.chosen_rules(chip, args.ignore)
    keep_freed_memory()
    with Progress() as progress:
        progress.stage("opening")
        capture = source.open_source(args, chip)
        _protect(args.file, {"--html": args.html, "--vcd": args.vcd})
        capture.progress = progress.stage("finding the pins")
        wiring = connect(chip, capture, args.pin, args.tie)
        result = replay(chip, capture, wiring, args.start, args.until, progress)
        result.strict = args.strict
        ignore.drop(result, ignored)
        if args.engine == "rtl":
            from ledbench.check.rtl import run_core

            result.core = run_core(result, progress.stage("running the core"))
        progress.stage("writing")
        _report(result, args, progress)
    return 0 if result.clean else 1


def _report(result: Result, args: argparse.Namespace, progress: Progress) -> None:
    if args.html:
        from ledbench.check.page import write_page

        save_text(args.html, partial(write_page, result))
    if args.vcd:
        from ledbench.check.waveform import write_vcd

        save_text(args.vcd, partial(write_vcd, result))
    # A pipe may lead to the same terminal.
    if not _is_file(sys.stdout):
        progress.close()
    if args.json:
        write_json(result, sys.stdout)
    else:
        write_text(result, sys.stdout, fold=not args.full)


def _is_file(stream: TextIO) -> bool:
    return stream.seekable() and not stream.isatty()


def _time(flag: str, text: str | None) -> int | None:
    if text is None:
        return None
    try:
        return round(S * Fraction(str(parse_quantity(text, "s"))))
    except InputError as error:
        raise InputError(f"{flag}: {error}") from None


def _protect(capture: Path, outputs: Mapping[str, Path | None]) -> None:
    captured = [capture, *(files_of(capture) if capture.is_dir() else [])]
    for path in outputs.values():
        if path and path.exists() and any(map(path.samefile, captured)):
            raise InputError(f"a report would overwrite the capture, {path}; choose another name")
    refuse_same_file(outputs)
