"""The module that cocotb loads: one cocotb test for each test of the job."""

import os
import time
from pathlib import Path
from random import Random

import cocotb
from cocotb.handle import HierarchyObject
from pyuvm import ConfigDB, uvm_root

from cocotbext.led import WaveDriver
from cocotbext.led.binding import bind
from cocotbext.led.simtime import now, wait_until
from ledmodels import NS
from ledmodels.trace import RESET
from ledtb.bench import find_bench
from ledtb.context import CONTEXT_KEY, Context
from ledtb.job import JOB_VARIABLE, OUTCOMES_FILE, Job, Outcome
from ledtb.uvm_test import LedTest

JOB = Job.loads(os.environ[JOB_VARIABLE])


async def enter_reset(context: Context) -> int:
    """Returns the test's origin. The clock has the same phase at every origin, so a test runs
    the same alone as after others."""
    idle, clock = context.driven(), context.clock
    pins = WaveDriver(bind(context.dut, list(idle)))
    # Verilator can miss an asynchronous reset that starts low.
    pins.set(**idle)
    await wait_until(now() + NS)
    pins.set(**{RESET: 0})
    origin = (now() // clock.repeat + 1) * clock.repeat
    await wait_until(origin)
    return origin


@cocotb.test()
@cocotb.parametrize(name=[cocotb.Param(test, test) for test in JOB.tests])
async def bench(dut: HierarchyObject, name: str) -> None:
    chip_bench = find_bench(JOB.chip)
    config = chip_bench.configs[JOB.config]
    outcome, started = Outcome(name), time.monotonic()
    try:
        context = Context(
            dut,
            chip_bench,
            config,
            chip_bench.chip(JOB.config),
            config.clock,
            Random(f"{JOB.seed} {JOB.config} {name}"),
            chip_bench.tests[name],
            outcome,
            trace_file=Path(f"{name}.trace") if JOB.record else None,
        )
        context.origin = await enter_reset(context)
        ConfigDB().clear()
        ConfigDB().set(None, "*", CONTEXT_KEY, context)
        await uvm_root().run_test(LedTest, keep_set={ConfigDB})
    finally:
        outcome.seconds = time.monotonic() - started
        outcome.append_to(Path(OUTCOMES_FILE))
    assert outcome.failure is None, outcome.failure
