"""The STP16CPC26's player says exactly what the plain model and adviser say."""

import re
from random import Random

import numpy as np

from ledmodels.stp16cpc26 import Stp16cpc26
from ledmodels.stp16cpc26.advice import Stp16cpc26Adviser
from ledmodels.stp16cpc26.bulk_model import Stream
from ledmodels.stp16cpc26.chain import Chain
from ledmodels.stp16cpc26.datasheet import CLK, LE, OE, SDI
from ledmodels.stp16cpc26.rules import Stp16cpc26Rules
from ledmodels.units import MS, NS, US

PORTS = [CLK, SDI, LE, OE]
GAPS = [0, 0, 5 * NS, 10 * NS, 13_300, 20 * NS, 33_300, 150 * NS, 500 * NS, 2 * US, 9 * US]
SEEDS = range(80)


def tidy_frames(bus, rng, bits, fault):
    """A host with one fault alone, which no deeper one hides."""
    bus.restyle(500 * NS, tidy=True)
    for _ in range(4):
        bus.set(OE, 0)
        latch = {"early": bits - 2, "late": 2}.get(fault, bits) * US + 100 * NS
        bus.set(LE, 1, latch)
        bus.set(LE, 0, latch + 100 * NS)
        bus.shift([rng.randrange(2) for _ in range(bits)])
        bus.set(OE, fault == "blanked", 2 * US)
        bus.t += MS


def frames(bus, rng, bits):
    """A few frames with one host's habits."""
    bus.restyle(rng.choice([20 * NS, 500 * NS, 500 * NS]))
    length = rng.choice([bits] * 5 + [1, 8, 16, bits - 1, bits + 1, bits + 8, 2 * bits])
    latch = rng.choice(["after"] * 4 + ["inside", "inside", "before", "open", "none"])
    inside, ones = rng.randrange(1, length + 1), rng.choice([0.5, 0.5, 0.5, 0.03, 1])
    lead, width = (rng.choice([bus.high, bus.gap()]) for _ in range(2))
    pause, enable = rng.choice([bus.gap(), 50 * US, MS]), rng.choice([None, None, 0, 0, 1])
    for _ in range(rng.randint(1, 6 if bits < 40 else 2)):
        word = [rng.random() < ones for _ in range(length)]
        if enable is not None:
            bus.set(OE, enable)
        if latch in ("before", "open"):
            bus.set(LE, 1)
            bus.set(LE, latch == "open", width)
            bus.wait(width)
        if latch == "inside":
            period = bus.high + bus.low
            bus.set(LE, 1, inside * period - bus.high)
            bus.set(LE, 0, inside * period - bus.high + width)
        bus.shift(word)
        bus.wait(lead)
        if latch in ("after", "open"):
            bus.set(LE, 1)
            bus.wait(width)
            bus.set(LE, 0)
        if enable is not None:
            bus.set(OE, 1 - enable)
        bus.wait(pause)


def dimming(bus, rng):
    period = rng.choice([300 * NS, MS, 11 * MS, 20 * MS, 67 * MS])
    low = rng.choice([period // 2, period // 2, max(period - MS, 0), bus.gap() % period])
    for _ in range(rng.randrange(9)):
        bus.set(OE, 0)
        bus.set(OE, 1, low)
        bus.t += period + rng.choice([0, 0, 0, -1, period])


def case(seed, serial_bus):
    rng = Random(seed)
    chip = Stp16cpc26(chain=rng.choice([1, 1, 1, 2, 2, 5]), table7_literal=rng.random() < 0.3)
    bus = serial_bus(rng, CLK, SDI, GAPS)
    bus.set(OE, rng.random() < 0.3)
    bus.set(rng.choice(PORTS), rng.random() < 0.3)
    bus.t = rng.choice([0, 100 * US, 100 * US])
    if seed % 8 == 0:
        tidy_frames(bus, rng, Chain(chip).bits, ["early", "late", "blanked"][seed % 3])
    for _ in range(rng.choice([1, 1, 2, 4]) if seed % 8 else 0):
        kind = rng.random()
        if kind < 0.65:
            frames(bus, rng, Chain(chip).bits)
        elif kind < 0.85:
            bus.noise(PORTS)
        else:
            dimming(bus, rng)
    return rng, chip, bus.trace(PORTS), rng.choice([0, 0, NS, 10 * NS, 41_667])


def test_any_traffic_gives_what_the_plain_chip_gives(same_as_plain, serial_bus):
    broken, advised = set(), set()
    for seed in SEEDS:
        found = same_as_plain(*case(seed, serial_bus), sizes=(5, 23, 60, 200, 1 << 15))
        broken.update(violation.rule for violation in found["violations"])
        advised.update(advice.rule for advice in found["advice"])
    assert broken == {limit.rule for limit in Stp16cpc26Rules.limits} | {"short_frame"}
    assert advised == set(Stp16cpc26Adviser.kinds()) - {"pin_floats"}


def test_edges_do_not_go_the_plain_way(serial_bus, plain_edges):
    for seed in range(10):
        _, chip, changes, _ = case(seed, serial_bus)
        assert plain_edges(chip, changes) <= len(PORTS), "the instant that ends the first frame"


def test_commands_of_one_form_differ_only_in_their_figures():
    stream, wordings = Stream(Chain(Stp16cpc26(chain=2)), 0xA5C3 << 20, 80), {}
    rows = [(40 + clocks, clocks, while_open) for clocks in range(36) for while_open in (1, 2, 3)]
    for form, row in zip(stream.sketch(*np.array(rows).T).form, rows, strict=True):
        wording = re.sub(r"0x\w+|\d+", "", stream.latch_closes(*row))
        assert wordings.setdefault(form, wording) == wording
