"""The sentences that the text report and the page share."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby

from ledbench.check.result import Fault, Result
from ledbench.check.wiring import Probe
from ledmodels.chip import Chip
from ledmodels.findings import Violation
from ledmodels.units import MS, NS, US, S, format_current, format_frequency, format_time

MARGIN_HEADINGS = ("rule", "limit", "worst", "margin", "at")


def heading(result: Result) -> list[str]:
    chip, resolution = result.chip, result.findings.resolution
    sampled = f", in steps of {format_time(resolution)}" if resolution else ""
    pins = (
        f"{pin} = {source}" if isinstance(source, Probe) else f"{pin} tied to {source}"
        for pin, source in result.wiring.items()
    )
    changed = [f"{n} = {chip[n]}" for n, p in chip.parameters.items() if chip[n] != p.default]
    since, until = (format_time(result.start + t) for t in result.window)
    part = [] if result.window == (0, result.recorded) else [f"judged from {since} until {until}"]
    return [
        f"{chip.title}: {result.file} ({result.format}, {format_time(result.recorded)}{sampled})",
        ", ".join([*pins, *changed, *part]),
    ]


def timestamp(result: Result, t: int) -> str:
    """The file's own time. One unit and one precision serve a whole report, so that it lines up."""
    furthest = max(abs(result.start), abs(result.start + result.duration))
    unit, name = (S, "s") if furthest >= S else (MS, "ms") if furthest >= MS else (US, "us")
    decimals = len(str(unit)) - len(str(max(result.findings.resolution, NS)))
    return f"{Decimal(result.start + t) / unit:.{max(decimals, 0)}f} {name}"


def currents(chip: Chip, led_ua: Sequence[int]) -> str:
    """`12.7 mA on 1-4; 20 mA on 5-6`."""
    if len(set(led_ua)) == 1:
        return f"{format_current(led_ua[0])} on all {len(led_ua)}" if led_ua[0] else "all off"
    runs: dict[int, list[str]] = defaultdict(list)
    for ua, run in groupby(range(len(led_ua)), led_ua.__getitem__):
        first, *rest = run
        if ua:
            runs[ua].append("-".join(map(chip.channel_name, [first, *rest[-1:]])))
    lit = [f"{format_current(ua)} on {', '.join(names)}" for ua, names in runs.items()]
    return "; ".join(lit + ["others off"] * (0 in led_ua))


def finding(found: Violation) -> str:
    return f"{found.text}{running(found)} [{found.rule}]"


def running(found: Violation) -> str:
    return f"; running: {found.running}" if found.running else ""


def fault(result: Result, repeats: Fault) -> str:
    text = finding(repeats.first)
    if repeats.count == 1:
        return text
    worst = repeats.worst.measured
    return (
        f"{text} ({repeats.count} times, until {timestamp(result, repeats.until)}"
        + ("" if worst is None else f"; worst {format_time(worst)}")
        + ")"
    )


def margins(result: Result) -> Iterator[tuple[str, ...]]:
    """A row under `MARGIN_HEADINGS` for every limit."""
    for limit in result.limits:
        margin = result.findings.margins.get(limit.rule)
        # A bound may depend on the traffic.
        bound = margin.limit.bound if margin else limit.bound
        side = "at least" if limit.kind == "min" else "at most"
        row = limit.rule, f"{limit.what} {side} {format_time(bound)}"
        if margin:
            slack = "+" * (margin.slack >= 0) + format_time(margin.slack)
            if abs(margin.slack) < result.findings.resolution:
                slack += " (within a sample)"
            yield *row, format_time(margin.measured), slack, timestamp(result, margin.t)
        else:
            yield *row, "not seen", "", ""


def core(result: Result) -> list[str]:
    if not (run := result.core):
        return []
    title = f"RTL core at {format_frequency(run.clock_hz)}"
    verdict = (
        f"{title} DIFFERS from the model {run.difference}"
        if run.difference
        else f"{title} equals the model to the cycle: {run.compared} values in {run.cycles} cycles"
    )
    return [verdict, run.against_ideal] if run.against_ideal else [verdict]


def verdict(result: Result) -> str:
    findings = result.findings
    parts = [counted(len(result.commands), "command")]
    if result.violations:
        kinds = counted(sum(repeats.certain for repeats in result.faults), "kind")
        parts.append(f"{counted(len(result.violations), 'violation')} of {kinds}")
    else:
        parts.append("no rule broken")
    if result.doubts:
        parts.append(f"{len(result.doubts)} too close to tell")
    if findings.advice:
        parts.append(f"advice on {', '.join(advice.rule for advice in findings.advice)}")
    parts += (f"{count} {rule} ignored" for rule, count in result.ignored.items())
    if result.core and result.core.difference:
        parts.append("the core differs from the model")
    word = "FAIL" if not result.clean else "ADVICE" if findings.advice else "CLEAN"
    return f"{word}: {', '.join(parts)}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
