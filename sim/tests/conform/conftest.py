"""Designs that were written from the datasheets alone, and the bugs to plant in them."""

import json
import shutil
import tomllib
from pathlib import Path

import pytest

from ledbench.cli import main

ROOT = Path(__file__).parents[3]
MANIFESTS = {
    path.parent.name: tomllib.loads(path.read_text())
    for path in sorted(Path(__file__).parent.glob("designs/*/designs.toml"))
}

# A whole suite takes 10 to 25 s, so `make test` runs it on one design of each chip.
QUICK_DESIGNS = {
    "ap3156-small-fastest",
    "ktd3156-small-slowest",
    "sm8133b-small-only",
    "sth4156-small-slowest",
    "stp16cpc26-full-only",
}
# Each bug is a build of its own, so `make test` plants every fourth.
QUICK_BUG_STEP = 4


class Design:
    def __init__(self, chip, name):
        self.chip, self.name = chip, name
        self.fields = next(each for each in MANIFESTS[chip]["design"] if each["name"] == name)

    def arguments(self, corner=None, root=Path()):
        fields = self.fields
        words = [self.chip, *(root / source for source in fields["sources"])]
        words += ["--top", fields["top"]]
        words += ["--clock", fields["clock"]] if "clock" in fields else []
        flags = {"ports": "--port", "ties": "--tie", "defines": "-D", corner: "--param"}
        for key, flag in flags.items():
            words += [word for value in fields.get(key, []) for word in (flag, value)]
        return words + [f"-I{root / folder}" for folder in fields["includes"]]

    def with_bug(self, old, new, folder):
        """Fills the folder with an edited copy, as a `root` for `arguments`."""
        for name in ("examples/conform", f"sim/tests/conform/designs/{self.chip}"):
            shutil.copytree(ROOT / name, folder / name)
        files = [folder / source for source in self.fields["sources"]]
        files += [file for each in self.fields["includes"] for file in (folder / each).iterdir()]
        (file,) = {file for file in files if file.is_file() and old in file.read_text()}
        assert file.read_text().count(old) == 1
        file.write_text(file.read_text().replace(old, new))
        return folder


def case(*values, name, quick):
    return pytest.param(*values, id=name, marks=() if quick else pytest.mark.slow)


def pytest_generate_tests(metafunc):
    def each(kind):
        return [(chip, item) for chip, manifest in MANIFESTS.items() for item in manifest[kind]]

    if "corner" in metafunc.fixturenames:
        cases = [
            case(Design(chip, item["name"]), corner, name=name, quick=name in QUICK_DESIGNS)
            for chip, item in each("design")
            for corner in (("fastest", "slowest") if item.get("fastest") else ("only",))
            for name in [f"{chip}-{item['name']}-{corner}"]
        ]
        metafunc.parametrize(("design", "corner"), cases)
    if "bug" in metafunc.fixturenames:
        cases = [
            case(
                Design(chip, bug["design"]),
                bug,
                name=f"{chip}-{bug['name']}",
                quick=number % QUICK_BUG_STEP == 0,
            )
            for number, (chip, bug) in enumerate(each("bug"))
        ]
        metafunc.parametrize(("design", "bug"), cases)


@pytest.fixture
def designs():
    return Design


@pytest.fixture
def conform(own_build, capsys, monkeypatch):
    """Runs the command in the checkout, and returns its status and its JSON."""
    monkeypatch.chdir(ROOT)

    def run(*arguments):
        status = main(["conform", *map(str, arguments), "--json", "--jobs", "1"])
        printed = capsys.readouterr()
        assert status != 2, printed.err
        return status, json.loads(printed.out)

    return run
