import re
import subprocess
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import pytest

from ledbench import verilator
from ledbench.design import Design, sources_of
from ledbench.engine import start_engine
from ledbench.errors import ToolError
from ledbench.runner import job_folder, plan_jobs, run_job
from ledbench.simulators import Simulator
from ledmodels import US, Change, Clock, chip_names, find_chip
from ledtb.bench import find_bench
from ledtb.job import Job

CLOCKED_CHIPS = [name for name in chip_names() if find_chip(name).slowest_hz > 1]


@pytest.mark.parametrize(
    ("arguments", "choice"),
    [
        (["run", "nosuch"], "stp16cpc26"),
        (["run", "sth4156", "--test=nosuch"], "table_walk"),
        (["run", "--test=nosuch"], "table_walk"),
        (["run", "sth4156", "--config=nosuch"], "min_40mhz"),
        (["run", "--sim=nosuch"], "verilator, icarus"),
        (["run", "sth4156", "--test=table_walk", "--config=min_40mhz"], "in default"),
        (["rtl", "nosuch"], "sth4156"),
        (["regress", "--shard=3/2"], "i/n"),
        (["regress", "--seeds=0"], "above 0"),
        (["soak", "--cycles=many"], "number of cycles"),
        (["signoff", "--only=nosuch"], "coverage"),
        (["nosuch"], "doctor"),
    ],
)
def test_bad_input_gets_one_line_with_the_choices(arguments, choice, cli):
    status, printed = cli(*arguments)
    assert status == 2
    assert printed.count("\n") == 1
    assert choice in printed


def test_a_run_prints_a_table_and_writes_junit(cli, own_build, monkeypatch):
    monkeypatch.setenv("COVERAGE", "1")
    status, printed = cli("run", "STH4156", "--test=wake_lights_all_six")
    assert status == 0
    table = r"chip +tests +comparisons +bounds +simulated +result\n"
    table += r"sth4156 +1 +\d+ +[1-9][\d,]* +1\.6\d* ms +pass\n"
    assert re.search(table, printed)
    (case,) = ElementTree.parse(own_build / "results.xml").iter("testcase")
    assert case.attrib["name"] == "wake_lights_all_six[default-1]"


def recorded(seed, tests, simulator="verilator"):
    job, tool = Job("sth4156", "default", seed, tests, record=True), Simulator(simulator)
    assert all(result.passed for result in run_job(job, tool))
    return sorted((job_folder(job, tool) / f"{tests[-1]}.trace").read_text().splitlines())


def test_the_seed_alone_decides_a_run(own_build):
    alone = recorded(5, ("random_traffic",))
    assert alone == recorded(5, ("count_saturates", "random_traffic"))
    assert alone != recorded(6, ("random_traffic",))


@pytest.mark.icarus
def test_both_simulators_give_the_same_trace(own_build):
    assert recorded(5, ("reset_in_mid_frame",)) == recorded(5, ("reset_in_mid_frame",), "icarus")


@pytest.mark.icarus
def test_icarus_leaves_a_waveform(cli):
    status, printed = cli("run", "sth4156", "--test=count_saturates", "--sim=icarus", "--waves")
    assert status == 0
    assert Path(printed.rpartition("waveform: ")[2].strip()).stat().st_size > 1000


def test_later_seeds_run_only_random_tests():
    bench = find_bench("sth4156")
    later = [job for job in plan_jobs(bench, Simulator(), range(1, 12)) if job.seed > 1]
    assert all(bench.tests[test].random for job in later for test in job.tests)
    assert {job.config for job in later if "random_traffic" in job.tests} == set(bench.core_configs)


@pytest.mark.icarus
@pytest.mark.parametrize("chip", chip_names())
def test_the_printed_sources_compile_in_that_order(chip, cli, tmp_path):
    status, printed = cli("rtl", chip)
    assert status == 0
    command = ["iverilog", "-g2012", "-s", chip, "-o", tmp_path / "out", *printed.splitlines()]
    subprocess.run(command, check=True)


@pytest.mark.parametrize(
    "simulator", ["verilator", pytest.param("icarus", marks=pytest.mark.icarus)]
)
@pytest.mark.parametrize("chip", CLOCKED_CHIPS)
def test_a_clock_too_slow_stops_elaboration(chip, simulator):
    hz = find_chip(chip).slowest_hz - 1
    design = Design(chip, sources_of(chip), {"CLK_HZ": hz})
    with pytest.raises(ToolError, match=r"too.slow"):
        Simulator(simulator).command(design, Clock(hz))


def test_verilator_comes_from_the_wheel_not_from_path(tmp_path, monkeypatch):
    for name in ("verilator", "verilator_bin"):
        (tmp_path / name).write_text("#!/bin/sh\nexit 1\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=":")
    monkeypatch.setenv("VERILATOR_ROOT", str(tmp_path))
    assert "Verilator" in verilator.verilate(
        Design("led_sync", sources_of("led_sync")), ["--lint-only"]
    )


def test_doctor_says_how_to_get_what_is_missing(cli, monkeypatch, tmp_path):
    assert cli("doctor")[0] == 0
    monkeypatch.setenv("PATH", str(tmp_path))
    status, printed = cli("doctor")
    assert status == 1
    assert "MISSING: install a C++ compiler" in printed
    assert "apt-get install iverilog" in printed


def test_a_time_of_zero_is_one_cycle_rather_than_never():
    design = Design("sth4156", sources_of("sth4156"), {"T_SS_US": 0})
    with start_engine(design, Clock(48_000_000)) as engine:
        outputs = engine.run([Change(1, "rst_ni", 1), Change(1, "en_set_i", 1)], US)
    assert [value for _, port, value in outputs if port == "ready_o"] == [0, 1]
