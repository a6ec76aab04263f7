"""`ledbench rtl CHIP`: one path a line, for any tool's file list."""

import argparse

from ledbench.design import sources_of
from ledmodels import chip_names, find_chip


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("chip", metavar="CHIP", help=", ".join(chip_names()))
    parser.add_argument("--host", action="store_true", help="the host controller, not the core")


def run(args: argparse.Namespace) -> int:
    name = find_chip(args.chip).name
    print(*sources_of(f"{name}_host" if args.host else name), sep="\n")
    return 0
