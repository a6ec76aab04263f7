"""ledbench.core, as FuseSoC itself reads it."""

import logging
import re
import shutil
import signal

import pytest
import yaml

from ledbench.design import sources_of
from ledbench.paths import hdl_root, rtl_root
from ledmodels import chip_names

TOPS = [f"{chip}{end}" for chip in chip_names() for end in ("", "_host")] + ["stp16cpc26_chain"]

BOARD_CORE = """CAPI=2:
name: ::board:1
filesets:
  rtl: {files: [board.sv], file_type: systemVerilogSource, depend: ["::ledbench"]}
targets:
  default: {filesets: [rtl], toplevel: board}
"""
BOARD = f"module board; {' '.join(f'{top} u_{top} ();' for top in TOPS)} endmodule\n"


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs FuseSoC on a library of its own, and returns the files that it hands the tool."""
    # It takes over Ctrl-C when imported, and the root logger when run.
    on_interrupt = signal.getsignal(signal.SIGINT)
    from fusesoc.main import fusesoc, parse_args

    signal.signal(signal.SIGINT, on_interrupt)
    library = tmp_path / "library"
    library.mkdir()
    shutil.copy(hdl_root() / "ledbench.core", library)
    (library / "rtl").symlink_to(rtl_root())
    (library / "board.core").write_text(BOARD_CORE)
    (library / "board.sv").write_text(BOARD)
    (tmp_path / "fusesoc.conf").write_text(f"[main]\ncache_root = {tmp_path}\n")
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(logging.root, "handlers", [])
        common = "--config=fusesoc.conf --cores-root=library run --work-root=work --no-export"
        fusesoc(parse_args([*common.split(), "--tool=icarus", *arguments]))
        (description,) = (tmp_path / "work").glob("*.eda.yml")
        files = yaml.safe_load(description.read_text())["files"]
        return tuple((tmp_path / "work" / file["name"]).resolve() for file in files)

    return run


@pytest.mark.parametrize("top", TOPS)
def test_each_target_lists_the_modules_sources(run, top):
    assert run("--setup", f"--target={top}", "::ledbench") == sources_of(top)


def test_the_default_target_lists_them_all_once(run):
    files = run("--setup", "::board")[:-1]
    assert sorted(files) == sorted({path for top in TOPS for path in sources_of(top)})


@pytest.mark.icarus
def test_another_project_builds_every_module(run, tmp_path):
    run("--build", "::board")
    assert (tmp_path / "work" / "board_1").exists()


def compiled(tmp_path):
    return (tmp_path / "work" / "ledbench_0.1.0").read_text()


def parameters_of(top, program):
    """As Icarus elaborated them."""
    scope = re.search(rf'\.scope module, "{top}" "{top}".*?(?=\.scope|\Z)', program, re.DOTALL)
    found = re.findall(r'\.param/l "(\w+)" 0 [^,]*, \+?C4<([01]+)>', scope[0])
    return {name: int(bits, 2) for name, bits in found}


@pytest.mark.icarus
@pytest.mark.parametrize("top", TOPS)
def test_each_target_builds_and_takes_every_parameter_of_its_module(run, tmp_path, top):
    run("--build", f"--target={top}", "::ledbench")
    defaults = parameters_of(top, compiled(tmp_path))
    names = re.findall(r"^\s*parameter int (\w+)", sources_of(top)[-1].read_text(), re.MULTILINE)
    others = {name: defaults[name] + (-1 if defaults[name] > 2 else 1) for name in names}
    run("--build", f"--target={top}", "::ledbench", *(f"--{k}={v}" for k, v in others.items()))
    assert others and others.items() <= parameters_of(top, compiled(tmp_path)).items()


@pytest.mark.icarus
def test_a_clock_that_is_too_slow_stops_the_build(run, capsys):
    with pytest.raises(SystemExit):
        run("--build", "--target=sth4156", "::ledbench", "--CLK_HZ=12000000")
    assert "CLK_HZ_is_too_slow" in capsys.readouterr().err


@pytest.mark.icarus
def test_the_default_target_builds_every_module(run, tmp_path):
    run("--build", "::ledbench")
    assert all(parameters_of(top, compiled(tmp_path)) for top in TOPS)
