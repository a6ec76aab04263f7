"""The register blocks against the datasheets, and the shared tests against planted bugs."""

from pathlib import Path

import pytest

from ledbench.runner import run_job
from ledbench.simulators import Simulator
from ledtb.bench import find_bench
from ledtb.job import Job

BLIND = str(Path(__file__).with_name("cases") / "blind.py")
# Address, and reset value or the registers written.
DATASHEETS = {
    "sth4156": {
        "d1_d6_current": (1, "d1_d4_current d5_d6_current"),
        "d1_d4_current": (2, 1),
        "d5_d6_current": (3, 1),
        "max_current": (4, 1),
        "low_current": (5, 1),
    },
    "ap3156": {
        "switching_frequency": (8, 2),
        "current_mode": (9, 1),
        "ch1_ch6": (10, "ch1 ch2 ch3 ch4 ch5 ch6"),
        "ch1_ch3": (11, "ch1 ch2 ch3"),
        "ch4_ch6": (12, "ch4 ch5 ch6"),
        "ch1_ch4": (13, "ch1 ch2 ch3 ch4"),
        "ch5_ch6": (14, "ch5 ch6"),
        "ch1_ch5": (15, "ch1 ch2 ch3 ch4 ch5"),
        "ch6": (16, 32),
        "ch5": (17, 32),
        "ch4": (18, 32),
        "ch3": (19, 32),
        "ch2": (20, 32),
        "ch1": (21, 32),
    },
    "sm8133b": {
        "grouping": (1, 0),
        "a_group_dimming": (2, 0),
        "b_group_dimming": (3, 0),
        "din7_dimming": (4, 0),
        "led_on": (5, 0),
        "system": (6, 0),
    },
}


@pytest.mark.parametrize("chip", DATASHEETS)
def test_a_block_has_the_datasheets_registers(chip):
    block, found = find_bench(chip).registers(), {}
    for register in block.get_registers():
        assert getattr(block, register.get_name()) is register
        targets = " ".join(target.get_name() for target in register.targets)
        holds = register.get_reset() if register.output else targets
        found[register.get_name()] = (register.get_offset(), holds)
    assert found == DATASHEETS[chip]


def test_d1_is_the_sm8133bs_top_bit():
    block = find_bench("sm8133b").registers()
    for field in (block.led_on.a_group, block.led_on.b_group, block.grouping.led6):
        field.set(1)
    block.system.din7_maximum.set(1)
    # Example 2 sends 5CH for both groups.
    assert (block.led_on.get(), block.grouping.get(), block.system.get()) == (0xC, 0x1, 0x2)


@pytest.mark.parametrize(
    ("file", "old", "new", "test", "words"),
    [
        (
            "sth4156/sth4156.sv",
            "if (off) begin\n        address_o <= AddressAll;\n        {main_q, sub_q, scale_q, ",
            "if (off) begin\n        address_o <= AddressAll;\n        {main_q, sub_q, ",
            "register_reset_values",
            "the core's max_current is",
        ),
        (
            "ap3156/ap3156_registers.sv",
            "edges_i <= 6'd32 :",
            "edges_i <= 6'd32 && edges_i != 6'd27 :",
            "register_every_value",
            "the core's ch1 is 26, not 27",
        ),
        (
            "sm8133b/sm8133b.sv",
            "if (mode == ModeSystem) system_o <= data;",
            "if (mode == ModeSystem) system_o <= data;\n if (mode == ModeGrouping) system_o <= 0;",
            "register_independence",
            "the core's system is 0",
        ),
        (
            "sth4156/sth4156.sv",
            "edges_o <= (address_o == AddressMaxCurrent ? 5'd4 : 5'd16);",
            "edges_o <= (address_o == AddressMaxCurrent ? 5'd4 : 5'd30);",
            "register_mirror_follows_pins",
            "does not match mirrored value",
        ),
    ],
)
def test_a_shared_test_catches_its_bug_with_no_judge(own_build, plant, file, old, new, test, words):
    plant(file, old, new)
    chip = file.partition("/")[0]
    # A random test may need a few seeds to come upon it.
    jobs = (Job(chip, "default", seed, (test,), own_tests=BLIND) for seed in range(1, 9))
    failures = (result.outcome.failure for job in jobs for result in run_job(job, Simulator()))
    assert words in next(filter(None, failures), "no seed failed")
