"""ledbench.core, as FuseSoC itself reads it."""

import shutil

import pytest
import yaml
from fusesoc.main import fusesoc, parse_args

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
    library = tmp_path / "library"
    library.mkdir()
    shutil.copy(hdl_root() / "ledbench.core", library)
    (library / "rtl").symlink_to(rtl_root())
    (library / "board.core").write_text(BOARD_CORE)
    (library / "board.sv").write_text(BOARD)
    (tmp_path / "fusesoc.conf").write_text(f"[main]\ncache_root = {tmp_path}\n")
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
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
    run("--setup", "--build", "::board", "--iverilog_options=-g2012")
    assert (tmp_path / "work" / "board_1").exists()
