"""The KTD3156's core elaborates at each limit on its parameters, and names one just outside."""

import pytest

from ledbench import verilator
from ledbench.design import Design, sources_of
from ledbench.errors import ToolError
from ledbench.simulators import Simulator
from ledmodels import Clock

RANGES = {
    # 1065 V over 35.5 k is the 30 mA that a sink is rated for.
    "R_ISET_OHM": (35_500, 133_125_000),
    "T_OFF_US": (0, 20_000),
    "T_FAULT_US": (0, 1_000_000),
    "DIMMING_HZ": (2, 8_000_000),
    "T_HOLD_US": (1, 10_990),
    "T_GLITCH_NS": (0, 1333),
    "T_TRIP_C": (1, 255),
    "T_RELEASE_C": (-256, 254),
}


def core(**parameters):
    return Design("ktd3156", sources_of("ktd3156"), parameters)


def lint(**parameters):
    verilator.verilate(core(**parameters), ["--lint-only"])


@pytest.mark.parametrize("end", [0, 1], ids=["least", "greatest"])
def test_every_parameter_has_both_limits(end):
    limits = {name: ends[end] for name, ends in RANGES.items()}
    lint(**limits)
    for name, limit in limits.items():
        with pytest.raises(ToolError, match=f"{name} is out of range"):
            lint(**limits | {name: limit + (1 if end else -1)})


@pytest.mark.parametrize("name", ["R_ISET_OHM", "DIMMING_HZ"])
def test_a_divisor_of_0_is_named(name):
    with pytest.raises(ToolError, match=f"{name} is out of range"):
        lint(**{name: 0})


def test_nothing_overflows_at_the_fastest_clock():
    lint(CLK_HZ=2**31 - 1, T_FAULT_US=1_000_000, T_HOLD_US=10_990, DIMMING_HZ=2)


@pytest.mark.icarus
def test_icarus_refuses_240_ma():
    with pytest.raises(ToolError, match="u_R_ISET_OHM"):
        Simulator("icarus").command(core(R_ISET_OHM=4000), Clock(1))
