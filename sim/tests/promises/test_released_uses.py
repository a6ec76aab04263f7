"""Released uses that an innocent addition would break, each made as a program would make it."""

import shlex
import subprocess

import pytest

from ledbench.commands import signoff
from ledbench.paths import hdl_root
from ledmodels import InputError
from ledmodels.captures import Channel, open_capture


def test_a_channel_unpacks_into_four_fields_though_it_has_aliases(tmp_path):
    (tmp_path / "en.csv").write_text("Time [s],CH1\n0,0\n0.001,1\n")
    (channel,) = open_capture(tmp_path).channels
    name, source, bits, shift = channel
    assert "en" in channel.aliases
    assert channel == Channel(name, source, bits, shift) == ("CH1", 0, None, None)


@pytest.mark.parametrize("flag", ["--t", "--te", "--tes"])
def test_run_takes_an_abbreviation_of_test(cli, flag):
    status, printed = cli("run", "sth4156", flag, "no_such_test")
    assert (status, "no_such_test" in printed) == (2, True)
    assert printed == cli("run", "sth4156", "--test", "no_such_test")[1]


@pytest.fixture
def stopped(monkeypatch):
    """A sign-off stops at its first stage, and says with which seeds."""

    def stop(seeds):
        raise InputError(f"seeds: {seeds}")

    monkeypatch.setattr(signoff, "regress", lambda plan, jobs: stop(plan.seeds))
    monkeypatch.setattr(signoff, "mutate_all", lambda targets, count, jobs, seed: stop(seed))


def test_signoff_takes_seed_for_seeds(cli, stopped):
    assert "seeds: 3" in cli("signoff", "sth4156", "--only=coverage", "--seed", 3)[1]


def test_make_signoff_still_draws_mutants_by_its_seed(cli, stopped):
    make = ["make", "--silent", "--dry-run", "--assume-old=.venv/tools.stamp"]
    words = ["signoff", "CHIP=sth4156", "ONLY=mutation", "SEED=7"]
    recipe = subprocess.check_output([*make, *words], cwd=hdl_root(), text=True)
    assert "seeds: 7" in cli(*shlex.split(recipe.replace("\\\n", ""))[1:])[1]
