import os
import signal
import subprocess
import sys
import time

import pytest

from ledbench.cache import cached
from ledbench.design import Design
from ledbench.errors import ToolError
from ledbench.process import in_parallel, run_tool


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("LEDBENCH_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_any_edit_rebuilds_even_with_the_old_file_time(cache, tmp_path):
    source, builds = tmp_path / "top.sv", []
    source.write_text("a")

    def build(parameter=1, flag="-O2"):
        cached(
            "top", [flag, *Design("top", (source,), {"P": parameter}).fingerprint()], builds.append
        )
        return len(builds)

    assert [build(), build(), build(parameter=2), build(flag="-O3")] == [1, 1, 2, 3]
    before = source.stat()
    source.write_text("b")
    os.utime(source, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert build() == 4


def test_an_interrupted_build_is_not_cached(cache):
    def interrupted(folder):
        (folder / "half").touch()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cached("top", [], interrupted)
    assert not [path for path in cache.iterdir() if path.is_dir()]
    assert not list(cached("top", [], lambda folder: None).iterdir())


def sleeper(fifo):
    """A tool whose own child holds the FIFO open, so that its end shows as end of file."""
    os.mkfifo(fifo)
    return ["sh", "-c", 'sleep 600 >"$0" & wait', str(fifo)]


def wait_for_end(reader):
    os.set_blocking(reader.fileno(), False)
    for _ in range(600):
        if reader.read() == b"":
            return
        time.sleep(0.1)
    pytest.fail("a process was left behind")


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL])
def test_no_process_outlives_a_killed_parent(how, tmp_path):
    script = "import sys; from ledbench.process import run_tool; run_tool(sys.argv[1:])"
    parent = subprocess.Popen([sys.executable, "-c", script, *sleeper(tmp_path / "fifo")])
    with (tmp_path / "fifo").open("rb", buffering=0) as reader:
        parent.send_signal(how)
        parent.wait()
        wait_for_end(reader)


def test_one_failure_stops_the_other_tools(tmp_path):
    command, readers = sleeper(tmp_path / "fifo"), []

    def fail_once_it_runs():
        readers.append((tmp_path / "fifo").open("rb", buffering=0))
        run_tool(["false"])

    with pytest.raises(ToolError, match="false failed"):
        list(in_parallel(lambda work: work(), [lambda: run_tool(command), fail_once_it_runs], 2))
    with readers[0] as reader:
        wait_for_end(reader)
