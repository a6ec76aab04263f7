"""Runs the bench. It fails until the controller's pause is mended: --pause-us 550."""

import argparse
import os
import sys
from pathlib import Path

from cocotb_tools.runner import get_results, get_runner

from ledbench.errors import ToolError
from ledbench.verilator_choice import find_verilator

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--sim", choices=("verilator", "icarus"), default="verilator")
parser.add_argument("--pause-us", type=int, default=300)
args = parser.parse_args()

if args.sim == "verilator":
    # The one that ledbench uses goes first: another on PATH may be too old for cocotb.
    try:
        os.environ["PATH"] = f"{find_verilator().program.parent}{os.pathsep}{os.environ['PATH']}"
    except ToolError as error:
        sys.exit(str(error))

runner = get_runner(args.sim)
runner.build(
    sources=[Path(__file__).with_name("backlight.sv")],
    hdl_toplevel="backlight",
    parameters={"PAUSE_US": args.pause_us},
    timescale=("1ns", "1ns"),
    build_dir=Path("build", "virtual_chip", args.sim),
    always=True,
)
tests, failed = get_results(runner.test(test_module="backlight_bench", hdl_toplevel="backlight"))
sys.exit(1 if failed or not tests else 0)
