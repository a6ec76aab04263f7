"""Oscilloscopes' CSV files, in the layouts that the instruments write."""

from fractions import Fraction
from functools import partial

import pytest

from ledmodels import MS, US, InputError
from ledmodels.captures import Hints, capture, open_capture
from ledmodels.captures import text as text_reader
from ledmodels.captures.channels import find
from ledmodels.logic_levels import LogicLevels

# One pulse, from 2 us to 5 us, in 24 samples that start at -4 us. Another channel is its inverse.
VOLTS = [3.28 + n % 2 * 0.04 if 6 <= n < 9 else n % 3 * 0.04 for n in range(24)]
PULSE = [(-4 * US, 0), (2 * US, 1), (5 * US, 0)]


def body(row, settings=()):
    margins = [*settings, *[",,"] * len(VOLTS)]
    return "".join(
        row.format(n=n, us=n - 4, t=(n - 4) * 1e-6, v=v, mv=v * 1000, other=3.3 - v, side=side)
        + "\r\n"
        for n, (v, side) in enumerate(zip(VOLTS, margins, strict=False))
    )


def commas(text):
    return text.replace(",", ";").replace(".", ",")


TDS = ["Record Length,2.4e+01,", "Sample Interval,1e-06,", "Trigger Point,4,", ",,", "Source,CH2,"]
DPO = ['"Record Length",24,"Points"', '"Sample Interval",1e-06,s', '"Trigger Point",4,"Samples"']
PICO = "Time,Channel A,Channel B\n(us),(V),(mV)\n\n" + body("{us:.8f},{other:.8f},{mv:.8f}")
LAYOUTS = {
    "plain": ("time,volts\n" + body("{t:g},{v:g}"), "volts"),
    "plain, no header": (body("{t:.6f},{v:.2f}"), "@1"),
    "plain, spaces": ("Time (s)   EN (V)\n" + body("  {t:.3e}   {v:.3e}"), "EN"),
    "plain, units in cells": ("t,EN\n" + body("{us} us,{mv:.0f} mV"), "EN"),
    "plain, units in names": ("time_us,en_mV\n" + body("{us},{mv:.0f}"), "en"),
    "SPICE": ("time\tV(en)\n" + body("{t:.15e}\t{v:.6e}"), "en"),
    "Rigol DS1000E": ("X,CH1,CH2,\nSecond,Volt,Volt,\n" + body("{t:e},{other:e},{v:e},"), "CH2"),
    "Rigol DS1000B": (",CH1,CH2\nSecond,Volt,Volt\n" + body("{t:e},{other:e},{v:e}"), "CH2"),
    "Rigol DS1000Z": (
        "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-4.0e-06,1.0e-06\n"
        + body("{n},{other:.2e},{v:.2e},"),
        "CH2",
    ),
    "Rigol, no time column": (
        "CH1,CH2,Start,Increment,\nVolt,Volt,-4.0e-06,1.0e-06\n" + body("{v:.2e},{other:.2e},"),
        "CH1",
    ),
    "Rigol, one channel": ("CH1,Start,Increment,\nVolt,-4e-06,1e-06\n" + body("{v:.2e},"), "CH1"),
    "Rigol DHO, screen": ("Time(s),CH1V,CH2V\n" + body("{t:+e},{other:+e},{v:+e}"), "CH2"),
    "Rigol DHO, memory": (
        "CH1V,t0 =-4.000000e-06, tInc = 1.000000e-06,\n" + body("{v:e},,"),
        "CH1",
    ),
    "Rigol DHO, memory, with tabs": ("CH1V\tt0 =-4e-06\ttInc = 1e-06\n" + body("{v:e}\t\t"), "CH1"),
    "Rigol, with a column added": (
        "X,CH1,Start,Increment,Note\nSequence,Volt,-4e-06,1e-06,\n" + body("{n},{v:.2e},,,ok"),
        "CH1",
    ),
    "Siglent, time last": ("CH1,Source\nVolt,Second\n" + body("{v:.5f},{t:.9f}"), "CH1"),
    "Siglent SDS1000X-E": (
        "Record Length,Analog:24\nSample Interval,CH1:1.0E-06\nVertical Units,CH1:V,CH2:V\n"
        "Model Number,SDS1104X-E\nSource,CH1,CH2\nSecond,Volt,Volt\n"
        + body("{t:.9f},{other:.5f},{v:.5f}"),
        "CH2",
    ),
    "Siglent HD": (
        "Record Length,Analog:24\nSample Interval,1.0E-06\nVertical Units,V,\nSource,C3\n"
        "Software Version,3.8.12\nSecond,Value\n" + body("{t:E},{v:E}"),
        "C3",
    ),
    "Siglent, fewer rows than it sampled": (
        "Record Length,Analog:24\nSample Rate,100000000.0\nVertical Scale,CH1: 1.00\n"
        "Horizontal Scale, 0.000100000\nSecond,Volt\n" + body("{t:.9f},{v:.3f},"),
        "Volt",
    ),
    "Siglent SDS1000CML": (
        "Record Length,24,,Source,CH1\nSample Interval,CH1:0.000001,,Second,Volt\n"
        + body("{side},{t:.9f},{v:.5f}", ["Vertical Unit,CH1:V,", "Vertical Scale,CH1:1.00,"]),
        "CH1",
    ),
    "Tektronix TDS": (body("{side},{t:17.12f},{v:10.5f},", TDS), "CH2"),
    "Tektronix TDS, side by side": (
        body("{side},{t:f},{other:f},,{side},{t:f},{v:f},", TDS).replace("CH2", "CH1", 1),
        "CH2",
    ),
    "Tektronix DPO7000": (body("{side},{t:e},{v:e}", DPO), "@1"),
    "Tektronix MSO, by its label": (
        "Model,MSO58\nFirmware Version,2.0.3\n\nWaveform Type,ANALOG,,Waveform Type,ANALOG\n"
        "Sample Interval,1e-06,,Sample Interval,1e-06\nVertical Units,A,,Vertical Units,V\n"
        ",,,,\nLabel,,,Label,EN\nTIME,CH1,,TIME,CH2\n" + body("{t:e},{other:g},,{t:e},{v:g}"),
        "EN",
    ),
    "Keysight": ("x-axis,1,2\nsecond,Volt,Volt\n" + body("{t:+E},{other:+E},{v:+E}"), "2"),
    "Keysight, empty first rows": (
        "x-axis,1,2\nsecond,Volt,Volt\n-6E-06,,\n-5E-06,,\n" + body("{t:+E},{other:+E},{v:+E}"),
        "CH2",
    ),
    "PicoScope": (PICO, "Channel B"),
    "PicoScope in German": (commas(PICO).replace("Time", "Zeit").replace("Channel", "Kanal"), "B"),
    "PicoScope, tabs": (commas(PICO).replace(";", "\t"), "B"),
    "LeCroy": (
        "LECROYWR104Xi,23077,Waveform\nSegments,1,SegmentSize,24\nSegment,TrigTime,TimeSince\n"
        "#1,01-Jan-2024 00:00:00,0\nTime,Ampl\n" + body("{t:g},{v:g}"),
        "Ampl",
    ),
    "Saleae analogue": ("Trigger [s],Time [s],Ch0\n" + body("{n},{t:.9f},{v:f}"), "@1"),
    "WaveForms": (
        "#Digilent WaveForms Oscilloscope Acquisition\n#Sample rate: 1e+06Hz\n\n"
        "Time (s),Channel 1 (V)\n" + body("{t:g},{v:g}"),
        "Channel 1",
    ),
}
FROM_ZERO = {
    "DSView's oscilloscope": (
        "; CSV, generated by libsigrok4DSL 0.2.0\n; Channels (2/2)\n; Sample rate: 1 MHz\n"
        "; Sample count: 24 Samples\n 0 (Unit: V), 1 (Unit: mV)\n" + body("{other:f},{mv:f}"),
        "1",
    ),
    "sigrok": (
        "; Channels (2/2): A0, A1\n; Samplerate: 1 MHz\nV DC,V DC\n" + body("{other:g},{v:g}"),
        "A1",
    ),
    "an index and an interval": (
        "Time interval :,1.00uS\n\nindex,CH1_Voltage(mV)\n" + body("{n},{mv:.2f}"),
        "@1",
    ),
}


@pytest.fixture
def scope(read):
    return partial(read, levels=LogicLevels(400, 1400))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layout(scope, layout):
    recording = scope(*LAYOUTS[layout])
    assert (recording.edges, recording.resolution) == (PULSE, US)
    assert (recording.violations, recording.doubts, recording.has_end) == ([], [], True)


@pytest.mark.parametrize("layout", FROM_ZERO)
def test_layout_with_no_trigger_time(scope, layout):
    assert scope(*FROM_ZERO[layout]).edges == [(t + 4 * US, level) for t, level in PULSE]


def test_volts_alone_need_a_sample_rate(scope):
    for text in (body("{v:.2f}"), body("{v:.2f},{other:.2f}")):
        with pytest.raises(InputError, match=r"no time column.*--sample-rate"):
            scope(text, "@1")
        edges = scope(text, "@1", sample_rate=Fraction(1000)).edges
        assert edges == [(0, 0), (6 * MS, 1), (9 * MS, 0)]


@pytest.mark.parametrize(
    ("above", "below"), [("∞", "-∞"), ("Infinity", "-Infinity"), ("9.9E+37", "-9.9E+37")]
)
def test_a_sample_off_the_scale_is_high_or_low(scope, above, below):
    text = f"Time,Channel A\n(us),(V)\n\n0,{above}\n1,0.04\n2,{above}\n3,3.3\n4,{below}\n5,0\n"
    recording = scope(text, "A")
    assert recording.edges == [(0, 1), (US, 0), (2 * US, 1), (4 * US, 0)]
    assert "off the scale in 3 of its samples" in recording.assumptions


def test_times_rounded_until_they_repeat_are_evenly_spaced(scope):
    rows = (f"{(n - 1000) * 25e-6:.2E},{3.3 * (101 <= n < 104):.2E}\n" for n in range(2000))
    recording = scope("x-axis,1\nsecond,Volt\n" + "".join(rows), "1")
    (rise, _), (fall, _) = recording.edges[1:]
    assert (fall - rise, recording.resolution) == (75 * US, 25 * US)
    assert rise == pytest.approx(-899 * 25 * US, abs=US)
    assert "rounded to 100 us" in recording.assumptions


def test_corner_points_are_not_taken_for_rounded_samples(scope):
    corners = [(0, 0), (300, 0), (300, 3.3), (1000, 3.3)]
    rows = (f"{(1000 * n + t) * 1e-6:g},{v}\n" for n in range(10) for t, v in corners)
    recording = scope("time,volts\n" + "".join(rows), "volts")
    assert recording.edges[:4] == [(0, 0), (300 * US, 1), (MS, 0), (1300 * US, 1)]
    assert (recording.resolution, recording.gaps) == (0, [])


def test_a_long_low_of_exactly_0_is_no_logic_column(scope):
    rows = (f"{n},{3.3 * (n >= 5000):g}\n" for n in range(5010))
    assert scope("t [us],A\n" + "".join(rows), "A").edges == [(0, 0), (5000 * US, 1)]


def test_1_volt_is_no_logic_1(scope):
    recording = scope("Time [s],A [V]\n0,0.000\n1,1.000\n2,0.000\n", "A")
    assert [violation.rule for violation in recording.violations] == ["v_ih"]


def test_a_scopes_digital_channels_are_levels(scope):
    tek = "Vertical Units,V,V\nLabel,,\nTIME,CH1,D0\n0,0.1,0\n1e-6,0.2,1\n"
    keysight = "x-axis,1,D0-D7\nsecond,Volt,\n0,0.1,251\n1e-6,0.2,4\n"
    for recording in (scope(tek, "D0"), scope(keysight, "D2")):
        assert (recording.edges, recording.violations) == ([(0, 0), (US, 1)], [])


@pytest.mark.parametrize("row", ["{n},", None])
def test_missing_samples_are_a_gap(scope, row):
    rows = [f"{n},{VOLTS[n % 24]}" for n in range(400)]
    rows[100:150] = [row.format(n=n) for n in range(100, 150)] if row else []
    recording = scope("t [us],A\n" + "\n".join(rows), "A")
    assert (recording.gaps, recording.resolution) == ([(99 * US, 150 * US)], US)


def test_fewer_rows_than_the_header_states_are_noted(scope):
    text = LAYOUTS["Siglent HD"][0].replace("Analog:24", "Analog:1400")
    assert "holds 24 of the 1400 samples" in scope(text, "C3").assumptions


def test_blocks_may_end_anywhere(scope, monkeypatch):
    monkeypatch.setattr(text_reader, "BLOCK", 1)
    recording = scope(*LAYOUTS["Keysight"])
    assert (recording.edges, recording.resolution) == (PULSE, US)


def test_the_limits_hold(scope, monkeypatch):
    with pytest.raises(InputError, match="100 days"):
        scope(LAYOUTS["Rigol, one channel"][0].replace("1e-06", "1e+30"), "CH1")
    monkeypatch.setattr(capture, "MAX_EDGES", 2)
    with pytest.raises(InputError, match="limit of 2 edges"):
        scope(*LAYOUTS["Keysight"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x-axis,1\nsecond,Ampere\n0,0.02\n1,0.5\n", "1 is in Ampere; pick a channel in volts"),
        ("Time [s],A\n0,40\n1,3300\n", r"line 2: .* too much for volts; .* --scale 0.001"),
        ("Time [s],A\n0,0.04\n1,3.3.3\n", "line 3: A is '3.3.3', not a voltage"),
        ("Time [s],A\n0,0\n1,1\n2,11\n3,1\n", "line 4: A is '11', not a logic level"),
        ("Time [s],A (V),B (V)\n0,,0.1\n1,,0.2\n", "A has no samples"),
        ("time,A\n0.5,n/a\n1,3.3\n", "line 2: A is 'n/a', not a voltage"),
        ("Aika;Kanava A\n(min);(V)\n0,5;0,1\n1,5;3,3\n", "'min', an unknown unit; give --time"),
        ("Time [s],A\n0,0,0,04\n", "if its commas also mark decimals"),
    ],
)
def test_an_unusable_file_is_refused(scope, text, cause):
    with pytest.raises(InputError, match=cause):
        scope(text, "@1")


@pytest.fixture
def folder(tmp_path):
    """A Tektronix TDS's Save All."""
    (tmp_path / "F0001CH1.CSV").write_text(body("{side},{t:f},{other:f},", TDS).replace("H2", "H1"))
    (tmp_path / "F0001CH2.CSV").write_text(body("{side},{t:f},{v:f},", TDS))
    (tmp_path / "F0001TEK.BMP").write_bytes(b"BM")

    def read(*names):
        opened = open_capture(tmp_path, Hints(levels=LogicLevels(400, 1400)))
        return opened.read([find(opened.channels, name) for name in names])

    return read


def test_a_folder_with_a_file_for_each_channel(folder):
    recording = folder("CH2", "F0001CH1")
    assert [(recording.start + t, level) for t, level in recording.tracks[0]] == PULSE
    assert list(recording.tracks[1]) == [(t, 1 - level) for t, level in recording.tracks[0]]


def test_files_of_different_acquisitions_are_not_joined(folder, tmp_path):
    (tmp_path / "F0002CH2.CSV").write_text(body("{side},{n}e-6,{v:f},", TDS))
    with pytest.raises(InputError, match="pick F0001CH2/CH2, F0002CH2/CH2"):
        folder("CH2")
    with pytest.raises(InputError, match="cover different times"):
        folder("CH1", "F0002CH2")
