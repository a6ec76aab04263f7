"""Settings of the process that spare a short command a third of its time, and change no result."""

import atexit
import gc
import os

OBJECTS_BETWEEN_COLLECTIONS = 50_000
# Over the largest array that a block of edges needs.
KEPT_BYTES = 1 << 22


def start_quickly() -> None:
    """Before numpy is imported."""
    # Nothing here multiplies matrices, and the idle threads would spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage, and there is no use in seeking any at the exit.
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


def keep_freed_memory() -> None:
    """glibc gives memory back to the system, to be cleared anew, in any size not yet freed once."""
    bytes(KEPT_BYTES)
