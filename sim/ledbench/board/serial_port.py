"""A real serial port."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager

import serial

from ledbench.board.link import BAUD, BoardError

# A USB bridge may hold a reply back for 16 ms.
TIMEOUT_S = 0.25
WRITE_TIMEOUT_S = 0.25


class SerialPort:
    def __init__(self, name: str) -> None:
        self.name = name
        with self._explained():
            self._serial = serial.serial_for_url(
                name, BAUD, timeout=TIMEOUT_S, write_timeout=WRITE_TIMEOUT_S, exclusive=True
            )

    def write(self, data: bytes) -> None:
        with self._explained():
            self._serial.write(data)

    def read(self, count: int) -> bytes:
        with self._explained():
            return self._serial.read(count)

    def sleep(self, seconds: float) -> None:
        time.sleep(seconds)

    def time(self) -> float:
        return time.monotonic()

    def close(self) -> None:
        self._serial.close()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (OSError, ValueError) as error:
            number = getattr(error, "errno", None)
            cause = os.strerror(number) if isinstance(number, int) else str(error)
            if isinstance(error.__context__, BlockingIOError):
                cause = "another program is using it"
            raise BoardError(f"{self.name}: {cause}") from None
