"""The parts of the GitHub workflow, and of the job in the manual, that can run here."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from markdown_it import MarkdownIt

from ledbench.paths import hdl_root
from ledbench.results import Result, summary_table
from ledtb.job import Outcome

ROOT = hdl_root()
WORKFLOW = yaml.safe_load((ROOT / ".github/workflows/ci.yml").read_text())
PAGE = MarkdownIt().parse((ROOT / "docs/ci.md").read_text())
JOB, CHECK_STEP = (token.content for token in PAGE if token.info == "yaml")


def run_step(step, folder, **variables):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = os.environ | variables | {"PATH": path}
    command = ["bash", "-eo", "pipefail", "-c", step["run"]]
    return subprocess.run(command, cwd=folder, env=environment).returncode


def test_the_users_job_is_ten_lines_that_fit_the_schema(tmp_path):
    assert len(JOB.splitlines()) == 10
    (tmp_path / "job.yml").write_text(JOB + CHECK_STEP)
    step = {"run": "check-jsonschema --builtin-schema github-workflows job.yml"}
    assert run_step(step, tmp_path) == 0


def test_its_conform_step_passes_the_example(tmp_path, own_build):
    (tmp_path / "rtl").symlink_to(ROOT / "examples/conform")
    step = yaml.safe_load(JOB)["jobs"]["datasheet"]["steps"][-1]
    assert run_step({"run": f"{step['run']} --test groups"}, tmp_path) == 0


@pytest.mark.parametrize("job", ["regress", "signoff"])
def test_the_summary_shows_the_table_and_what_follows_as_text(tmp_path, job):
    table = summary_table([Result("sth4156", "default", 1, "verilator", Outcome("wake"))])
    end = f"{table}\n\n``` <b>a user's message</b>\n"
    for name in ("verilator", "icarus", "signoff"):
        (tmp_path / f"{name}.log").write_text(f"progress\n{end}")
    (step,) = (step for step in WORKFLOW["jobs"][job]["steps"] if step.get("name") == "Summary")
    variables = {"TABLE": WORKFLOW["env"]["TABLE"], "GITHUB_STEP_SUMMARY": "summary.md"}
    assert run_step(step, tmp_path, **variables) == 0
    summary = MarkdownIt().parse((tmp_path / "summary.md").read_text())
    assert {token.content for token in summary if token.type == "code_block"} == {end}


@pytest.mark.parametrize(
    ("capture", "status"), [("refresh_every_10ms.vcd", 0), ("shutdown_before_data.vcd", 1)]
)
def test_the_check_step_fails_on_a_violation_alone(tmp_path, capture, status):
    (tmp_path / "build").mkdir()
    shutil.copy(ROOT / "sim/tests/check/cases" / capture, tmp_path / "build/controller.vcd")
    assert run_step(*yaml.safe_load(CHECK_STEP), tmp_path) == status
