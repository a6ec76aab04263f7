"""Results for the page's tests: a real one, with its traffic replaced."""

import json
import random
import re
from array import array
from dataclasses import replace
from itertools import accumulate

from ledbench.check.page import write_page
from ledbench.check.replay import replay
from ledbench.check.window import Window
from ledbench.check.wiring import connect
from ledmodels import UNKNOWN, find_chip
from ledmodels.bulk.log import Finding, Log
from ledmodels.bulk.run import Run
from ledmodels.captures import Track, open_capture

TEXTS = [
    "",
    "plain",
    "</script><!--<script>",
    "\N{MICRO SIGN}s\n\N{ELECTRIC LIGHT BULB}",
    "x" * 300,
]


def log_of(entries, per_run=300):
    return Log(Run.listing(entries[n : n + per_run]) for n in range(0, len(entries), per_run))


def track_of(changes):
    return Track(array("q", [t for t, _ in changes]), [level for _, level in changes])


def result_with(folder, duration, *, pin, currents, commands=(), violations=(), doubts=(), **more):
    """Of an STP16CPC26 chain with as many channels as `currents` has. CLK is the one pin."""
    path = folder / "idle.csv"
    path.write_text("Time [s],clk,sdi,le,oe_n\n0,0,0,0,1\n0.001,0,0,0,1\n")
    chip, capture = find_chip("stp16cpc26")(chain=len(currents[0][1]) // 16), open_capture(path)
    result = replace(
        replay(chip, capture, connect(chip, capture, [], [])),
        duration=duration,
        recorded=duration,
        window=Window(0, duration),
        pins={"clk": track_of(pin)},
        commands=log_of(commands),
        violations=log_of(violations),
        doubts=log_of(doubts),
        **more,
    )
    result.findings.advice = []
    result.currents = log_of(currents)
    return result


def random_result(folder, channels, levels_ua):
    """Steps in time are of every size, and the last times are far past 2**53 ps."""
    rng = random.Random(channels)

    def timed(make, first=0):
        steps = [rng.getrandbits(rng.randrange(1, 40)) for _ in range(700)]
        steps += [2 ** (7 * n) - less for n in range(1, 9) for less in (0, 1)] + [2**61] + [3] * 99
        return [(t, make()) for t in accumulate(steps, initial=first)]

    def finding():
        text = rng.choice([*TEXTS, f"low for {rng.randrange(1000)} ns"])
        return Finding("rule", text, running=rng.choice([None, "<isr>"]))

    states = [tuple(rng.choices(levels_ua, k=channels)) for _ in range(200)]
    result = result_with(
        folder,
        2**62,
        pin=timed(lambda: rng.choice([0, 1, UNKNOWN])),
        currents=[(0, (0,) * channels), *timed(lambda: rng.choice(states), 1)],
        commands=timed(lambda: rng.choice(TEXTS)),
        violations=timed(finding, -(2**40)),
        doubts=timed(finding)[:5],
    )
    result.findings.advice = [finding().at(t) for t in (5, 2**40)]
    return result


def traffic_of(result):
    """What the page must hold, as lists of a time and a value."""

    def sentences(log):
        return [[t, f.text + (f"; running: {f.running}" if f.running else "")] for t, f in log]

    return {
        "pin": [[t, {0: 0, 1: 1, UNKNOWN: 2}[level]] for t, level in result.pins["clk"]],
        "commands": [[t, text] for t, text in result.commands],
        "violations": sentences(result.violations),
        "doubts": sentences(result.doubts),
        "advice": sentences((found.t, found) for found in result.findings.advice),
        "currents": [[t, list(state)] for t, state in result.currents],
    }


def page_of(result, folder):
    path = folder / "page.html"
    with path.open("w", encoding="utf-8") as out:
        write_page(result, out)
    return path


def data_in(page):
    return json.loads(re.search('type="application/json">(.*?)</script>', page.read_text())[1])
