"""Stops a cocotb-bus driver or monitor without a deprecation warning."""

from typing import Any


class Stoppable:
    _thread: Any

    def kill(self) -> None:
        """As cocotb-bus's, which calls the deprecated `Task.kill`."""
        if self._thread:
            self._thread.cancel()
            self._thread = None
