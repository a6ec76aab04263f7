"""Arguments that several sub-commands take."""

import argparse
import os

from ledmodels import chip_names, find_chip


def positive(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text) > 0):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def add_chip(parser: argparse.ArgumentParser) -> None:
    names = ", ".join(chip_names())
    parser.add_argument("chip", nargs="?", metavar="CHIP", help=f"{names} (default: all)")


def chosen_chips(args: argparse.Namespace) -> list[str]:
    return [find_chip(args.chip).name] if args.chip else chip_names()


def add_jobs(parser: argparse.ArgumentParser) -> None:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    parser.add_argument(
        "--jobs", type=positive, default=cores or 1, help="processes at once (default: one a core)"
    )
