"""`ledbench check` against sigrok's PWM decoder, and how it grows with the number of edges."""

import zipfile
from collections.abc import Sequence
from functools import partial
from itertools import cycle
from pathlib import Path

import numpy as np

from ledbench.benchmarks.figure import LEDBENCH, Figure, medians, peak_megabytes, seconds
from ledbench.process import find_tool, run_tool
from ledmodels import NS
from ledmodels.sth4156 import Address, Sth4156

SAMPLES = 100_000_000
PULSES = 2000
PULSES_A_CHUNK = 80
EDGES = 1_000_000


def measure(folder: Path, repeats: int) -> list[Figure]:
    sigrok = find_tool("sigrok-cli", "install the sigrok-cli package")
    pwm, small, large = folder / "pwm.sr", folder / "small.vcd", folder / "large.vcd"
    _write_pwm_session(pwm)
    _write_commands(small, EDGES // 10)
    _write_commands(large, EDGES)
    check_large: list[str | Path] = [*LEDBENCH, "check", "sth4156", large]
    theirs, ours, tenth, whole = medians(
        repeats,
        partial(_time, [sigrok, "-i", pwm, "-P", "pwm:data=PWM"]),
        partial(_time, [*LEDBENCH, "check", "ktd3156", pwm]),
        partial(_time, [*LEDBENCH, "check", "sth4156", small]),
        partial(_time, check_large),
    )
    return [
        Figure("check_vs_sigrok", theirs / ours, 1.5, parts={"sigrok_s": theirs, "check_s": ours}),
        Figure("check_time_growth", whole / tenth, at_most=12, parts={"s": tenth, "x10_s": whole}),
        Figure("check_million_edges_mb", peak_megabytes(check_large), at_most=500),
    ]


def _time(command: Sequence[str | Path]) -> float:
    return seconds(lambda: run_tool(command))


def _write_pwm_session(path: Path) -> None:
    """1 kHz sampled at 50 MHz, its duty rising from 5 % to 95 %."""
    period = SAMPLES // PULSES
    highs = np.linspace(0.05 * period, 0.95 * period, PULSES).reshape(-1, PULSES_A_CHUNK, 1)
    metadata = "capturefile=logic-1\ntotal probes=1\nsamplerate=50 MHz\nprobe1=PWM\nunitsize=1\n"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as session:
        session.writestr("version", "2")
        session.writestr("metadata", f"[global]\nsigrok version=0.5.2\n\n[device 1]\n{metadata}")
        for number, chunk in enumerate(highs, 1):
            session.writestr(f"logic-1-{number}", (np.arange(period) < chunk).tobytes())


def _write_commands(path: Path, edges: int) -> None:
    host = Sth4156().host()
    waves = cycle([host.write(Address.ALL, data) for data in range(1, 17)])
    t = written = 0
    with path.open("w") as file:
        file.write("$timescale 1 ns $end\n$var wire 1 ! en_set $end\n$enddefinitions $end\n")
        while written < edges:
            wave = next(waves)
            file.writelines(f"#{change.t // NS}\n{change.value}!\n" for change in wave.at(t))
            t, written = t + wave.duration, written + len(wave.changes)
        file.write(f"#{t // NS}\n")
