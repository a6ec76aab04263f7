"""Writes stretched_high.csv: STH4156 traffic in the CSV layout of Saleae Logic 2.

The firmware dims the main display twice. In the second burst, 9 edges for 7.9 mA, an interrupt
holds EN/SET high for 300 us after the fourth edge.
"""

from pathlib import Path

from ledmodels import MS, US, S, Wave
from ledmodels.sth4156 import Address, Sth4156Host


def traffic() -> Wave:
    host = Sth4156Host()
    wire = host.wire
    wire.low = wire.high = 20 * US
    interrupted = wire.pulses(4) + Wave.hold(300 * US - wire.high) + wire.burst(5)
    return Wave.join(
        [
            wire.level(0, 580 * US),
            host.write(Address.MAIN, 3),
            interrupted,
            Wave.hold(MS // 2),
            host.off(),
        ]
    )


def export() -> str:
    wave = traffic()
    rows = [(t, level) for t, _, level in wave.at(0)]
    # The first burst opens with a low that the wire already has; a last row marks the end.
    rows = [rows[0], *rows[2:], (wave.duration, 0)]
    return "Time [s],EN/SET\n" + "".join(f"{t / S:.9f},{level}\n" for t, level in rows)


if __name__ == "__main__":
    Path(__file__).with_suffix(".csv").write_text(export(), newline="\n")
