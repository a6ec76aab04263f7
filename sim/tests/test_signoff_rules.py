"""The plan and the coverage fail where they fall short."""

import pytest

from ledbench.code_coverage import Point, lcov, read_counts
from ledbench.mutation import MutantResult
from ledbench.results import Result
from ledbench.runner import job_folder, run_job
from ledbench.signoff.closure import Closure, Item, Waiver, code_items, read_waivers
from ledbench.signoff.report import write_report
from ledbench.signoff.tables import bench_folder
from ledbench.signoff.testplan import Testpoint, read_plan, strays
from ledbench.signoff.verdict import Verdict
from ledbench.simulators import Simulator
from ledmodels import InputError, chip_names
from ledtb.bench import find_bench
from ledtb.job import Job, Outcome

POINT = Testpoint("t_lat", "Timing", "It latches.", ["boundary"], ["latch.*"])
HIT = {"latch.at": True}


def ran(*failures):
    return [Result("chip", "default", 1, "verilator", Outcome("boundary", f)) for f in failures]


@pytest.mark.parametrize(
    ("results", "bins", "gaps"),
    [
        (ran(None), HIT, []),
        (ran(), HIT, ["boundary did not run"]),
        (ran("late", None), HIT, ["boundary failed"]),
        (ran(None), {"latch.at": False}, ["bin latch.at was not hit"]),
        (ran(None), {}, ["no bin matches latch.*"]),
    ],
)
def test_a_testpoint_is_open_unless_all_that_it_names_holds(results, bins, gaps):
    assert POINT.gaps(results, bins) == gaps


def test_a_testpoint_needs_a_test_or_to_be_analog():
    assert Testpoint("a", "s", "t").gaps([], {}) == ["it names no test"]
    assert Testpoint("a", "s", "t", analog=True).gaps([], {}) == []


def test_plan_and_bench_cannot_drift():
    assert strays([POINT, POINT], ["other"], ["latch.at", "off.at"]) == [
        "test other has no testpoint",
        "the plan names no real test: boundary",
        "bin off.at has no testpoint",
        "testpoint t_lat stands twice",
    ]


@pytest.mark.parametrize("chip", chip_names())
def test_each_plan_accounts_for_its_bench(chip):
    bench = find_bench(chip)
    assert strays(read_plan(bench_folder(chip)), bench.tests, bench.bins()) == []


def lanes(*hit):
    return [Item("toggle", "toggle m.ua", bit, hit=bit in hit) for bit in range(4)]


def test_a_waiver_closes_just_its_bits():
    waiver = Waiver("toggle m.ua", "Always even.", bits=[0], every=2)
    assert Closure(lanes(1, 3), [waiver]).percent("toggle") == 100
    closure = Closure(lanes(1), [waiver])
    assert closure.percent("toggle") == 75
    assert "not covered: toggle m.ua bits [3]" in closure.problems()


@pytest.mark.parametrize(
    "waiver",
    [
        Waiver("toggle m.ua", "One lane's is hit.", bits=[1], every=2),
        Waiver("toggle m.gone", "No such signal.", bits=[0]),
        Waiver("toggle m.ua", "No such bit.", bits=[0, 9]),
        Waiver("toggle m.ua", "A whole vector."),
    ],
)
def test_a_stale_waiver_fails(waiver):
    assert any(problem.startswith("stale") for problem in Closure(lanes(3), [waiver]).problems())


def test_nothing_measured_is_not_full_coverage():
    assert Closure([], []).percent("line") == 0
    assert "no line coverage was measured" in Closure([], []).problems()


def test_a_waiver_needs_a_reason(tmp_path):
    (tmp_path / "waivers.toml").write_text('[[waiver]]\nitem = "toggle m.ua"\nreason = " "\n')
    with pytest.raises(InputError, match="gives no reason"):
        read_waivers(tmp_path)


def test_a_bit_must_toggle_both_ways():
    counts = {
        Point("common/led_sync.sv", 1, 1, "toggle", f"q[0]:{way}", ""): count
        for way, count in (("0->1", 1), ("1->0", 0))
    }
    assert [(item.name, item.bit, item.hit) for item in code_items(counts)] == [
        ("toggle led_sync.q", 0, False)
    ]


def test_lcov_has_lines_and_branches():
    counts = {
        Point("a.sv", 4, 5, "branch", "if", "4-5"): 2,
        Point("a.sv", 4, 6, "branch", "else", "7"): 0,
    }
    assert lcov("chip", counts).split() == [
        *("TN:chip", "SF:rtl/a.sv", "BRDA:4,0,0,2", "BRDA:4,0,1,0", "BRF:2", "BRH:1"),
        *("DA:4,2", "DA:5,2", "DA:7,0", "LF:3", "LH:2", "end_of_record"),
    ]


def test_toggles_of_a_wide_signal_are_counted_bit_by_bit(own_build):
    job, simulator = (
        Job("sth4156", "default", 1, ("wake_lights_all_six",)),
        Simulator(coverage=True),
    )
    run_job(job, simulator)
    counts = read_counts(job_folder(job, simulator) / "coverage.dat")
    toggled = {p.what.split(":")[0] for p in counts if counts[p] and p.file.endswith("/sth4156.sv")}
    lit = [bit for bit in range(108) if 20_000 >> bit % 18 & 1]
    assert {name for name in toggled if "led_ua_o" in name} == {f"led_ua_o[{bit}]" for bit in lit}


def test_a_surviving_host_mutant_fails_and_is_counted_apart(tmp_path):
    def mutant(verdict):
        return MutantResult(f"m-{verdict}", "rtl/m.sv", 1, "", verdict, "why")

    assert Verdict("sth4156").figures()["host_mutants_survived"] is None
    hosts = [mutant("survived"), mutant("excused"), mutant("killed")]
    verdict = Verdict("sth4156", mutants=[mutant("killed")], host_mutants=hosts, mutant_seed=7)
    assert verdict.problems == ["host mutant m-survived survived: why"]
    assert {name: n for name, n in verdict.figures().items() if "mutants" in name} == {
        **{"mutants": 1, "mutants_excused": 0, "mutants_survived": 0},
        **{"host_mutants": 3, "host_mutants_excused": 1, "host_mutants_survived": 1},
    }
    write_report([verdict], [], tmp_path / "index.html")
    page = " ".join((tmp_path / "index.html").read_text().split())
    assert "host controller</b>, seed 7: 1 killed, 0 equivalent, 1 excused, 1 survived" in page
    assert '<td class="n bad">1 of 3</td>' in page
