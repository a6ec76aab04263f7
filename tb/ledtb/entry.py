"""The module that cocotb loads: one cocotb test for each test of the job."""

import gc
import os
import time
from functools import cache
from pathlib import Path
from random import Random

import cocotb
from cocotb.handle import HierarchyObject
from pyuvm import uvm_report_object, uvm_root

from cocotbext.led import WaveDriver
from cocotbext.led.binding import bind
from cocotbext.led.simtime import now, wait_until
from ledmodels import NS
from ledmodels.trace import RESET
from ledtb import debug_hints
from ledtb.complaints import Complaint, describe, logged_errors, lost_awaits
from ledtb.env import keys
from ledtb.env.scoreboard import EXPECTED
from ledtb.failure_scene import scene_of
from ledtb.idle_settings import IdleSettings
from ledtb.job import JOB_VARIABLE, OUTCOMES_FILE, Job, Outcome
from ledtb.own_tests import bench_with
from ledtb.presets import Presets
from ledtb.scene import SCENE_SUFFIX
from ledtb.uvm_test import COMPARED_NOTHING, SEQUENCE, LedTest

JOB = Job.loads(os.environ[JOB_VARIABLE])
BENCH = bench_with(JOB.chip, JOB.own_tests)
TESTS = BENCH.found
PRESETS = Presets()
# What the imports made is there to stay, and one search of it for garbage outlasts a short test.
gc.freeze()


@cache
def point_to_debug(dut: HierarchyObject) -> None:
    on_verilator = cocotb.SIM_NAME == "Verilator"
    if on_verilator:
        debug_hints.explain_hidden_signals(dut)
    # Under Icarus the clock fires anyway, and a chip's own tests may rely on that.
    if on_verilator or JOB.own_tests:
        debug_hints.refuse_clock_triggers(dut)


async def enter_reset() -> int:
    """Returns the test's origin. The clock has the same phase at every origin, so a test runs
    the same alone as after others."""
    idle, clock = keys.DRIVEN.get(), keys.CONFIG.get().clock
    pins = WaveDriver(bind(keys.DUT.get(), list(idle)))
    # Verilator can miss an asynchronous reset that starts low.
    pins.set(**idle)
    await wait_until(now() + NS)
    pins.set(**{RESET: 0})
    origin = (now() // clock.repeat + 1) * clock.repeat
    await wait_until(origin)
    return origin


def set_up(dut: HierarchyObject, name: str) -> None:
    if not JOB.debug:
        point_to_debug(dut)
    uvm_root.clear_singletons()
    uvm_report_object.set_default_logging_level(JOB.verbosity)
    BENCH.configure(BENCH.configs[JOB.config])
    keys.DUT.set(dut)
    keys.RNG.set(Random(f"{JOB.seed} {JOB.config} {name}"))
    keys.TRACE_FILE.set(Path(f"{name}.trace") if JOB.record else None)
    EXPECTED.set([] if JOB.waves else None)
    SEQUENCE.set(TESTS[name].sequence)


async def run(name: str, outcome: Outcome, complaints: list[Complaint]) -> None:
    idle = IdleSettings()
    own_files = [module.__file__ for module in BENCH.own]
    with logged_errors() as errors, lost_awaits(own_files) as lost, idle.watching():
        PRESETS.restore()
        keys.ORIGIN.set(await enter_reset())
        try:
            await uvm_root().run_test(TESTS[name].uvm_test, keep_singletons=True)
        except Exception as error:
            phase = uvm_root().running_phase
            where = f"in {phase.__name__.removeprefix('uvm_')}: " if phase else ""
            outcome.failure = "\n  ".join([f"{where}{describe(error)}", *idle.complaints()])
            return
    test = uvm_root().uvm_test_top
    assert isinstance(test, LedTest)
    scoreboard = test.env.scoreboard
    outcome.simulated = now() - keys.ORIGIN.get()
    outcome.comparisons = scoreboard.comparator.comparisons
    outcome.bounds = scoreboard.bounds
    outcome.bins = test.env.coverage.hits
    complaints += sorted(errors + lost)
    verdict = test.failure()
    if complaints and verdict in (None, COMPARED_NOTHING):
        verdict = complaints[0].text
    # These often explain the verdict.
    causes = [*idle.complaints(), *(each.text for each in lost[:1] if each.text != verdict)]
    outcome.failure = "\n  ".join(filter(None, [*causes, verdict])) or None


async def bench(dut: HierarchyObject, name: str) -> None:
    outcome, started = Outcome(name), time.monotonic()
    complaints: list[Complaint] = []
    try:
        set_up(dut, name)
        await run(name, outcome, complaints)
    finally:
        outcome.seconds = time.monotonic() - started
        outcome.append_to(Path(OUTCOMES_FILE))
        if test := uvm_root().uvm_test_top:
            # A later test's component may get the same logger, and would print each line twice.
            test.remove_streaming_handler_hier()
        if JOB.waves and outcome.failure and (scene := scene_of(test, complaints)):
            scene.write(Path(f"{name}{SCENE_SUFFIX}"))
    assert outcome.failure is None, outcome.failure


def as_cocotb_test(name: str) -> object:
    """Not `cocotb.parametrize`, which in cocotb 2.0 puts a number in place of a long name."""

    @cocotb.test(name=f"bench/name={name}")
    async def test(dut: HierarchyObject) -> None:
        await bench(dut, name)

    return test


globals().update({f"test_{name}": as_cocotb_test(name) for name in JOB.tests})
