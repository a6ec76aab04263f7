"""Plays a capture to the ideal chip."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from importlib import import_module
from operator import attrgetter

from ledbench.check import levels
from ledbench.check.advise import Traffic
from ledbench.check.result import Result
from ledbench.check.window import Window, cropped
from ledbench.check.wiring import Probe, Wiring
from ledbench.progress import Progress
from ledmodels.bulk.block import blocks, levels_at
from ledmodels.bulk.player import find_player
from ledmodels.captures import Capture, Recording, Track
from ledmodels.captures.channels import printable
from ledmodels.chip import Chip
from ledmodels.errors import InputError
from ledmodels.findings import Findings, Limit, Margin, Scope
from ledmodels.registry import has_part
from ledmodels.trace import UNKNOWN
from ledmodels.units import format_time

MOST_GAPS_LISTED = 5


def replay(
    chip: Chip,
    capture: Capture,
    wiring: Wiring,
    start: int | None = None,
    until: int | None = None,
    progress: Progress | None = None,
) -> Result:
    """The chip hears all that comes before `start`, but only what follows is reported."""
    progress = progress or Progress()
    capture.progress = progress.stage("reading")
    probes = {pin: probe for pin, probe in wiring.items() if isinstance(probe, Probe)}
    recording = capture.read([probe.channel for probe in probes.values()])
    window = Window.of(recording, start, until)
    whole, floats = _pins(chip, wiring, probes, recording)
    pins = {pin: cropped(track, 0, window.until) for pin, track in whole.items()}
    for pin in chip.pins:
        if pins[pin].values == [UNKNOWN]:
            name = probes[pin].channel.name
            raise InputError(f"{name} is X or Z throughout; --tie {pin}=0|1 sets it")
    open_ended = not recording.has_end and window.until == recording.duration

    scope = None
    if window.since or recording.gaps or recording.running or open_ended:
        known_until = window.until if open_ended else None
        scope = Scope(window.since or None, known_until, recording.gaps, recording.running)
    player = find_player(chip, scope)(chip, recording.resolution, scope)
    findings = player.findings
    findings.assumptions += capture.assumptions
    _add_what_the_file_says(findings, recording, window)
    _add_margins_of_violations(findings, player.model.rules.limits)
    levels.report_unknowns(player, pins, window.until)
    player.collect()
    ports = levels.bridged(chip, pins)
    player.begin(levels_at(ports, 0))
    judged = progress.stage("judging")
    for block in blocks(ports, 0, window.until):
        player.play(block)
        judged(block.last / window.until)
    player.end(window.until, open_ended)
    end = player.model.now
    if open_ended:
        findings.assumptions.append(
            f"the file does not say when the recording ends: the levels at "
            f"{format_time(recording.start + window.until)} are assumed to stay, and the report "
            "shows what they lead to"
        )
    _compare_outputs(chip, pins, findings)
    player.collect()

    tied = [port for pin, port in chip.pins.items() if pin not in probes]
    advised = progress.stage("looking for causes")
    if window.until < recording.duration:
        ports = levels.bridged(chip, whole)
    traffic = Traffic(chip, recording, ports, tied, floats, advised)
    findings.advice = sorted(traffic.advice(Window(window.since, end)), key=attrgetter("t"))
    return Result(
        chip,
        printable(capture.path.name),
        capture.format,
        recording.start,
        end,
        wiring,
        pins,
        player,
        player.commands.since(window.since),
        player.violations,
        player.doubts,
        recorded=recording.duration,
        window=window,
    )


def _pins(
    chip: Chip, wiring: Wiring, probes: Mapping[str, Probe], recording: Recording
) -> tuple[dict[str, Track], dict[str, Sequence[int]]]:
    """Each pin as the chip sees it, and the times at which a port is left to its own resistor.

    The recording is changed to match, since two copies of a long one would not fit.
    """
    pins = {pin: Track() for pin in wiring}
    floats: dict[str, Sequence[int]] = {}
    for n, ((pin, probe), track) in enumerate(zip(probes.items(), recording.tracks, strict=True)):
        port = chip.pins.get(pin, "")
        if probe.inverted:
            track.values = [level if level == UNKNOWN else 1 - level for level in track.values]
        elif port in chip.rules.pulls and (floating := recording.floating.pop(n, None)):
            # The resistor is there for the time before the host first drives the pin.
            driven = next((t for t, level in track if level != UNKNOWN), -1)
            floats[port] = memoryview(floating.since)[bisect_right(floating.since, driven) :]
            track = levels.pulled(track, floating, chip.rules.pulls[port], recording.duration)
            recording.tracks[n] = track
        levels.shrink(track)
        pins[pin] = track
    for pin, level in wiring.items():
        if isinstance(level, int):
            pins[pin].set(0, level)
    return pins, floats


def _compare_outputs(chip: Chip, pins: Mapping[str, Track], findings: Findings) -> None:
    captured = [pin for pin in chip.output_pins if pin in pins]
    if captured and has_part(chip.name, "readback"):
        import_module(f"ledmodels.{chip.name}.readback").compare(chip, pins, findings)
    elif captured:
        findings.assumptions.append(
            f"{', '.join(captured)}: shown, but not compared with the chip's"
        )


def _add_margins_of_violations(findings: Findings, limits: Sequence[Limit]) -> None:
    """Firmware can show a breach that the pins hide, so the rules will not measure it."""
    for limit in limits:
        for found in findings.violations:
            if found.rule == limit.rule and found.measured is not None:
                slack, worst = limit.slack(found.measured), findings.margins.get(limit.rule)
                if worst is None or slack < worst.slack:
                    findings.margins[limit.rule] = Margin(limit, found.t, found.measured, slack)


def _add_what_the_file_says(findings: Findings, recording: Recording, window: Window) -> None:
    for found, into in (
        (recording.violations, findings.violations),
        (recording.doubts, findings.doubts),
    ):
        into += (finding for finding in found if window.since <= finding.t <= window.until)
    gaps = [(since, until) for since, until in recording.gaps if since < window.until]
    if not gaps:
        return
    stretches = ", ".join(
        f"from {format_time(recording.start + since)} to {format_time(recording.start + until)}"
        for since, until in gaps[:MOST_GAPS_LISTED]
    )
    if len(gaps) > MOST_GAPS_LISTED:
        stretches += f" and {len(gaps) - MOST_GAPS_LISTED} more times"
    findings.assumptions.append(
        f"the recording has a gap {stretches}: the pins are assumed to keep their levels, so the "
        "state after it may differ, and nothing that a gap could explain is held against the host"
    )
