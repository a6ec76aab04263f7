"""A host controller elaborates just inside each limit on its parameters, and not just outside."""

import pytest

from ledbench import verilator
from ledbench.design import Design, sources_of
from ledbench.errors import ToolError
from ledbench.simulators import Simulator
from ledmodels import Clock

# The host, the parameter at its limit, its last legal and first illegal value, and the others.
LIMITS = [
    ("sth4156", "CLK_HZ", 14_667, 14_666, {}),
    ("ap3156", "CLK_HZ", 22_000, 21_999, {}),
    ("sm8133b", "CLK_HZ", 1, 0, {}),
    ("stp16cpc26", "SCLK_HZ", 25_000_000, 25_000_001, {}),
    ("stp16cpc26", "SCLK_HZ", 1, 0, {"CLK_HZ": 2**31 - 1}),
    ("stp16cpc26", "DIM_HZ", 1, 0, {"CLK_HZ": 2**31 - 1}),
    # 16 times this is 16 again.
    ("stp16cpc26", "CHAIN", 1, 2**28 + 1, {}),
    # The pause overflows in nanoseconds, and at a faster clock in cycles.
    ("led_pulse", "SETTLE_US", 2_147_483, 2_147_484, {}),
    ("led_pulse", "SETTLE_US", 1_952_257, 1_952_258, {"CLK_HZ": 10**9}),
    ("ktd3156", "CLK_HZ", 255_000, 254_999, {}),
    ("ktd3156", "PWM_HZ", 110, 109, {}),
    ("ktd3156", "PWM_HZ", 110, 0, {"CLK_HZ": 2**31 - 1}),
    # One cycle a step would be 47 kHz.
    ("ktd3156", "PWM_HZ", 23_529, 23_530, {"CLK_HZ": 12_000_000}),
]


def lint(design):
    verilator.verilate(design, ["--lint-only", "-Wall"])


def compile_for_icarus(design):
    Simulator("icarus").command(design, Clock(1))


@pytest.mark.parametrize("tool", [lint, pytest.param(compile_for_icarus, marks=pytest.mark.icarus)])
@pytest.mark.parametrize(("chip", "name", "legal", "illegal", "others"), LIMITS)
def test_a_host_that_cannot_be_legal_stops_elaboration(tool, chip, name, legal, illegal, others):
    top = f"{chip}_host"
    tool(Design(top, sources_of(top), {name: legal, **others}))
    with pytest.raises(ToolError, match=r"no.legal.timing"):
        tool(Design(top, sources_of(top), {name: illegal, **others}))
