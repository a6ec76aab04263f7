"""The Icarus benchmark times a core only in the state that it names."""

import pytest

from ledbench.benchmarks.icarus_speed import stopwatch
from ledbench.errors import ToolError
from ledbench.paths import rtl_root

pytestmark = pytest.mark.icarus


@pytest.mark.parametrize("state", ["idle", "awake"])
def test_a_core_in_its_state_is_timed(state, tmp_path):
    assert stopwatch("sth4156", state, rtl_root(), tmp_path, cycles=100)() > 0


@pytest.mark.parametrize("light", ["1'b0", "awake && !latch"], ids=["never lit", "goes dark"])
def test_a_core_that_is_not_lit_throughout_is_refused(light, plant, tmp_path):
    plant("sth4156/sth4156.sv", ".light_i    (awake)", f".light_i({light})")
    with pytest.raises(ToolError, match="is not awake"):
        stopwatch("sth4156", "awake", rtl_root(), tmp_path, cycles=8000)()
