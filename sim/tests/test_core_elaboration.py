"""A core elaborates at each limit on its parameters, and names the one that is just outside."""

import pytest

from ledbench import verilator
from ledbench.design import Design, sources_of
from ledbench.errors import ToolError
from ledbench.simulators import Simulator
from ledbench.yosys import read_sources, run_yosys
from ledmodels import Clock, InputError, find_chip

HEAT = {"T_TRIP_C": (1, 255), "T_RELEASE_C": (-256, 254)}
# Each parameter's least and greatest value, with the others at the same end.
RANGES = {
    "sth4156": {
        "T_LAT_US": (0, 500),
        "T_OFF_US": (0, 500),
        "T_SS_US": (0, 1000),
        "T_PUMP_US": (0, 990),
        **HEAT,
    },
    "ap3156": {
        "T_SEP_US": (0, 256),
        "T_OFF_US": (0, 256),
        "T_SS_US": (0, 200),
        "T_PUMP_US": (0, 790),
        **HEAT,
    },
    "sm8133b": {
        "T_SS_US": (0, 3000),
        "LDO_OC_US": (0, 10_000),
        "LDO_RETRY_US": (0, 5_000_000),
        "T_PUMP_US": (0, 990),
        **HEAT,
    },
    "stp16cpc26": {"TABLE7_LITERAL": (0, 1), **HEAT},
}
# The limits that depend on another parameter: the last legal value, and the first illegal one.
COUPLED = [
    ("sth4156", "T_RELEASE_C", 149, 150, {}),
    # 2^31 cycles.
    ("sm8133b", "LDO_RETRY_US", 2_147_483, 2_147_484, {"CLK_HZ": 1_000_000_000}),
    ("stp16cpc26_chain", "CHAIN", 1, 0, {}),
    ("stp16cpc26_chain", "T_RELEASE_C", 169, 170, {}),
]


@pytest.fixture(params=["verilator", pytest.param("icarus", marks=pytest.mark.icarus), "yosys"])
def elaborate(request, tmp_path):
    return lambda top, parameters: run(request.param, top, parameters, tmp_path)


def run(tool, top, parameters, folder=None):
    design = Design(top, sources_of(top), parameters)
    if tool == "verilator":
        verilator.verilate(design, ["--lint-only"])
    elif tool == "icarus":
        Simulator("icarus").command(design, Clock(1))
    else:
        # Not `hierarchy -chparam`, which crashes Yosys on the chain.
        chosen = "".join(f" -set {name} {value}" for name, value in parameters.items())
        script = f"chparam{chosen} {top}; hierarchy -top {top}"
        run_yosys(read_sources(design, folder) + script, folder)


def complaint(name):
    """Icarus gives only the path of the check."""
    return rf"{name} is out of range|u_{name}\.g_out_of_range"


@pytest.mark.parametrize("end", [0, 1], ids=["least", "greatest"])
@pytest.mark.parametrize("top", RANGES)
def test_every_parameter_has_both_limits(top, end):
    limits = {name: ends[end] for name, ends in RANGES[top].items()}
    run("verilator", top, limits)
    for name, limit in limits.items():
        outside = limit + (1 if end else -1)
        with pytest.raises(ToolError, match=complaint(name)):
            run("verilator", top, limits | {name: outside})
        with pytest.raises(InputError, match=name.lower()):
            find_chip(top)(**{name.lower(): outside})


@pytest.mark.parametrize(("top", "name", "legal", "illegal", "others"), COUPLED)
def test_each_tool_names_the_parameter(elaborate, top, name, legal, illegal, others):
    elaborate(top, {name: legal, **others})
    with pytest.raises(ToolError, match=complaint(name)):
        elaborate(top, {name: illegal, **others})


@pytest.mark.parametrize("chip", RANGES)
def test_the_model_refuses_a_release_at_the_trip_point(chip):
    find_chip(chip)(t_trip_c=140, t_release_c=139)
    with pytest.raises(InputError, match="t_release_c = 140 must be below t_trip_c = 140"):
        find_chip(chip)(t_trip_c=140, t_release_c=140)


def test_python_builds_no_core_that_overflows():
    sm8133b = find_chip("sm8133b")
    sm8133b(ldo_retry_us=2_147_483).rtl_parameters(Clock(10**9))
    with pytest.raises(InputError, match="ldo_retry_us = 2147484 overflows"):
        sm8133b(ldo_retry_us=2_147_484).rtl_parameters(Clock(10**9))
    with pytest.raises(InputError, match="clock is at most"):
        find_chip("sth4156")().rtl_parameters(Clock(2**31))
