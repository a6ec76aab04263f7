"""The report for programs. It is written an entry at a time, so its size costs no memory."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import TextIO

from ledbench.check.result import Result
from ledmodels.findings import Limit, Violation
from ledmodels.units import S


def write_json(result: Result, out: TextIO) -> None:
    findings = result.findings
    lists: dict[str, Iterator[object]] = {
        "commands": ({"t_s": _at(result, t), "text": text} for t, text in result.commands),
        "violations": (_violation(result, found.at(t)) for t, found in result.violations),
        "outputs": ({"t_s": _at(result, t), "led_ua": ua} for t, ua in result.currents),
        "cannot_tell": (_violation(result, found.at(t)) for t, found in result.doubts),
        "advice": (_violation(result, advice) for advice in findings.advice),
        "margins": (_margin(result, limit) for limit in result.limits),
        "assumptions": iter(findings.assumptions),
    }
    out.write(f'{{"chip": {json.dumps(result.chip.name)}')
    for name, entries in lists.items():
        out.write(f',\n "{name}": [')
        out.writelines(f"{',' * (n > 0)}\n  {json.dumps(entry)}" for n, entry in enumerate(entries))
        out.write("]")
    if result.ignored:
        out.write(f',\n "ignored": {json.dumps(result.ignored)}')
    if result.core:
        out.write(f',\n "rtl": {json.dumps(asdict(result.core))}')
    out.write("}\n")


def _at(result: Result, t: int) -> float:
    return (result.start + t) / S


def _seconds(duration: int | None) -> float | None:
    return None if duration is None else duration / S


def _violation(result: Result, violation: Violation) -> dict[str, object]:
    return {
        "t_s": _at(result, violation.t),
        "rule": violation.rule,
        "text": violation.text,
        "measured_s": _seconds(violation.measured),
        "limit_s": _seconds(violation.limit),
        **({"running": violation.running} if violation.running else {}),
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
