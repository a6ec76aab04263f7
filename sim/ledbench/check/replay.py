"""Plays a capture to the ideal chip."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import dropwhile, islice, pairwise
from operator import attrgetter

from ledbench.check.result import Result
from ledbench.check.wiring import Probe, Wiring
from ledmodels.captures import Capture, Track, merge
from ledmodels.captures.channels import printable
from ledmodels.chip import Chip
from ledmodels.errors import InputError
from ledmodels.findings import Findings
from ledmodels.model import Model
from ledmodels.trace import UNKNOWN, Change
from ledmodels.units import format_time

BATCH = 10_000


def replay(chip: Chip, capture: Capture, wiring: Wiring) -> Result:
    probes = {pin: probe for pin, probe in wiring.items() if isinstance(probe, Probe)}
    recording = capture.read([probe.channel for probe in probes.values()])
    pins = {pin: Track() for pin in wiring}
    for (pin, probe), track in zip(probes.items(), recording.tracks, strict=True):
        if track.values == [UNKNOWN]:
            raise InputError(f"{probe.channel.name} is X or Z throughout; --tie {pin}=0|1 sets it")
        if probe.inverted:
            track.values = [level if level == UNKNOWN else 1 - level for level in track.values]
        pins[pin] = track
    for pin, level in wiring.items():
        if isinstance(level, int):
            pins[pin].set(0, level)

    model = chip.model(resolution=recording.resolution, ripple=False)
    model.hindsight = True
    findings = model.findings
    findings.assumptions += capture.assumptions
    for pin, track in pins.items():
        _report_unknowns(findings, pin, track, recording.duration)
    outputs: dict[str, Track] = defaultdict(Track)
    for t, signal, value in _play(model, *stimulus(chip, pins), recording.duration):
        outputs[signal].set(max(t, 0), value)
    findings.commands = [command for command in findings.commands if command.t >= 0]
    # A rule may date a violation from the start of a level, which it sees only at the end.
    findings.violations.sort(key=attrgetter("t"))
    findings.doubts.sort(key=attrgetter("t"))
    return Result(
        chip,
        printable(capture.path.name),
        capture.format,
        recording.start,
        recording.duration,
        wiring,
        pins,
        dict(outputs),
        findings,
        model.rules.limits,
        last_stated=model.outputs(),
    )


def stimulus(chip: Chip, pins: Mapping[str, Track]) -> tuple[dict[str, int], Iterator[Change]]:
    """The ports' first levels and their changes after that, with X and Z bridged."""
    ports = {chip.pins[pin]: _bridged(track) for pin, track in pins.items()}
    first = {port: track.values[0] for port, track in ports.items()}
    return first, dropwhile(lambda change: change.t == 0, merge(ports))


def _play(
    model: Model, first: Mapping[str, int], changes: Iterator[Change], end: int
) -> Iterator[Change]:
    """The model's output trace."""
    model.begin(-model.rules.lead_in(first), first)
    while batch := list(islice(changes, BATCH)):
        model.feed(batch)
        yield from model.take_outputs()
    model.end(end)
    yield from model.take_outputs()


def _bridged(track: Track) -> Track:
    """An unknown stretch makes no edge: it takes the level before it, or at the start, after it."""
    if UNKNOWN not in track.values:
        return track
    known = Track()
    for t, level in track:
        if level != UNKNOWN:
            known.set(t if known else 0, level)
    return known


def _report_unknowns(findings: Findings, pin: str, track: Track, end: int) -> None:
    if UNKNOWN not in track.values:
        return
    for (t, level), (until, _) in pairwise([*track, (end, 0)]):
        if level == UNKNOWN:
            side = "before" if t else "after"
            text = f"{pin} is X or Z for {format_time(until - t)}: the level {side} it is assumed"
            findings.report(t, "unknown_level", text)
