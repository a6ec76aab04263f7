"""`ledbench check` on busy captures: against sigrok-cli in CPU time, and at ten times the size."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from ledbench.benchmarks import traffic
from ledbench.benchmarks.capture_files import VCD_STEPS, write_csv, write_session, write_vcd
from ledbench.benchmarks.figure import LEDBENCH, Figure, cpu_seconds, medians, peak_megabytes
from ledbench.benchmarks.traffic import RATE, US, Traffic
from ledbench.errors import ToolError
from ledbench.process import find_tool, run_tool

_sth4156 = partial(traffic.pulse_counts, "sth4156", "en_set", 17)
_ap3156 = partial(traffic.pulse_counts, "ap3156", "sdi", 11)

# How to make each, and of how many frames. In a faulty one every frame breaks a rule.
WORKLOADS: Mapping[str, tuple[Callable[[int], Traffic], int]] = {
    "stp16cpc26": (traffic.stp16cpc26_frames, 10_000),
    "stp16cpc26_faulty": (partial(traffic.stp16cpc26_frames, faulty=True), 10_000),
    "sm8133b": (traffic.sm8133b_frames, 20_000),
    "sm8133b_faulty": (partial(traffic.sm8133b_frames, half=US // 2), 20_000),
    "ktd3156": (traffic.ktd3156_fade, 100_000),
    "ktd3156_faulty": (traffic.ktd3156_too_fast, 100_000),
    "sth4156": (_sth4156, 4000),
    "sth4156_faulty": (partial(_sth4156, low=US // 8), 4000),
    "ap3156": (_ap3156, 5000),
    "ap3156_faulty": (partial(_ap3156, low=US // 8), 5000),
}
CSV_WORKLOADS = {"stp16cpc26": (traffic.stp16cpc26_frames, 14_167)}
"""Eight million rows."""
FORMATS = {
    "sr": (write_session, WORKLOADS, []),
    # Or sigrok would decode 400 samples for each one taken.
    "vcd": (write_vcd, WORKLOADS, ["-I", f"vcd:downsample={int(VCD_STEPS)}"]),
    "csv": (write_csv, CSV_WORKLOADS, ["-I", f"csv:header=yes:samplerate={RATE}"]),
}
MOST_EDGES = 10_000_000


def measure(folder: Path, repeats: int) -> list[Figure]:
    figures = []
    for suffix, (_, workloads, _) in FORMATS.items():
        captures = {name: make(frames) for name, (make, frames) in workloads.items()}
        figures.append(_against_sigrok(suffix, captures, folder / f"dense.{suffix}", repeats))
    return [*figures, measure_noise(folder, repeats)]


def measure_noise(folder: Path, repeats: int) -> Figure:
    """On a serial bus, where sigrok finds few words to decode and `check` a fault in every edge."""
    buses = {chip: WORKLOADS[f"{chip}_faulty"] for chip in ("stp16cpc26", "sm8133b")}
    captures = {chip: traffic.noise_for(make(frames)) for chip, (make, frames) in buses.items()}
    return _against_sigrok("noise", captures, folder / "noise.sr", repeats)


def _against_sigrok(kind: str, captures: Mapping[str, Traffic], path: Path, repeats: int) -> Figure:
    sigrok = find_tool("sigrok-cli", "install the sigrok-cli package")
    write, _, reader = FORMATS[path.suffix[1:]]
    parts, ratios = dict[str, float](), []
    for name, busy in captures.items():
        write(busy, path)
        work = ["-O", "null"] if kind == "csv" else ["-P", busy.decoder]
        decode = partial(run_tool, [sigrok, *reader, "-i", path, *work])
        theirs, ours = medians(
            repeats, partial(cpu_seconds, decode), partial(_check_seconds, busy, path)
        )
        parts |= {f"{name}_sigrok_s": theirs, f"{name}_check_s": ours}
        ratios.append(theirs / ours)
    path.unlink()
    return Figure(f"dense_{kind}_vs_sigrok", min(ratios), at_least=3, parts=parts)


def measure_large(folder: Path, repeats: int) -> list[Figure]:
    """Each is run once, whatever `repeats`."""
    growth, megabytes = {}, {}
    for suffix, (write, workloads, _) in FORMATS.items():
        path = folder / f"large.{suffix}"
        for name, (make, frames) in workloads.items():
            times = []
            for count in (frames, 10 * frames):
                write(busy := make(count), path)
                times.append(_check_seconds(busy, path))
            growth[f"{name}_{suffix}"] = times[1] / times[0]
        path.unlink()
    path = folder / "large.vcd"
    for name, (make, frames) in WORKLOADS.items():
        # A little under, as one channel may have no more.
        count = int(0.999 * frames * MOST_EDGES / len(make(frames)))
        busy = make(count)
        write_vcd(busy, path, jitter=not busy.legal)
        megabytes[name] = peak_megabytes(_check(busy, path), not busy.legal)
    path.unlink()
    return [
        Figure("dense_time_growth", max(growth.values()), at_most=12, parts=growth),
        Figure("check_ten_million_edges_mb", max(megabytes.values()), at_most=500, parts=megabytes),
    ]


def _check(busy: Traffic, path: Path) -> list[str | Path]:
    return [*LEDBENCH, "check", busy.chip, path, *busy.flags]


def _check_seconds(busy: Traffic, path: Path) -> float:
    def check() -> None:
        done = run_tool(_check(busy, path), check=False)
        if done.returncode != (not busy.legal):
            raise ToolError(f"check misjudged {busy.chip}: {done.stdout.splitlines()[-1]}")

    return cpu_seconds(check)
