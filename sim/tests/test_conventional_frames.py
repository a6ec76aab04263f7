"""The bench that ours is timed against on dense traffic is one that can fail."""

import pytest

from ledbench.benchmarks.bench_speed import DENSE
from ledbench.process import run_tool
from ledbench.runner import design_of
from ledbench.simulators import Simulator
from ledmodels import Clock


@pytest.mark.icarus
@pytest.mark.parametrize(
    ("right", "wrong", "complaint"),
    [
        ("= shift_o[15]", "= shift_o[14]", "[17611, 1, 8805, 8805, 0], not [17611, 0, 8805,"),
        ("if (le_i ||", "if (le_i || sclk_i ||", "[1, 0, 1, 1, 0], not [1, 0, 0, 0, 0]"),
    ],
)
def test_it_fails_a_fault_inside_a_frame(right, wrong, complaint, plant, own_build, tmp_path):
    plant("stp16cpc26/stp16cpc26.sv", right, wrong)
    simulator, design = Simulator("icarus"), design_of(DENSE)
    environment = simulator.environment(design, "ledbench.benchmarks.conventional_frames")
    log = run_tool(simulator.command(design, Clock(0)), tmp_path, environment).stdout
    assert complaint in log
    assert "FAIL=1" in log
