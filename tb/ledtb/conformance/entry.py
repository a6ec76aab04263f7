"""The module that cocotb loads: one testpoint, in the environment of our own benches."""

import os
from pathlib import Path
from random import Random

import cocotb
from cocotb.handle import HierarchyObject
from pyuvm import ConfigDB, uvm_factory, uvm_root, uvm_sequence, uvm_test

from ledmodels import UNKNOWN, US, Wave
from ledmodels.trace import RESET
from ledtb.agent import WaveItem
from ledtb.bench import Config, find_bench
from ledtb.conformance.job import JOB_VARIABLE, Job, Report
from ledtb.conformance.scoreboard import JOB_KEY, ConformanceScoreboard
from ledtb.conformance.script import Step
from ledtb.context import CONTEXT_KEY, Context
from ledtb.env import LedEnv
from ledtb.job import Outcome
from ledtb.scoreboard import Scoreboard

JOB = Job.loads(os.environ[JOB_VARIABLE])
# How often in the time of a `Quiet` its output is looked at.
LOOKS = 50


class ScriptSequence(uvm_sequence):
    def __init__(self, context: Context, env: LedEnv, scoreboard: ConformanceScoreboard) -> None:
        super().__init__(JOB.test)
        self._context = context
        self._seen = env.agent.outputs.values
        self._scoreboard = scoreboard
        self._script = JOB.script()

    async def body(self) -> None:
        await self._start_up()
        self._scoreboard.begin()
        for step in self._script.steps:
            self._scoreboard.step_begins(step)
            await self._play(step)
            self._scoreboard.step_ends(step)
            if self._scoreboard.failed:
                self._scoreboard.stop()
                break
        await self._send(self._script.ending())
        self._scoreboard.stop()

    async def _start_up(self) -> None:
        script = self._script
        # Verilator can miss an asynchronous reset that starts low.
        await self._send(Wave.hold(1, **script.levels) + script.reset_pulse + script.start_up())
        if RESET not in JOB.inputs and UNKNOWN in self._seen.values():
            await self._send(script.flush() + script.start_up())
        # The seed moves every edge against the design's clock.
        await self._send(Wave.hold(1 + self._context.rng.randrange(US)))

    async def _play(self, step: Step) -> None:
        if step.until is None:
            await self._send(step.wave)
            return
        start, look = self._context.now, step.until.duration // LOOKS
        await self._send(step.wave.cut(look))
        while self._context.now < start + step.wave.duration:
            self._scoreboard.catch_up()
            changed = self._scoreboard.last_change(step.until.port)
            stood = start <= changed <= self._context.now - step.until.duration
            if stood or self._scoreboard.failed:
                return
            await self._send(Wave.hold(look))

    async def _send(self, wave: Wave) -> None:
        item = WaveItem(wave)
        await self.start_item(item)
        await self.finish_item(item)


class ConformanceTest(uvm_test):
    def build_phase(self) -> None:
        uvm_factory().set_type_override_by_type(Scoreboard, ConformanceScoreboard)
        self.env = LedEnv("env", self)

    async def run_phase(self) -> None:
        self.raise_objection()
        context, scoreboard = Context.of(self), self.env.get_child("scoreboard")
        assert isinstance(scoreboard, ConformanceScoreboard)
        await ScriptSequence(context, self.env, scoreboard).start(self.env.agent.sequencer)
        report = Report(scoreboard.findings(), scoreboard.judge.checks, context.now)
        if not report.bounds:
            report.trouble = "the run compared nothing"
        Path(JOB.report_file).write_text(report.dumps())
        self.drop_objection()


@cocotb.test()
async def conformance(dut: HierarchyObject) -> None:
    context = Context(
        dut,
        find_bench(JOB.chip_name),
        Config(JOB.clock.hz, JOB.settings),
        JOB.chip,
        JOB.clock,
        Random(f"{JOB.seed} phase {JOB.test}"),
        ScriptSequence,
        Outcome(JOB.test),
        outputs=JOB.outputs,
    )
    ConfigDB().set(None, "*", CONTEXT_KEY, context)
    ConfigDB().set(None, "*", JOB_KEY, JOB)
    await uvm_root().run_test(ConformanceTest, keep_set={ConfigDB})
