"""A verdict as text, as JSON and as JUnit."""

import re
import xml.etree.ElementTree as ElementTree
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ledbench import junit
from ledbench.conform.verdict import Result, Verdict
from ledbench.paths import shown
from ledbench.table import format_table
from ledmodels.envelope.judge import moment
from ledtb.conformance.job import Finding
from ledtb.conformance.suite import Suite

Replay = Callable[[str], str]
"""The command that runs one testpoint again."""

COMMANDS_SHOWN, SHRUNK_COMMANDS_SHOWN = 4, 20
_JUNIT_NAME = "ledbench conform"


def status(result: Result) -> str:
    return "skipped" if result.skipped else "failed" if result.failed else "passed"


def listing(suite: Suite) -> str:
    pins = suite.chip_type.pins.values()
    ports = [
        [name, "pin" if name in pins else "input", bits] for name, bits in suite.inputs.items()
    ]
    ports += [[name, "output", bits] for name, bits in suite.outputs.items()]
    points = (f"{each.name} ({each.source})\n    {each.text}" for each in suite.testpoints.values())
    return "\n".join([format_table(["port", "kind", "bits"], ports), "", *points])


def as_text(verdict: Verdict, replay: Replay, strict: bool) -> str:
    departures = verdict.departures
    rows = []
    for result in verdict.results:
        testpoint = result.testpoint
        word = {"passed": "pass", "failed": "FAIL"}.get(
            status(result), f"skipped: {result.skipped}"
        )
        if word == "pass" and any(testpoint.name == d.seen_in[0] for d in departures.values()):
            word = "pass, with a departure"
        whose = "our assumption" if testpoint.source.assumed else testpoint.source.text
        rows.append([testpoint.name, _clipped(whose), result.report.bounds, word])
    parts = [format_table(["testpoint", "section", "bounds", "result"], rows)]
    if verdict.job.chosen:
        parts.append("\n".join(f"{what}: {option}" for what, option in verdict.job.chosen.items()))
    if departures and not strict and not verdict.passed:
        names = "".join(f"\n  {source.text}" for source in departures)
        parts.append(f"Departures from our assumptions, which may follow from a failure:{names}")
    elif departures and not strict:
        parts.append("Departures from our assumptions, where the datasheet is silent:")
        for departure in departures.values():
            heading = f"DEPARTS {_names(departure.seen_in)}"
            parts.append(_describe(heading, departure.finding, "", replay(departure.seen_in[0])))
    for same in _alike(verdict):
        heading = f"FAIL {_names([result.testpoint.name for result in same])}"
        parts.append(_failure(heading, same[0], replay))
    waves = [result.waves for result in verdict.results if result.waves]
    if waves:
        parts.append("\n".join(f"waveform: {shown(path)}" for path in waves))
    return "\n\n".join(parts)


def last_line(verdict: Verdict, strict: bool) -> str:
    counts, departures = Counter(map(status, verdict.results)), len(verdict.departures)
    tally = ", ".join(f"{counts[word]} {word}" for word in ("passed", "failed", "skipped"))
    bounds = sum(result.report.bounds for result in verdict.results)
    line = f"{'PASS' if verdict.passed else 'FAIL'}: {tally}; {bounds:,} bounds"
    if departures:
        line += f"; {departures} departure{'s' * (departures > 1)} from our assumptions"
        line += "" if strict else ", which --strict would fail"
    return line


def as_json(verdict: Verdict, replay: Replay) -> dict[str, Any]:
    def testpoint(result: Result) -> dict[str, Any]:
        point, failure = result.testpoint, result.failure
        return {
            "name": point.name,
            "section": point.source.text,
            "assumed": point.source.assumed,
            "text": point.text,
            "result": status(result),
            "reason": result.skipped or result.report.trouble,
            "bounds": result.report.bounds,
            "failure": failure and _fields(failure, replay(point.name)) | {"shrunk": result.shrunk},
            "waves": result.waves and str(result.waves),
        }

    counts = Counter(map(status, verdict.results))
    return {
        "conforms": verdict.passed,
        **{word: counts[word] for word in ("passed", "failed", "skipped")},
        "choices": verdict.job.chosen,
        "testpoints": list(map(testpoint, verdict.results)),
        "departures": [
            _fields(each.finding, replay(each.seen_in[0])) | {"testpoints": each.seen_in}
            for each in verdict.departures.values()
        ],
    }


def write_junit(verdict: Verdict, replay: Replay, name: str, path: Path) -> None:
    counts = Counter(map(status, verdict.results))
    totals = {"tests": len(verdict.results), "failures": counts["failed"], "errors": 0}
    totals["skipped"] = counts["skipped"]
    suites = ElementTree.Element("testsuites", name=_JUNIT_NAME)
    suite = ElementTree.SubElement(suites, "testsuite", {k: str(n) for k, n in totals.items()})
    suite.set("name", name)
    for result in verdict.results:
        test, seconds = result.testpoint.name, f"{result.seconds:.3f}"
        case = ElementTree.SubElement(suite, "testcase", classname=name, name=test, time=seconds)
        if result.skipped:
            ElementTree.SubElement(case, "skipped", message=result.skipped)
        elif result.failed:
            text = _failure(test, result, replay)
            junit.add_failure(case, text, text)
        elif departures := result.report.departures:
            texts = (_describe("DEPARTS", found, "", replay(test)) for found in departures)
            ElementTree.SubElement(case, "system-out").text = "\n\n".join(texts)
    junit.save(suites, path)


def forget_junit(path: Path) -> None:
    """Removes an earlier run's verdict, but no other file that `--junit` may name by mistake."""
    if path.is_file():
        with path.open(errors="replace") as file:
            ours = f'<testsuites name="{_JUNIT_NAME}">' in file.read(200)
        if ours:
            path.unlink(missing_ok=True)


def _alike(verdict: Verdict) -> list[list[Result]]:
    """One bug often fails many testpoints, after the same kind of command. The shortest first."""
    groups: dict[object, list[Result]] = {}
    failed = [result for result in verdict.results if result.failed]
    for result in sorted(
        failed, key=lambda each: len(each.failure.commands) if each.failure else 0
    ):
        if found := result.failure:
            last = "".join(sent.text for sent in found.commands[-1:])
            key: object = found.source, found.port, re.sub(r"\(.*|\w*\d\w*", "", last)
        else:
            key = str(result.report.trouble).partition("\n")[2]
        groups.setdefault(key, []).append(result)
    return list(groups.values())


def _failure(heading: str, result: Result, replay: Replay) -> str:
    line = replay(result.testpoint.name)
    if result.failure is None:
        return f"{heading}: {result.report.trouble}\n  replay:    {line}"
    how = " (shrunk)" if result.shrunk else " (too long to shrink further)"
    point = result.testpoint
    about = f"{point.text} ({point.source.text})"
    return _describe(heading, result.failure, how, line, f"\n  testpoint: {about}")


def _describe(heading: str, found: Finding, how: str, replay: str, more: str = "") -> str:
    most = SHRUNK_COMMANDS_SHOWN if how else COMMANDS_SHOWN
    left_out, last = found.commands[:-most], found.commands[-most:]
    commands = [f"    {'...':>16}  {len(left_out)} more"] if left_out else []
    commands += [f"    {moment(sent.t):>16}  {sent.text}" for sent in last]
    window = "{} to {}".format(*map(moment, found.window))
    window += f" ({timed_by})" if (timed_by := _timed_by(found)) else ""
    return "\n".join(
        [
            f"{heading}: {found.source}{more}",
            f"  commands{how}:{'' if commands else ' none since power-on'}",
            *commands,
            f"  expected:  {found.expected}",
            f"  due:       {'to come' if found.due else 'to hold'} from {window}",
            f"  came:      {found.came}",
            f"  replay:    {replay}",
        ]
    )


def _fields(found: Finding, replay: str) -> dict[str, Any]:
    return {
        "section": found.source.text,
        "assumed": found.source.assumed,
        "port": found.port,
        "t_ps": found.t,
        "commands": [{"t_ps": sent.t, "text": sent.text} for sent in found.commands],
        "expected": found.expected,
        "window_ps": list(found.window),
        "timed_by": _timed_by(found) or None,
        "due": "to come" if found.due else "to hold",
        "came": found.came,
        "replay": replay,
    }


def _timed_by(found: Finding) -> str:
    """A wrong time shows as a wrong current, so this may be the section to read."""
    return found.commands[-1].timed_by if found.commands else ""


def _names(names: list[str]) -> str:
    return names[0] + f" and {len(names) - 1} more" * (len(names) > 1)


def _clipped(text: str, width: int = 48) -> str:
    return text if len(text) <= width else f"{text[: width - 3]}..."
