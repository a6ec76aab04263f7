"""The module that cocotb loads: one testpoint, in the environment of our own benches."""

import os
from pathlib import Path
from random import Random

import cocotb
from cocotb.handle import HierarchyObject
from pyuvm import ConfigDB, uvm_factory, uvm_root, uvm_sequence

from cocotbext.led.simtime import now
from ledmodels import UNKNOWN, US, Wave
from ledmodels.trace import RESET
from ledtb.bench import Config, find_bench
from ledtb.conformance.job import JOB_VARIABLE, Job, Report
from ledtb.conformance.scoreboard import JOB_KEY, ConformanceScoreboard
from ledtb.conformance.script import Step
from ledtb.env import LedEnv, Scoreboard, WaveItem, keys
from ledtb.env.quick import QuickTest

JOB = Job.loads(os.environ[JOB_VARIABLE])
# How often in the time of a `Quiet` its output is looked at.
LOOKS = 50


class ScriptSequence(uvm_sequence):
    scoreboard: ConformanceScoreboard
    seen: dict[str, int]

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._script = JOB.script()

    async def body(self) -> None:
        await self._start_up()
        self.scoreboard.begin()
        for step in self._script.steps:
            self.scoreboard.step_begins(step)
            await self._play(step)
            self.scoreboard.step_ends(step)
            if self.scoreboard.failed:
                self.scoreboard.stop()
                break
        await self._send(self._script.ending())
        self.scoreboard.stop()

    async def _start_up(self) -> None:
        script = self._script
        # Verilator can miss an asynchronous reset that starts low.
        await self._send(Wave.hold(1, **script.levels) + script.reset_pulse + script.start_up())
        if RESET not in JOB.inputs and UNKNOWN in self.seen.values():
            await self._send(script.flush() + script.start_up())
        # The seed moves every edge against the design's clock.
        await self._send(Wave.hold(1 + keys.RNG.get().randrange(US)))

    async def _play(self, step: Step) -> None:
        if step.until is None:
            await self._send(step.wave)
            return
        start, look = now(), step.until.duration // LOOKS
        await self._send(step.wave.cut(look))
        while now() < start + step.wave.duration:
            self.scoreboard.catch_up()
            changed = self.scoreboard.last_change(step.until.port)
            stood = start <= changed <= now() - step.until.duration
            if stood or self.scoreboard.failed:
                return
            await self._send(Wave.hold(look))

    async def _send(self, wave: Wave) -> None:
        item = WaveItem.of(wave)
        await self.start_item(item)
        await self.finish_item(item)


class ConformanceTest(QuickTest):
    def build_phase(self) -> None:
        uvm_factory().set_type_override_by_type(Scoreboard, ConformanceScoreboard)
        self.env = LedEnv.create("env", self)

    async def run_phase(self) -> None:
        self.raise_objection()
        scoreboard: ConformanceScoreboard = self.env.scoreboard
        sequence = ScriptSequence.create(JOB.test)
        sequence.scoreboard, sequence.seen = scoreboard, self.env.agent.outputs.values
        await sequence.start(self.env.agent.sequencer)
        report = Report(scoreboard.findings(), scoreboard.judge.checks, now())
        if not report.bounds:
            report.trouble = "the run compared nothing"
        Path(JOB.report_file).write_text(report.dumps())
        self.drop_objection()


@cocotb.test()
async def conformance(dut: HierarchyObject) -> None:
    find_bench(JOB.chip_name).configure(Config(JOB.clock.hz, JOB.settings))
    keys.DUT.set(dut)
    keys.RNG.set(Random(f"{JOB.seed} phase {JOB.test}"))
    keys.OUTPUTS.set(JOB.outputs)
    # These read outputs of our cores, which another design need not have.
    keys.COVERAGE.set(())
    keys.REGISTERS.set(None)
    JOB_KEY.set(JOB)
    await uvm_root().run_test(ConformanceTest, keep_set={ConfigDB})
