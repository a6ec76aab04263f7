"""The report for programs. It is written piece by piece, so its size costs no memory."""

import json
from collections.abc import Callable, Iterator
from dataclasses import asdict
from itertools import islice
from typing import TextIO

from ledbench.check.result import Result
from ledmodels.bulk.log import Finding, Log
from ledmodels.bulk.run import B
from ledmodels.findings import Limit
from ledmodels.units import S

ENTRIES_A_WRITE = 256


def write_json(result: Result, out: TextIO) -> None:
    lists: dict[str, Iterator[str]] = {
        "commands": _timed(result, result.commands, lambda text: {"text": text}),
        "violations": _timed(result, result.violations, _finding),
        "outputs": _timed(result, result.currents, lambda ua: {"led_ua": ua}),
        "cannot_tell": _timed(result, result.doubts, _finding),
        "advice": _timed(result, result.advice, _finding),
        "margins": (json.dumps(_margin(result, limit)) for limit in result.limits),
        "assumptions": map(json.dumps, result.findings.assumptions),
    }
    out.write(f'{{"chip": {json.dumps(result.chip.name)}')
    for name, entries in lists.items():
        out.write(f',\n "{name}": [')
        comma = ""
        while some := ",\n  ".join(islice(entries, ENTRIES_A_WRITE)):
            out.write(f"{comma}\n  {some}")
            comma = ","
        out.write("]")
    if result.ignored:
        out.write(f',\n "ignored": {json.dumps(result.ignored)}')
    if result.core:
        out.write(f',\n "rtl": {json.dumps(asdict(result.core))}')
    out.write("}\n")


def _timed(result: Result, log: Log[B], fields: Callable[[B], dict[str, object]]) -> Iterator[str]:
    """An object for each entry. All that follows its time is encoded once for many."""
    rests = log.mapped(lambda body: json.dumps(fields(body)).removeprefix("{"))
    return (f'{{"t_s": {_at(result, t)}, {rest}' for t, rest in rests)


def _at(result: Result, t: int) -> float:
    return (result.start + t) / S


def _seconds(duration: int | None) -> float | None:
    return None if duration is None else duration / S


def _finding(found: Finding) -> dict[str, object]:
    return {
        "rule": found.rule,
        "text": found.text,
        "measured_s": _seconds(found.measured),
        "limit_s": _seconds(found.limit),
        **({"running": found.running} if found.running else {}),
    }


def _margin(result: Result, limit: Limit) -> dict[str, object]:
    margin = result.findings.margins.get(limit.rule)
    return {
        "t_s": margin and _at(result, margin.t),
        "rule": limit.rule,
        "kind": limit.kind,
        "measured_s": margin and _seconds(margin.measured),
        "limit_s": _seconds(margin.limit.bound if margin else limit.bound),
        "margin_s": margin and _seconds(margin.slack),
    }
