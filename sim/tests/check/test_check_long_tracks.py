"""Tracks that are worked on in blocks, and a long dump that is not read twice."""

import random

import pytest

from ledbench.check import levels
from ledbench.check.wiring import connect
from ledmodels import UNKNOWN, InputError, find_chip
from ledmodels.captures import Track, arrays, floating, open_capture, text
from ledmodels.captures.track import FLOATING


def track_of(values):
    track = Track()
    for t, value in enumerate(values):
        track.set(t, value)
    return track


@pytest.mark.parametrize("block", [1, 3, 1000])
def test_x_and_z_are_replaced_wherever_the_blocks_end(block, monkeypatch):
    for module in (arrays, floating):
        monkeypatch.setattr(module, "BLOCK_EDGES", block)
    for seed in range(30):
        wire = random.Random(seed).choices([0, 1, UNKNOWN, FLOATING], k=30)
        track = track_of(wire)
        stretches = floating.take_floating(track, 30)
        assert track == track_of(UNKNOWN if level == FLOATING else level for level in wire)
        pulled = levels.pulled(track, stretches, 1, 30)
        assert pulled == track_of(1 if level == FLOATING else level for level in wire)
        for from_low in (False, True):
            held = 0 if from_low else next(level for level in wire if level >= 0)
            expected = [held := level if level >= 0 else held for level in wire]
            assert levels.known(track, from_low) == track_of(expected)


def dump(path, clk_pauses_at):
    """`strobe_a` clocks whole bytes, and `clk` runs freely up to a pause."""
    names = ["clk", "sdi", "le", "oe_n", "strobe_a"]
    lines = [f"$var wire 1 {name} {name} $end" for name in names]
    lines += ["$enddefinitions $end", "#0", *(f"0{name}" for name in names)]
    for t in range(1, 40_000):
        lines += [f"#{t}", f"{t % 2 * (t != clk_pauses_at)}clk"]
        lines += [f"{t % 2}strobe_a"] * (0 < t % 100 <= 32) + [f"{t % 2}le"] * (40 < t % 100 < 43)
    path.write_text("\n".join(lines) + "\n")
    return open_capture(path)


def test_a_clock_that_soon_pauses_is_taken_without_reading_on(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "BLOCK", 1 << 14)
    capture, shares = dump(tmp_path / "a.vcd", clk_pauses_at=51), []
    capture.progress = shares.append
    assert str(connect(find_chip("stp16cpc26")(), capture, [], [])["clk"]) == "clk"
    assert 0 < max(shares) < 0.5


def test_a_late_pause_counts_too(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "BLOCK", 1 << 14)
    chip = find_chip("stp16cpc26")()
    assert str(connect(chip, dump(tmp_path / "a.vcd", 39_001), [], [])["clk"]) == "clk"
    with pytest.raises(InputError, match=r"clk never pauses.*strobe_a clocks whole frames"):
        connect(chip, dump(tmp_path / "a.vcd", None), [], [])
