import json
import subprocess
import sys
from collections import Counter
from dataclasses import replace

import pytest

from ledbench.code_coverage import Point
from ledbench.regression.plan import Plan
from ledbench.regression.record import Record, records_folder
from ledbench.results import Result
from ledmodels import InputError
from ledtb.job import Outcome

PLAN = Plan(("sth4156",), seeds=6, coverage=True, shards=2)
POINT = Point("common/led_sync.sv", 15, 3, "line", "block", "15")


def store(shard, **changes):
    record = Record(replace(PLAN, shard=shard, **changes))
    record.results.append(Result("sth4156", "default", shard, "verilator", Outcome("t", None)))
    record.counts["sth4156"][POINT] = shard
    record.save()
    return records_folder() / f"verilator-{shard}-of-2.json"


def test_shards_split_the_jobs_with_none_lost_or_doubled():
    shares = [replace(PLAN, shard=shard, shards=3).jobs() for shard in (1, 2, 3)]
    assert Counter(job for share in shares for job in share) == Counter(
        replace(PLAN, shards=1).jobs()
    )
    assert max(map(len, shares)) - min(map(len, shares)) <= 1


def test_results_and_counts_merge(own_build):
    store(1), store(2)
    merged = Record.merge("verilator")
    assert [result.seed for result in merged.results] == [1, 2]
    assert merged.counts["sth4156"] == {POINT: 3}


def test_a_missing_shard_is_refused(own_build):
    store(1)
    with pytest.raises(InputError, match="shard 2/2"):
        Record.merge("verilator")


def test_a_shard_of_another_regression_is_refused(own_build):
    store(1), store(2, seeds=7)
    with pytest.raises(InputError, match="another regression"):
        Record.merge("verilator")


def test_shards_of_other_sources_are_refused(own_build, plant):
    store(1), store(2)
    plant("common/led_sync.sv", "meta_q", "first_q")
    with pytest.raises(InputError, match="sources have changed"):
        Record.merge("verilator")


@pytest.mark.parametrize("text", ["", "{}", "[1]", json.dumps({"format": 99})])
def test_a_damaged_shard_is_named(text, own_build):
    store(1), store(2).write_text(text)
    with pytest.raises(InputError, match="verilator-2-of-2"):
        Record.merge("verilator")


def test_shards_run_under_xdist_and_close_a_chip(own_build, cli):
    for shard in ("1/2", "2/2"):
        command = [
            "regress",
            "stp16cpc26",
            "--seeds=3",
            "--coverage",
            f"--shard={shard}",
            "--jobs=2",
        ]
        subprocess.run([sys.executable, "-m", "ledbench", *command], check=True)
    status, printed = cli("signoff", "stp16cpc26", "--only=coverage", "--merge")
    assert status == 0, printed
    figures = json.loads((own_build / "signoff.json").read_text())["stp16cpc26"]
    assert [figures[key] for key in ("line", "branch", "toggle", "functional")] == [100] * 4
    assert figures["proofs"] is None
    assert "SF:rtl/stp16cpc26/stp16cpc26.sv" in (own_build / "coverage.info").read_text()
    page = (own_build / "report" / "index.html").read_text()
    assert "always_latch" in page
    assert "not run" in page
