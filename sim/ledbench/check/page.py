"""The report as one self-contained web page. `page.js` draws it from the data embedded here."""

import json
from collections.abc import Iterable
from importlib.resources import files
from typing import TextIO

from ledbench.check import wording
from ledbench.check.result import Result
from ledmodels.findings import Command, Violation
from ledmodels.trace import UNKNOWN

UNKNOWN_ON_PAGE = 2


def write_page(result: Result, out: TextIO) -> None:
    folder = files(__package__)
    before, after = (folder / "page.html").read_text("utf-8").split("/*DATA*/")
    out.write(before)
    # With no "<" in it, nothing in the data can end its script element.
    out.write(json.dumps(_data(result), separators=(",", ":")).replace("<", "\\u003c"))
    out.write(after.replace("/*SCRIPT*/", (folder / "page.js").read_text("utf-8")))


def _data(result: Result) -> dict[str, object]:
    findings = result.findings
    return {
        "heading": wording.heading(result),
        "verdict": wording.verdict(result),
        "clean": result.clean,
        "notes": wording.core(result) + [f"Assumed: {text}" for text in findings.assumptions],
        "start": result.start,
        "duration": result.duration,
        "since": result.window.since,
        "pins": [
            {
                "name": pin,
                "t": track.times.tolist(),
                "level": [UNKNOWN_ON_PAGE if v == UNKNOWN else v for v in track.values],
            }
            for pin, track in result.pins.items()
        ],
        "commands": _events(Command(*entry) for entry in result.commands),
        "violations": _events(found.at(t) for t, found in result.violations),
        "doubts": _events(found.at(t) for t, found in result.doubts),
        "advice": _events(findings.advice),
        "causes": [
            {
                "t": advice.t,
                "span": advice.measured or 0,
                "at": wording.timestamp(result, advice.t),
                "text": wording.finding(advice),
            }
            for advice in findings.advice
        ],
        "faults": [
            {
                "t": fault.first.t,
                "span": fault.first.measured or 0,
                "at": wording.timestamp(result, fault.first.t),
                "text": wording.fault(result, fault),
                "certain": fault.certain,
            }
            for fault in result.faults
        ],
        "margins": [wording.MARGIN_HEADINGS, *wording.margins(result)],
        "currents": _currents(result),
    }


def _events(events: Iterable[Command | Violation]) -> dict[str, object]:
    """Texts repeat, so each is stored once."""
    texts: dict[str, int] = {}
    times, numbers = [], []
    for event in events:
        times.append(event.t)
        text = event.text + wording.running(event) if isinstance(event, Violation) else event.text
        numbers.append(texts.setdefault(text, len(texts)))
    return {"t": times, "text": numbers, "texts": list(texts)}


def _currents(result: Result) -> dict[str, object]:
    """A state is a string with one character a channel: its place in `ua`, counted from "A"."""
    letters: dict[int, str] = {}
    states: dict[str, int] = {}
    times, numbers = [], []
    for t, currents in result.currents:
        for ua in set(currents) - letters.keys():
            letters[ua] = chr(ord("A") + len(letters))
        times.append(t)
        numbers.append(states.setdefault("".join(map(letters.__getitem__, currents)), len(states)))
    names = [result.chip.channel_name(n) for n in range(result.chip.channels)]
    return {"names": names, "ua": list(letters), "t": times, "state": numbers, "states": [*states]}
