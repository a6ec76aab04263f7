"""Child processes that do not outlive their parent, however it ends."""

import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Event
from typing import Any, TypeVar

from ledbench.errors import ToolError

T = TypeVar("T")
R = TypeVar("R")

# Runs the tool beside a watcher that waits on a pipe from this process. When the pipe closes, as
# it does even if this process is killed outright, the watcher kills the tool and all it started.
_GUARD = '(read _ <"/dev/fd/$0"; kill -KILL 0) </dev/null >/dev/null 2>&1 & exec "$@"'

_running: set[int] = set()
_stopping = Event()


def find_tool(name: str, how_to_get: str) -> str:
    """Looks beside this Python first, where pip puts the tools of the extras."""
    path = shutil.which(name, path=str(Path(sys.executable).parent)) or shutil.which(name)
    if path is None:
        raise ToolError(f"{name} was not found; {how_to_get}")
    return path


@contextmanager
def spawn(command: Sequence[str | Path], **options: Any) -> Iterator[subprocess.Popen[str]]:
    if _stopping.is_set():
        raise KeyboardInterrupt
    watched, held = os.pipe()
    try:
        guarded = ["sh", "-c", _GUARD, str(watched), *map(str, command)]
        with subprocess.Popen(
            guarded, pass_fds=[watched], start_new_session=True, text=True, **options
        ) as child:
            _running.add(child.pid)
            try:
                yield child
            finally:
                _running.discard(child.pid)
                _kill(child.pid)
    finally:
        os.close(watched)
        os.close(held)


def run_tool(
    command: Sequence[str | Path],
    cwd: Path | None = None,
    env: Mapping[str, str] | None = None,
    check: bool = True,
    timeout: float | None = None,
) -> subprocess.CompletedProcess[str]:
    """Runs to the end; `stdout` holds both streams. `env` is added to this process's own."""
    name = Path(command[0]).name
    with spawn(
        command,
        cwd=cwd,
        env={**os.environ, **(env or {})},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
    ) as child:
        try:
            output, _ = child.communicate(timeout=timeout)
        except subprocess.TimeoutExpired:
            raise ToolError(f"{name} was stopped after {timeout:g} s") from None
    if check and child.returncode:
        raise ToolError(f"{name} failed:\n" + "\n".join(output.splitlines()[-40:]))
    return subprocess.CompletedProcess(command, child.returncode, output)


def in_parallel(work: Callable[[T], R], items: Iterable[T], jobs: int) -> Iterator[R]:
    """Results as they come. An error or an interrupt stops every tool that is still running."""
    with ThreadPoolExecutor(jobs) as pool:
        futures = [pool.submit(work, item) for item in items]
        try:
            for future in as_completed(futures):
                yield future.result()
        except BaseException:
            _stopping.set()
            for pid in list(_running):
                _kill(pid)
            pool.shutdown(cancel_futures=True)
            _stopping.clear()
            raise


def _kill(group: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, signal.SIGKILL)
