"""Firmware as a capture. Its channels are the MCU's pins, and reading them runs it."""

from array import array
from collections.abc import Sequence
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ledbench.firmware import simulator
from ledbench.firmware.image import Image
from ledbench.firmware.layout import pin_name, pin_number
from ledbench.firmware.mcus import CORE_OF, find_mcu
from ledbench.firmware.running import Running
from ledbench.firmware.simulator import FLOATING, HIGH, LOW, PULLED_UP, Journal
from ledbench.firmware.stalls import CountedPin
from ledbench.firmware.story import RESTS, Story
from ledmodels.captures import Capture, Channel, Hints, Recording, Track
from ledmodels.captures.capture import MAX_EDGES
from ledmodels.captures.track import Stretches
from ledmodels.errors import InputError, listed
from ledmodels.findings import Violation
from ledmodels.trace import UNKNOWN
from ledmodels.units import S, format_frequency, format_time

MAX_CYCLES = 2 * 10**9
# Events that say a peripheral makes the edges, which no interrupt delays.
BY_HARDWARE = ("timer_output", "spi")


class Firmware(Capture):
    def __init__(
        self,
        path: Path,
        image: Image,
        mcu: str,
        hz: int,
        until: int,
        counted: CountedPin | None = None,
    ) -> None:
        """Runs from reset until `until` picoseconds, on the MCU of that name."""
        super().__init__(path, Hints())
        self._mcu = find_mcu(mcu)
        if image.device and CORE_OF.get(image.device) != CORE_OF[mcu]:
            raise InputError(f"{path}: it was built for the {image.device}, and --mcu says {mcu}")
        self._cycles = -(-until * hz // S)
        if self._cycles > MAX_CYCLES:
            raise InputError(
                f"--until {format_time(until)} is over the limit of {MAX_CYCLES:,} cycles, "
                f"which is {format_time(MAX_CYCLES * S // hz)} at this clock"
            )
        self._image, self._name, self._hz, self._until = image, mcu, hz, until
        self._counted = counted
        self.format = f"{image.format}, simulated on an {mcu} at {format_frequency(hz)}"
        self.channels = [Channel(name, pin_number(name)) for name in self._mcu.pins]

    def _read(self, channels: Sequence[Channel]) -> Recording:
        pins = [int(channel.source) for channel in channels]
        journal = simulator.simulate(
            self._image, self._name, self._hz, self._cycles, pins, MAX_EDGES
        )
        running = Running(
            journal, self._mcu.vectors, self.path if self._image.has_symbols else None
        )
        story = Story(self._mcu, running)
        for event in journal.events:
            if event.kind == "edges":
                raise InputError(
                    f"its pins make more than the limit of {MAX_EDGES:,} edges by "
                    f"{format_time(event.t)}; give a shorter --until"
                )
            if refusal := story.refusal(event):
                raise InputError(refusal)
        end = min(self._until, next(event.t for event in journal.events if event.kind == "end"))
        recording = Recording([], start=0, duration=end, resolution=0, running=running)
        for event in journal.events:
            if fault := story.fault(event):
                rule = "watchdog_reset" if event.kind == "watchdog" else "firmware_crash"
                recording.violations.append(Violation(min(event.t, end), rule, fault))
        if self.judged_from is not None and self.judged_from >= end and recording.violations:
            raise InputError(
                f"--from {format_time(self.judged_from)} leaves nothing to check, as "
                f"{recording.violations[-1].text}; give an earlier --from"
            )
        self._assume(journal, story)
        for index, pin in enumerate(pins):
            edges = journal.edges[(journal.edges["pin"] == pin) & (journal.edges["t"] <= end)]
            if not np.isin(edges["level"], (LOW, HIGH)).any():
                raise InputError(_never_driven(pin, len(edges) > 0, end, journal, story))
            self._assume_pull_up(pin, edges, end)
            if self._counted and not any(event.kind in BY_HARDWARE for event in journal.events):
                recording.violations += self._counted.stalls(edges, running)
            recording.tracks.append(track := _track(edges))
            recording.floating[index] = _floating(track, end)
        return recording

    def _assume(self, journal: Journal, story: Story) -> None:
        self.assumptions.append(
            "the firmware starts at time 0, with no bootloader, and nothing drives its inputs"
        )
        if not self._image.has_symbols:
            self.assumptions.append(
                "the file has no symbols, so code is named by its address; the ELF file that the "
                "linker wrote has them"
            )
        self.assumptions += filter(None, map(story.note, journal.events))

    def _assume_pull_up(self, pin: int, edges: NDArray[Any], end: int) -> None:
        pulled = edges["level"] == PULLED_UP
        if pulled.any():
            lasts = int(np.diff(edges["t"], append=end)[pulled].sum())
            self.assumptions.append(
                f"{pin_name(pin)} is an input with its pull-up on for {format_time(lasts)}, first "
                f"at {format_time(int(edges['t'][pulled][0]))}; that is taken as high at once"
            )


def _track(edges: NDArray[Any]) -> Track:
    """Every pin floats from reset."""
    times = np.concatenate(([0], edges["t"]))
    levels = np.concatenate(([FLOATING], edges["level"]))
    values = np.select([levels == LOW, levels == FLOATING], [0, UNKNOWN], 1)
    last_of_instant = np.append(np.diff(times) > 0, True)
    times, values = times[last_of_instant], values[last_of_instant]
    changes = np.insert(np.diff(values) != 0, 0, True)
    return Track(array("q", times[changes].tobytes()), values[changes].tolist())


def _floating(track: Track, end: int) -> Stretches:
    ends = track.times[1:]
    ends.append(end)
    floats = [level == UNKNOWN for level in track.values]
    return Stretches(array("q", compress(track.times, floats)), array("q", compress(ends, floats)))


def _never_driven(pin: int, pulled_up: bool, end: int, journal: Journal, story: Story) -> str:
    name, events = pin_name(pin), journal.events
    parts = [f"the firmware never drives {name}: it is still an input at {format_time(end)}"]
    if pulled_up:
        parts.append("writing to it only switches its pull-up, so set its DDR bit (pinMode OUTPUT)")
    outputs = [pin_name(event.detail) for event in events if event.kind == "output"]
    parts.append(f"its outputs are {listed(outputs)}" if outputs else "it makes no pin an output")
    causes = (story.fault(e) or (story.note(e) if e.kind in RESTS else None) for e in events)
    if cause := next(filter(None, causes), None):
        parts.append(cause)
    elif not pulled_up:
        parts.append("check --pin, give a later --until, or --tie a pin that the board holds")
    return "; ".join(parts)
