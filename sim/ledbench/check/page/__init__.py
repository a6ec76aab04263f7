"""The report as one self-contained web page. The scripts draw it from the data embedded here."""

import json
from importlib.resources import files
from typing import TextIO

from ledbench.check import wording
from ledbench.check.page import packing
from ledbench.check.result import Result
from ledmodels.bulk.log import Finding

# Each uses only those before it.
SCRIPTS = ("unpack.js", "view.js", "lanes.js", "currents.js", "plot.js", "tables.js", "controls.js")
MOST_FAULTS = 200


def write_page(result: Result, out: TextIO) -> None:
    folder = files(__package__)
    before, after = (folder / "page.html").read_text("utf-8").split("/*DATA*/")
    out.write(before)
    for piece in json.JSONEncoder(separators=(",", ":")).iterencode(_data(result)):
        # With no "<" in it, nothing in the data can end its script element.
        out.write(piece.replace("<", "\\u003c"))
    script = "\n".join((folder / name).read_text("utf-8") for name in SCRIPTS)
    out.write(after.replace("/*SCRIPT*/", script))


def _data(result: Result) -> dict[str, object]:
    chip, findings = result.chip, result.findings
    return {
        "heading": wording.heading(result),
        "verdict": wording.verdict(result),
        "clean": result.clean,
        "notes": wording.core(result) + [f"Assumed: {text}" for text in findings.assumptions],
        # As a number, a browser would round it.
        "start": str(result.start),
        "duration": result.duration,
        "since": result.window.since,
        "causes": [
            {
                "t": cause.t,
                "span": cause.measured or 0,
                "at": wording.timestamp(result, cause.t),
                "text": wording.finding(cause),
            }
            for cause in findings.advice
        ],
        "faults": [
            {
                "t": fault.first.t,
                "span": fault.first.measured or 0,
                "at": wording.timestamp(result, fault.first.t),
                "text": wording.fault(result, fault),
                "certain": fault.certain,
            }
            for fault in result.faults[:MOST_FAULTS]
        ],
        "faultsLeftOut": len(result.faults[MOST_FAULTS:]),
        "margins": [wording.MARGIN_HEADINGS, *wording.margins(result)],
        "channels": [chip.channel_name(n) for n in range(chip.channels)],
        "pins": [{"name": name, **packing.pin(track)} for name, track in result.pins.items()],
        "commands": packing.events(result.commands),
        "violations": packing.events(result.violations.mapped(_sentence)),
        "doubts": packing.events(result.doubts.mapped(_sentence)),
        "advice": packing.events(result.advice.mapped(_sentence)),
        "currents": packing.currents(result.currents, chip.channels),
    }


def _sentence(found: Finding) -> str:
    return found.text + wording.running(found.at(0))
