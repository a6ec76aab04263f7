"""The report for a terminal: a timeline, then a summary."""

import heapq
from collections.abc import Iterator
from operator import itemgetter
from textwrap import indent
from typing import TextIO

from ledbench.check import wording
from ledbench.check.result import Result
from ledbench.table import format_table

# After a longer timeline than this the faults have scrolled away, so they are listed again.
SCREENFUL = 30


def write_text(result: Result, out: TextIO) -> None:
    out.writelines(f"{line}\n" for line in _lines(result))


def _lines(result: Result) -> Iterator[str]:
    findings = result.findings
    faults = [
        (
            fault.first.t,
            "VIOLATION" if fault.certain else "cannot tell",
            wording.fault(result, fault),
        )
        for fault in result.faults
    ]
    commands = ((t, "command", text) for t, text in findings.commands)
    currents = ((t, "LEDs", wording.currents(result.chip, ua)) for t, ua in result.currents())
    width = max(len(wording.timestamp(result, t)) for t in (0, result.duration))

    def line(t: int, kind: str, text: str) -> str:
        return f"  {wording.timestamp(result, t):>{width}}  {kind:<11}  {text}"

    yield from wording.heading(result)
    yield "\nTimeline"
    length = 0
    for event in heapq.merge(commands, faults, currents, key=itemgetter(0)):
        yield line(*event)
        length += 1
    if faults and length > SCREENFUL:
        yield "\nFaults"
        yield from (line(*fault) for fault in faults)
    yield "\nWorst margins"
    yield indent(format_table(wording.MARGIN_HEADINGS, wording.margins(result)), "  ")
    if findings.assumptions:
        yield "\nAssumed"
        yield from (f"  {assumption}" for assumption in findings.assumptions)
    yield ""
    yield from wording.core(result)
    yield wording.verdict(result)
