"""The page's packed data, read back by the format's description alone."""

import struct
import zlib
from base64 import b64decode
from itertools import accumulate, pairwise, product

import pytest

from ledbench.check.page import packing
from ledmodels import US
from ledmodels.bulk.log import Finding

from .results import data_in, page_of, random_result, result_with, traffic_of

EVENTS = ("commands", "violations", "doubts", "advice")
DARK = [(0, (0,) * 16)]


def unzipped(column):
    data = zlib.decompress(b"".join(map(b64decode, column["zlib"])))
    assert len(data) == column["size"]
    return data


def numbers(column):
    found, number, shift = [], 0, 0
    for byte in unzipped(column):
        number, shift = number | (byte & 0x7F) << shift, shift + 7
        if byte < 0x80:
            found.append(number - (number >> 63 << 64))
            number = shift = 0
    assert len(found) == column["count"]
    return found


def entries(table, read):
    data = unzipped(table["bytes"])
    rows = [read(data[a:b]) for a, b in pairwise(accumulate(numbers(table["ends"]), initial=0))]
    times = accumulate(numbers(table["t"]))
    return [[t, rows[n]] for t, n in zip(times, numbers(table["row"]), strict=True)]


def unpacked(data):
    (pin,), channels, lit_ua = data["pins"], len(data["channels"]), data["currents"]["litUa"]

    def state(row):
        if lit_ua is None:
            return list(struct.unpack(f"<{channels}I", row))
        return [lit_ua * (row[n // 8] >> n % 8 & 1) for n in range(channels)]

    changes = zip(accumulate(numbers(pin["t"])), unzipped(pin["level"]), strict=True)
    return {
        "pin": list(map(list, changes)),
        **{key: entries(data[key], bytes.decode) for key in EVENTS},
        "currents": entries(data["currents"], state),
    }


@pytest.mark.parametrize(
    ("channels", "levels_ua", "lit_ua"),
    [(16, [0], 0), (80, [0, 19_980], 19_980), (16, [0, 1, 20_000, 100_000], None)],
)
def test_the_page_holds_exactly_the_results_traffic(
    tmp_path, monkeypatch, channels, levels_ua, lit_ua
):
    monkeypatch.setattr(packing, "EDGES", 128)
    monkeypatch.setattr(packing, "MOST_ROWS_REMEMBERED", 150)
    result = random_result(tmp_path, channels, levels_ua)
    data = data_in(page_of(result, tmp_path))
    assert unpacked(data) == traffic_of(result)
    assert data["currents"]["litUa"] == lit_ua


def test_regular_traffic_takes_under_a_tenth_of_a_byte_an_edge(tmp_path):
    edges = [(n * US, n & 1) for n in range(100_000)]
    commands = [(t, "a sentence that is said many times") for t, _ in edges[::32]]
    result = result_with(tmp_path, len(edges) * US, pin=edges, currents=DARK, commands=commands)
    assert len(str(data_in(page_of(result, tmp_path)))) < len(edges) / 10


def test_the_list_of_faults_stays_short(tmp_path):
    names = map("".join, product("abcdefgh", repeat=3))
    found = [(t, Finding("rule", "late", running=name)) for t, name in enumerate(names)]
    result = result_with(tmp_path, US, pin=[(0, 0)], currents=DARK, violations=found)
    data = data_in(page_of(result, tmp_path))
    assert (len(data["faults"]), data["faultsLeftOut"]) == (200, 312)
    assert data["violations"]["t"]["count"] == 512
