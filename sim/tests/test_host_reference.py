"""A host that is legal, but not to the cycle what its reference says, fails in loop-back."""

import pytest


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        (".CYCLES(StepCycles)", ".CYCLES(StepCycles + 1)", "en_o is 0; its reference expects 1"),
        (
            ".CYCLES(SoftStartCycles)",
            ".CYCLES(SoftStartCycles + 1)",
            "cmd_ready_o is 0; its reference expects 1",
        ),
    ],
)
def test_one_cycle_more_fails(cli, plant, old, new, complaint):
    plant("sm8133b/sm8133b_host.sv", old, new)
    status, printed = cli("run", "sm8133b", "--test", "host_back_pressure")
    assert status == 1
    assert f"the host's {complaint}" in printed
