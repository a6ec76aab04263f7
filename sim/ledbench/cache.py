"""Builds are kept under a hash of all that went into them, so any edit rebuilds."""

import hashlib
import shutil
from collections.abc import Callable, Iterable
from pathlib import Path

from filelock import FileLock

from ledbench.paths import cache_root


def cached(name: str, inputs: Iterable[str | Path], build: Callable[[Path], object]) -> Path:
    """The folder that `build` fills. A path counts by its name and content, not by its time.

    The folder gets its name only when it is whole, and one process builds it while others wait.
    """
    digest = hashlib.sha256()
    for item in inputs:
        digest.update(f"{item}\0".encode())
        if isinstance(item, Path):
            digest.update(item.read_bytes())
    folder = cache_root() / f"{name}-{digest.hexdigest()[:16]}"
    if folder.is_dir():
        return folder
    folder.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(f"{folder}.lock"):
        if not folder.is_dir():
            partial = Path(f"{folder}.partial")
            shutil.rmtree(partial, ignore_errors=True)
            partial.mkdir()
            try:
                build(partial)
                partial.rename(folder)
            finally:
                shutil.rmtree(partial, ignore_errors=True)
    return folder
