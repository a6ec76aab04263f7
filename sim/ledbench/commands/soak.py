"""`ledbench soak`: long seeded traffic with faults, through each of a core's builds in turn."""

import argparse
import shlex
import time
from functools import partial
from itertools import count, cycle
from pathlib import Path
from random import Random

from ledbench import options
from ledbench.paths import build_root, shown
from ledbench.soak.episode import FIRST_CHANGE, Episode, replay, run_episode
from ledbench.soak.shrink import Shrinker
from ledbench.table import format_table
from ledmodels import InputError
from ledmodels.envelope import Breach
from ledmodels.errors import unknown
from ledtb.bench import Bench, find_bench
from ledtb.recording import read_trace, write_trace


def cycle_count(text: str) -> int:
    try:
        return options.positive(str(int(float(text))))
    except (ValueError, OverflowError):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of cycles") from None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_chip(parser)
    parser.add_argument("--cycles", type=cycle_count, default=10**8, help="a core (default: 1e8)")
    parser.add_argument("--seed", type=int, default=1, help="default: 1")
    parser.add_argument("--config", help="only this build of the core")
    parser.add_argument("--replay", type=Path, metavar="TRACE", help="run a trace that a soak left")


def run(args: argparse.Namespace) -> int:
    benches = [find_bench(chip) for chip in options.chosen_chips(args)]
    for bench in benches:
        if args.config and args.config not in bench.core_configs:
            raise unknown(f"{bench.name} config", args.config, bench.core_configs)
    if args.replay:
        if not args.chip:
            raise InputError("--replay needs the CHIP that the trace is for")
        return _replay(benches[0], args.config or "default", args.replay)
    rows = [_soak(bench, args) for bench in benches]
    header = ["chip", "cycles", "input changes", "comparisons", "bounds", "cycles/s", "result"]
    print(f"\n{format_table(header, rows)}")
    return int(any(row[-1] != "pass" for row in rows))


def _soak(bench: Bench, args: argparse.Namespace) -> list[object]:
    cycles = changes = comparisons = bounds = tenths = 0
    started = time.monotonic()
    for number, config in zip(count(), cycle([args.config] if args.config else bench.core_configs)):
        rng = Random(f"{args.seed} {number}")
        episode = run_episode(bench, config, rng, args.cycles - cycles)
        cycles += episode.cycles
        changes += len(episode.inputs)
        comparisons += episode.comparisons
        bounds += episode.bounds
        if episode.fault:
            _report(bench, config, episode, args.seed)
        if episode.fault or cycles >= args.cycles:
            break
        if tenths < (tenths := 10 * cycles // args.cycles):
            print(f"{bench.name}: {cycles:,} cycles", flush=True)
    rate = round(cycles / (time.monotonic() - started))
    return [
        bench.name,
        cycles,
        changes,
        comparisons,
        bounds,
        rate,
        "FAIL" if episode.fault else "pass",
    ]


def _report(bench: Bench, config: str, episode: Episode, seed: int) -> None:
    assert episode.fault
    clock = bench.configs[config].clock
    found = "a breach of the envelope" if isinstance(episode.fault, Breach) else "a difference"
    print(f"{bench.name} {config}: {found} after {len(episode.inputs):,} changes", flush=True)
    shrinker = Shrinker(clock, partial(replay, bench, config), episode.inputs, episode.fault)
    shrinker.shrink()
    path = build_root() / "soak" / f"{bench.name}-{config}-{seed}.trace"
    path.parent.mkdir(parents=True, exist_ok=True)
    write_trace(path, shrinker.inputs, shrinker.end)
    print(f"  shrunk to {len(shrinker.inputs)}: {shrinker.fault.describe(clock)}")
    trace = shlex.quote(shown(path))
    print(f"  replay: ledbench soak {bench.name} --config {config} --replay {trace}")


def _replay(bench: Bench, config: str, path: Path) -> int:
    chip, clock = bench.chip(config), bench.configs[config].clock
    inputs, end = read_trace(path)
    times = [FIRST_CHANGE, *(change.t for change in inputs), end]
    if times != sorted(times):
        raise InputError(f"{path}: times must start at {FIRST_CHANGE} ps or later and never fall")
    ports = chip.idle()
    for change in inputs:
        if change.signal not in ports:
            raise unknown(f"{chip.title} input", change.signal, ports)
    fault = replay(bench, config, inputs, end)
    print(fault.describe(clock) if fault else "the core and the model agree")
    return int(fault is not None)
