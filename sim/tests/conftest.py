import shutil
from pathlib import Path

import pytest

from ledbench.cache import cached
from ledbench.cli import main
from ledbench.paths import cache_root, rtl_root


@pytest.fixture
def own_build(tmp_path, monkeypatch):
    """Results go to a folder of the test's own; compiled programs stay shared."""
    monkeypatch.setenv("LEDBENCH_CACHE", str(cache_root()))
    monkeypatch.setenv("LEDBENCH_BUILD", str(tmp_path / "build"))
    return tmp_path / "build"


@pytest.fixture
def cli(own_build, capsys):
    """Runs the command in this process, and returns its status and all that it printed."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        printed = capsys.readouterr()
        return status, printed.out + printed.err

    return run


@pytest.fixture
def lasting_copy():
    """A folder's copy, to be read only, whose path is the same whenever its content is.

    A build is cached under its sources' paths, so none from `tmp_path` is ever used again.
    """

    def copy(folder):
        files = sorted(path for path in folder.rglob("*") if path.is_file())
        content = [f"{file.relative_to(folder)}\0{file.read_bytes().hex()}" for file in files]
        return cached("copy", content, lambda to: shutil.copytree(folder, to, dirs_exist_ok=True))

    return copy


@pytest.fixture
def plant(tmp_path, monkeypatch, lasting_copy):
    """Edits a copy of the RTL, and points the benches at it."""
    copy = Path(shutil.copytree(rtl_root(), tmp_path / "rtl"))
    monkeypatch.setenv("LEDBENCH_RTL", str(copy))

    def edit(file, old, new):
        text = (copy / file).read_text()
        assert old in text, f"{file} no longer holds {old!r}"
        (copy / file).write_text(text.replace(old, new, 1))
        monkeypatch.setenv("LEDBENCH_RTL", str(lasting_copy(copy)))

    return edit
