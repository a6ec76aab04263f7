"""A block that is read at once gives what reading it cell by cell gives, complaints included."""

import random
from fractions import Fraction
from itertools import accumulate

import numpy as np
import pytest

from ledmodels.captures import Track, figures, plain_rows, samples, table, text, vcd_body, vcd_bulk
from ledmodels.captures.spans import Block
from ledmodels.captures.times import parse_time
from ledmodels.errors import InputError

CASES = 300
TIMES = [
    lambda n: f"{n}",
    lambda n: f"{n / 25e6:.9f}",
    lambda n: f"{n / 24e6 - 1e-5:.9g}",
    lambda n: f"{n / 24e6!r}",
    lambda n: f"{n / 24e6 - 1e-6:+.3E}",
    lambda n: f"{n / 3e6:.18e}",
    lambda n: f"{100 + n / 25e6:.15f}",
    lambda n: f"{n * 0.0625:.4f} us",
    lambda n: f"2024-02-28T23:59:{n // 300 % 60:02}.{n % 300:03}000001+01:00",
]
CELLS = [
    ("D{}", lambda rng, level: "01"[level]),
    ("D{}", lambda rng, level: "01"[level]),
    ("D{}", lambda rng, level: rng.choice("xZ" + "01"[level] * 20)),
    ("D{}", lambda rng, level: ("Low", "High")[level]),
    ("bus{}[7:0]", lambda rng, level: f"{0xA4 + level:08b}"),
    ("wide{}[71:0]", lambda rng, level: f"{0xA4 + level:072b}"),
    ("CH{} (V)", lambda rng, level: f"{3.3 * level + rng.gauss(0, 0.05):.4g}"),
    ("CH{} (mV)", lambda rng, level: f"{3300 * level + rng.gauss(0, 50):.3e}"),
]
TABLE_FLAWS = [
    *'\n\r\t\x0c\0 ",;#.-e2x(µ',
    *("", "", '""', "\n\n", "\n# note\n", "\n--------\n", "\nThe end\n", "\nThe end,,\n", "nan"),
]
VCD_FLAWS = [
    *"\n\t\x01\x1c #$bq.-1µ",
    *("", "", " #3 ", " b ", " $comment 1! $end ", " $dumpoff x! $end ", " $dumpon ", "9" * 17),
]


def damaged(rng, body, flaws):
    for _ in range(rng.choice([0, 0, 0, 1, 1, 2])):
        at = rng.randrange(len(body))
        if rng.random() < 0.3:
            at = body.rfind("\n", 0, at) + 1
        body = body[:at] + rng.choice(flaws) + body[at + rng.randrange(2) :]
    return body


def random_table(rng):
    separator, ending = rng.choice(",,,;;\t| "), rng.choice(["\n", "\n", "\r\n"])
    dress = rng.choice(["{}", "{}", " {}", "{:>9} ", *['"{}"', ' " {}"'] * (separator != " ")])
    mark = rng.choice(".,") if separator != "," or '"' in dress else "."
    time, kinds = rng.choice([*TIMES, None, None]), rng.choices(CELLS, k=rng.randint(1, 3))
    rows = [["Time (s)"] * bool(time) + [name.format(n) for n, (name, _) in enumerate(kinds)]]
    steps, levels = rng.choice([[1], [1], [0, 1, 7, 40]]), [0] * len(kinds)
    for n in accumulate(rng.choices(steps, k=40)):
        levels = [level ^ (rng.random() < 0.3) for level in levels]
        cells = [cell(rng, level) for (_, cell), level in zip(kinds, levels, strict=True)]
        rows.append([time(n), *cells] if time else cells)
        rows[-1] = [dress.format(cell.replace(".", mark)) for cell in rows[-1]]
    tail = rng.choice(["", "", separator]) + ending
    lines = [separator.join(row) + tail for row in rows]
    if rng.random() < 0.2:
        # In a row of the right width, which only its first cell gives away.
        opening = rng.choice(["#", "--------", "//", "the end"])
        rest = rng.choice(["", "2"])
        lines.insert(30, separator.join([opening] + [rest] * (len(rows[0]) - 1)) + tail)
    return "".join(lines[:6]) + damaged(rng, "".join(lines[6:]), TABLE_FLAWS)


def random_vcd(rng):
    names = rng.sample([*"!#$b1rx", "bb", "#1", "$e", "signal_one", "signal_only", "n" * 70], 4)
    widths = [1, 1, 5, 1]
    head = f"$timescale {rng.choice(['1ns', '1 ps', '100fs', '1s'])} $end\n"
    for n, (name, width) in enumerate(zip(names, widths, strict=True)):
        head += f"$var {'real' if n == 3 else 'wire'} {width} {name} w{n} $end\n"
    stamp = rng.choice([int, int, int, float, lambda t: t / 10, lambda t: t / 8])
    words, t = [], rng.choice([0, 95, 10**7])
    for _ in range(40):
        words.append(f"#{stamp(t := t + rng.choice([0, 1, 5, 333]))}")
        for n in rng.choices(range(4), k=rng.randrange(4)):
            bits = "".join(rng.choices("000111xzH", k=rng.randint(1, widths[n])))
            is_vector = widths[n] > 1 or rng.random() < 0.1
            value = "r1.5 " if n == 3 else f"b{bits} " if is_vector else bits
            words.append(value + names[n])
    spaces = rng.choice([["\n"], ["\r\n"], [" ", " ", "\n"], [" "]])
    body = "".join(word + rng.choice(spaces) for word in words[rng.randrange(2) :])
    return f"{head}$enddefinitions $end\n{damaged(rng, body, VCD_FLAWS)}"


def outcome(saved, content, **hints):
    try:
        capture = saved(content, **hints)
        wires = [c._replace(shift=n) for c in capture.channels for n in (0, 2) if c.bits]
        wires += [c for c in capture.channels if not c.bits]
        return capture.read(wires), capture.assumptions
    except InputError as error:
        return str(error)


def watch(monkeypatch, owner, name):
    """Whether the quick route took each block that it was offered."""
    taken, route = [], getattr(owner, name)

    def watched(*arguments):
        found = route(*arguments)
        taken.append(found is not None)
        return found

    monkeypatch.setattr(owner, name, watched)
    return taken


def keep_the_volts(capture, recording, name, blocks):
    """Levels would hide a wrong digit."""
    capture.assumptions += [(times.tobytes(), volts.tobytes()) for times, volts in blocks()]
    return Track()


def test_a_table_reads_the_same_by_either_route(saved, monkeypatch):
    taken, refused = watch(monkeypatch, plain_rows, "split"), 0
    monkeypatch.setattr(table, "digitise", keep_the_volts)
    for seed in range(CASES):
        rng = random.Random(seed)
        content = random_table(rng)
        hints = {"sample_rate": None if "Time" in content else Fraction(10**6)}
        monkeypatch.setattr(text, "BLOCK", rng.choice([150, 500, 5000]))
        quick = outcome(saved, content, **hints)
        with monkeypatch.context() as careful:
            careful.setattr(plain_rows, "split", lambda *_: None)
            assert quick == outcome(saved, content, **hints), seed
        refused += isinstance(quick, str)
    assert 0.7 < np.mean(taken) < 1
    assert 0.2 < refused / CASES < 0.7


def test_a_vcd_reads_the_same_by_either_route(saved, monkeypatch):
    taken, refused = watch(monkeypatch, vcd_bulk.BulkReader, "take"), 0
    for seed in range(CASES):
        rng = random.Random(seed)
        content = random_vcd(rng)
        monkeypatch.setattr(text, "BLOCK", rng.choice([40, 200, 5000]))
        careful = outcome(saved, content)
        with monkeypatch.context() as quick:
            quick.setattr(vcd_body, "FEWEST_BYTES_IN_BULK", 0)
            assert outcome(saved, content) == careful, seed
        refused += isinstance(careful, str)
    assert 0.6 < np.mean(taken) < 1
    assert 0.2 < refused / CASES < 0.7


def column(cells):
    return Block(" ".join(cells)).words()


@pytest.mark.parametrize("style", ["{!r}", "{:.18e}", "{:.6g}", "{:.15f}", "{:+.3E}", "{:.0f}"])
def test_a_column_of_numbers_reads_to_the_last_bit(style):
    rng = random.Random(style)
    for decade in (-30, -9, -3, 0, 3, 17):
        values = [rng.uniform(-10, 10) * 10.0**decade for _ in range(500)]
        values += [np.nextafter(2.0**n, way).item() for n in range(-9, 9) for way in (0, 1e9)]
        cells = [style.format(value) for value in [*values, 0.0, 0.5]]
        assert figures.floats(column(cells), ".").tolist() == list(map(float, cells))


@pytest.mark.parametrize("unit", [Fraction(10**6), Fraction(1, 1000), Fraction(125_000, 123)])
def test_a_column_of_times_rounds_as_one_time_does(unit):
    rng = random.Random(1)
    styles = ["{:.0f}", "{:.7f}", "{:.2e}", "{:.4f}ns"]
    cells = [rng.choice(styles).format(rng.uniform(-1e4, 1e4)) for _ in range(2000)]
    expected = [parse_time(cell, unit) for cell in cells]
    assert figures.picoseconds(column(cells), unit, ".").tolist() == expected


@pytest.mark.parametrize("size", [1, 2, 3, 4, 6, 8, 16])
def test_samples_of_any_size_give_each_bit_its_edges(size, monkeypatch):
    monkeypatch.setattr(samples, "BLOCK_EDGES", 10)
    rng = random.Random(size)
    states = [state for _ in range(60) for state in [rng.getrandbits(8 * size)] * rng.randint(1, 4)]
    data = b"".join(state.to_bytes(size, "little") for state in states)
    taps = [(bit, Track()) for bit in (0, 0, 5, 4 * size, 8 * size - 1)]
    samples.find_edges((data[n : n + 7] for n in range(0, len(data), 7)), size, Fraction(5), taps)
    for bit, track in taps:
        expected = Track()
        for n, state in enumerate(states):
            expected.set(5 * n, state >> bit & 1)
        assert track == expected
