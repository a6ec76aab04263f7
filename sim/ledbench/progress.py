"""One line on a terminal that says how long work is getting on. Anywhere else it says nothing."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from threading import Event, Thread

# Quicker work than this shows nothing.
PATIENCE_S = 0.5
REDRAW_S = 0.2
WIPE = "\r\x1b[K"


class Progress:
    """Shown inside a `with`, and wiped as that ends."""

    def __init__(self) -> None:
        self._stage = ""
        self._share: float | None = None
        self._ended = Event()
        self._painter = Thread(target=self._paint, daemon=True)

    def __enter__(self) -> Progress:
        if sys.stderr.isatty():
            self._painter.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def stage(self, name: str) -> Callable[[float], None]:
        """Begins a stage. The result may be called with the share of it that is done."""
        self._stage, self._share = name, None
        return self._reached

    def close(self) -> None:
        self._ended.set()
        if self._painter.is_alive():
            self._painter.join()

    def _reached(self, share: float) -> None:
        self._share = share

    def _paint(self) -> None:
        began = time.monotonic()
        if self._ended.wait(PATIENCE_S):
            return
        while not self._ended.is_set():
            share = "" if (done := self._share) is None else f" {100 * done:.0f} %"
            show_line(f"{self._stage}{share} ({time.monotonic() - began:.0f} s)")
            self._ended.wait(REDRAW_S)
        show_line("")


def show_line(line: str) -> None:
    """In place of the line before."""
    print(f"{WIPE}{line}", end="", file=sys.stderr, flush=True)
