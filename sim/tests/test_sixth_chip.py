"""A chip can be new folders in the checkout, with no edit to shared code."""

import os
import shutil
import subprocess
import sys

from ledbench.paths import cache_root, hdl_root

EXAMPLE = hdl_root() / "examples" / "sixth_chip"


def test_the_example_chip_runs_soaks_and_checks_once_copied_in(tmp_path):
    for folder in ("rtl", "models", "tb", "sim"):
        shutil.copytree(hdl_root() / folder, tmp_path / folder)
    shutil.copytree(EXAMPLE, tmp_path, dirs_exist_ok=True)
    (tmp_path / "en.csv").write_text("Time [s],en\n0,0\n0.001,1\n0.002,1\n")
    packages = os.pathsep.join(str(tmp_path / folder) for folder in ("models", "tb", "sim"))
    environment = os.environ | {"PYTHONPATH": packages, "LEDBENCH_CACHE": str(cache_root())}

    def ledbench(*arguments):
        command = [sys.executable, "-m", "ledbench", *arguments]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    assert "demo default: pass" in ledbench("run", "demo")
    assert "pass" in ledbench("soak", "demo", "--cycles=1e6")
    assert "LED on" in ledbench("check", "demo", "en.csv")
    assert "clean" in ledbench("lint", "demo")


def test_copying_the_example_in_overwrites_nothing():
    files = (path.relative_to(EXAMPLE) for path in EXAMPLE.glob("[!.]*") if path.is_file())
    copied_before = (hdl_root() / "rtl" / "demo").exists()
    assert copied_before or not [file for file in files if (hdl_root() / file).exists()]
