"""What holds of every suite, with no simulator."""

from random import Random

import pytest

from ledbench.conform.elaborate import elaborate
from ledbench.conform.sources import gather
from ledbench.design import sources_of
from ledbench.simulators import Simulator
from ledmodels import Change, Clock, Wave, chip_names
from ledmodels.envelope import Judge
from ledtb.conformance.grounds import GroundedEnvelope
from ledtb.conformance.suite import find_suite

CLOCK = Clock(48_000_000)
SUITES = pytest.mark.parametrize(
    "suite", [find_suite(chip) for chip in chip_names()], ids=chip_names()
)


def facts(suite):
    return [testpoint for testpoint in suite.testpoints.values() if not testpoint.source.assumed]


@SUITES
def test_its_ports_are_our_cores(suite):
    chip = suite.chip_type.name
    found = elaborate(gather(chip, map(str, sources_of(chip)), [], [], []), Simulator())
    widths = {name: port.width for name, port in found.ports.items()}
    assert suite.inputs == {n: widths[n] for n, p in found.ports.items() if p.direction == "input"}
    assert suite.outputs.items() <= widths.items()


@SUITES
def test_what_can_fail_a_design_is_legal_traffic_whichever_commands_are_left_out(suite):
    chip, rng = suite.chip_type(), Random(1)
    # The datasheets say what these do. The rules are there to tell a host what it has lost.
    allowed = {"shutdown_mid_frame", "short_frame"}
    for testpoint in facts(suite):
        whole = suite.script_of(testpoint.name, chip, CLOCK, 1)
        some = rng.sample(range(1, whole.commands + 1), (whole.commands + 1) // 2)
        for script in (whole, suite.script_of(testpoint.name, chip, CLOCK, 1, some)):
            wave = script.start_up() + Wave.join(step.wave for step in script.steps)
            model = chip.model(ripple=False)
            model.begin(0, script.levels)
            model.feed(wave.at(1))
            broken = {violation.rule for violation in model.findings.violations}
            assert broken <= allowed, testpoint.name


@SUITES
def test_no_output_that_a_testpoint_needs_can_pass_it_by_standing_still(suite):
    chip = suite.chip_type()
    chosen = {choice.subject: next(iter(choice.options)) for choice in suite.choices}
    model = chip.model()
    model.begin()
    for testpoint in facts(suite):
        script = suite.script_of(testpoint.name, chip, CLOCK, 1)
        ports = set(testpoint.shows or suite.light)
        still = set(ports)
        judges = {port: Judge(GroundedEnvelope(suite, chip, [port], chosen)) for port in ports}
        for port, judge in judges.items():
            judge.begin(0, script.levels)
            judge.judge([], [Change(0, port, model.shown[port])], 1)
            t = 1
            for step in script.steps:
                judge.envelope.ground(t, step.grounds)
                judge.judge(step.wave.at(t), [], t + step.wave.duration)
                t += step.wave.duration
                counted = any(count.port == port for count in step.counts)
                if counted or any(not source.assumed for source in judge.breaches):
                    still.remove(port)
                    break
        # These two check that something stays as it is.
        assert not still or testpoint.name in ("first_wake", "unused_sinks_and_the_pump")
