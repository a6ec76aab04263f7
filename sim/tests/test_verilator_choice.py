"""Which Verilator is used, and what is said of one that cannot be. Scripts stand in for them."""

import re
import subprocess
import sys
from importlib.metadata import PackageNotFoundError

import pytest

from ledbench import plugin_checks, tool_choice, verilator, verilator_choice
from ledbench.code_coverage import read_counts
from ledbench.design import Design, sources_of
from ledbench.errors import ToolError
from ledbench.paths import rtl_root
from ledbench.verilator_choice import find_verilator

DESIGN = Design("led_sync", sources_of("led_sync"))


def script(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


def install(program, root, version="5.036 2025-04-27", rev="a"):
    (root / "include").mkdir(parents=True, exist_ok=True)
    (root / "include" / "verilated_config.h").write_text(f'#define VERILATOR_VERSION "{version}"\n')
    answers = f"--getenv) echo '{root}';; --version) echo Verilator {version} rev {rev};;"
    return script(program, f'case $1 in {answers} *) echo "ran in $VERILATOR_ROOT";; esac')


def forget():
    find_verilator.cache_clear()
    verilator._toolchain.cache_clear()


@pytest.fixture
def usr(tmp_path, monkeypatch):
    """The user asks for the system's Verilator, and the only one on PATH is in `usr/bin`."""
    (tmp_path / "usr" / "bin").mkdir(parents=True)
    (tmp_path / "usr" / "bin" / "sh").symlink_to("/bin/sh")
    monkeypatch.setenv("CXX", verilator.compiler())
    monkeypatch.setenv("PATH", str(tmp_path / "usr" / "bin"))
    monkeypatch.setenv("LEDBENCH_SYSTEM_TOOLS", "verilator")
    monkeypatch.delenv("VERILATOR_ROOT", raising=False)
    forget()
    yield tmp_path / "usr"
    forget()


@pytest.mark.parametrize("layout", ["prefix", "link", "wrapper", "source tree"])
def test_it_is_found_as_users_have_it(usr, monkeypatch, layout):
    program, root = usr / "bin" / "verilator", usr / "my tools"
    if layout == "prefix":
        install(program, root)
    elif layout == "link":
        program.symlink_to(install(root / "bin" / "verilator", root))
    elif layout == "wrapper":
        real = install(usr / "libexec" / "verilator", root)
        script(program, f'echo "perl: warning: no locale" >&2; exec {real} "$@"')
    else:
        install(program, usr / "other", "5.040")
        program = install(root / "bin" / "verilator", root)
        monkeypatch.setenv("VERILATOR_ROOT", str(root))
    assert str(find_verilator()) == f"system 5.036, {program}"
    assert verilator.verilate(DESIGN, []).endswith(f"ran in {root}\n")


def test_without_the_wheel_nobody_has_to_ask(usr, monkeypatch):
    def missing(package):
        raise PackageNotFoundError(package)

    monkeypatch.delenv("LEDBENCH_SYSTEM_TOOLS")
    monkeypatch.setattr(tool_choice, "version", missing)
    with pytest.raises(ToolError, match=r"not found; install Verilator 5\.036 .* VERILATOR_ROOT$"):
        find_verilator()
    install(usr / "bin" / "verilator", usr, "5.38")
    assert (find_verilator().origin, find_verilator().version) == ("system", "5.038")


@pytest.mark.parametrize(
    ("fault", "said"),
    [
        ("none there", "verilator was not found"),
        ("5.034 2025-02-24", r"Verilator 5\.034 \(.*/usr/bin/verilator\) is too old"),
        ("4.228 2022-10-01", r"Verilator 4\.228 .* is too old"),
        ("5.8", r"Verilator 5\.008 .* is too old"),
        ("unknown", r"has no version in .*verilated_config\.h"),
        ("no headers", r"needs .*verilated_config\.h: No such file or directory"),
        ("fails", "does not work: %Error: inconsistent path"),
    ],
)
def test_one_line_says_what_was_found_and_what_to_do(usr, cli, fault, said):
    program = usr / "bin" / "verilator"
    if fault == "fails":
        script(program, "echo '%Error: inconsistent path.'; echo more; exit 1")
    elif fault == "no headers":
        script(program, f"echo {usr}")
    elif fault != "none there":
        install(program, usr, fault)
    advice = "install Verilator 5.036 or later, .*, or unset LEDBENCH_SYSTEM_TOOLS"
    for command in (["run", "sth4156"], ["lint"], ["soak", "sth4156"]):
        status, printed = cli(*command)
        assert status == 2 and re.fullmatch(f"ledbench: .*{said}; {advice}\n", printed), printed


def test_a_wheel_that_is_too_old_is_refused(usr, monkeypatch):
    monkeypatch.setattr(verilator_choice, "wheel_version", lambda *_: "5.34.0")
    script(usr / "verilator" / "bin" / "verilator_bin", "")
    (usr / "verilator-5.34.0.dist-info").mkdir()
    (usr / "verilator-5.34.0.dist-info" / "METADATA").write_text("Name: verilator\n")
    monkeypatch.syspath_prepend(usr)
    with pytest.raises(ToolError, match=r"Verilator 5\.034 .* is too old; run pip install"):
        find_verilator()


def test_a_plug_in_is_not_blamed_for_it(usr, own_build):
    plugin_checks.elaborate(DESIGN)
    program = install(usr / "bin" / "verilator", usr, rev=usr.parent.name)
    program.write_text(program.read_text().replace('echo "ran', 'exit 1; "'))
    with pytest.raises(ToolError, match="verilator failed"):
        plugin_checks.elaborate(DESIGN)


def test_no_two_verilators_share_a_build(usr, monkeypatch):
    keys = set()
    monkeypatch.setattr(verilator, "cached", lambda _, inputs, __: keys.add(str(inputs)) or usr)
    first = {"root": usr / "a", "version": "5.036", "rev": "a"}
    for change in ({}, {}, {"root": usr / "b"}, {"version": "5.038"}, {"rev": "b"}):
        install(usr / "bin" / "verilator", **first | change)
        forget()
        verilator.build(DESIGN, usr / "main.cpp")
    assert len(keys) == 4


def test_doctor_says_which_is_used_and_fails_for_what_is_asked_in_vain(usr, cli, monkeypatch):
    program = install(usr / "bin" / "verilator", usr)
    status, printed = cli("doctor")
    assert status == 0 and f" system 5.036, {program}\n" in printed, printed
    for tool, row in (("yosys", "yosys"), ("nextpnr", "nextpnr-ecp5"), ("solver", "solver")):
        monkeypatch.setenv("LEDBENCH_SYSTEM_TOOLS", f"verilator,{tool}")
        status, printed = cli("doctor")
        assert status == 1 and re.search(f"\n{row} .* MISSING: apt-get install", printed), printed
    monkeypatch.setenv("LEDBENCH_SYSTEM_TOOLS", "verilator")
    install(program, usr, "5.020")
    forget()
    status, printed = cli("doctor")
    assert status == 1 and f"UNUSABLE: Verilator 5.020 ({program}) is too old; " in printed


def test_doctor_runs_without_cocotb():
    hidden = "import sys; sys.modules.update(cocotb=None, cocotb_tools=None, pyuvm=None)"
    command = [sys.executable, "-c", f"{hidden}; from ledbench.cli import main; main(['doctor'])"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert "nextpnr-ecp5" in done.stdout and not done.stderr, done.stderr


@pytest.mark.parametrize(
    ("instances", "rises", "falls"), [([0], 0, 0), ([1], 1, 0), ([2], 1, 1), ([1, 1, 5], 5, 2)]
)
def test_toggles_counted_in_one_are_told_apart(tmp_path, instances, rises, falls):
    """As Verilator wrote them before 5.040."""
    source = rtl_root() / "common" / "led_sync.sv"
    fields = {"f": source, "l": 9, "n": 3, "page": "v_toggle/led_sync", "o": "q[0]"}
    key = "".join(f"\x01{name}\x02{value}" for name, value in fields.items())
    lines = (f"C '{key}\x01h\x02top.u{n}' {count}\n" for n, count in enumerate(instances))
    (tmp_path / "coverage.dat").write_text("".join(lines))
    counts = read_counts(tmp_path / "coverage.dat")
    assert {(point.kind, point.what): count for point, count in counts.items()} == {
        ("toggle", "q[0]:0->1"): rises,
        ("toggle", "q[0]:1->0"): falls,
    }
