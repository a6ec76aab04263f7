"""`ledbench makefile`: the path for `include $(shell ledbench makefile)`."""

import argparse
from importlib.resources import files


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "In place of cocotb's Makefile.sim, write: include $(shell ledbench makefile)"


def run(args: argparse.Namespace) -> int:
    print(files("ledbench") / "cocotb.mk")
    return 0
