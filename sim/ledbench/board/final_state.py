"""Holds the state that the core on the board ended in to the model's, for the same samples."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ledbench.board.recorder import SAMPLES_AFTER_STATE, Recorded, Sample
from ledbench.check.result import CoreRun, Result
from ledbench.check.wording import timestamp
from ledbench.fpga.slot import Slot
from ledmodels import Change, Clock
from ledmodels.bulk.log import Finding
from ledmodels.units import format_time

# The samples in which an edge may lie that an unsampled pin brought to the core as it was read.
UNSURE_SAMPLES = SAMPLES_AFTER_STATE + 2


def compare_core(recorded: Recorded, result: Result) -> None:
    """Adds the outcome to the result, or why there is none."""
    findings, slot = result.findings, Slot(recorded.chip.name)

    def cannot_tell(why: str) -> None:
        text = f"cannot tell whether the core on the board equals the model: {why}"
        result.doubts.extend([(result.duration, Finding("core_state", text))])

    if recorded.registers is None:
        return cannot_tell("its state was not kept when the buffer filled")
    if recorded.injected:
        return cannot_tell("faults were injected, and the capture does not say when")
    clock = Clock(slot.core_hz(recorded.clock.hz))
    end = recorded.clock.edge(recorded.last_cycle - SAMPLES_AFTER_STATE)
    due = _modelled(recorded, slot, clock, end)
    difference = "; ".join(
        f"{port} is {value:#x}, and the model has {due[port]:#x}"
        for port, value in recorded.registers.items()
        if value != due[port]
    )
    if difference and not slot.samples_its_pins:
        if recorded.samples[-1].cycle >= recorded.last_cycle - UNSURE_SAMPLES:
            return cannot_tell(f"a pin changed as it was read ({difference})")
        if _too_close(recorded.samples, slot):
            return cannot_tell(
                f"it takes its pins unsampled, and edges lie too close ({difference})"
            )
        step = format_time(findings.resolution)
        difference += f" (it takes its pins unsampled, so a pulse under {step} can cause that too)"
    findings.assumptions.append(
        "the RTL core is the one on the board, and is compared on the capture's last cycle alone"
    )
    where = f"on the board, at {timestamp(result, result.duration)}: {difference}"
    result.core = CoreRun(
        clock.hz, clock.cycle_at(end), len(recorded.registers), where if difference else None, None
    )
    return None


def _too_close(samples: Sequence[Sample], slot: Slot) -> bool:
    """A pin changed in the very sample in which a clock rose, or pulses may have been lost."""
    clocks = slot.pins.pack(dict.fromkeys(slot.adapter.clock_pins, 1))
    changed_before = 0
    for before, sample in pairwise(samples):
        changed = before.pins ^ sample.pins
        raced = changed & sample.pins & clocks and changed.bit_count() > 1
        if raced or (changed & changed_before and sample.cycle == before.cycle + 1):
            return True
        changed_before = changed
    return False


def _modelled(recorded: Recorded, slot: Slot, clock: Clock, end: int) -> dict[str, int]:
    """The core left reset at time 0, and its next edge took the first sample."""

    def levels(sample: Sample) -> dict[str, int]:
        return slot.pins.unpack(sample.pins)

    def changes() -> Iterator[Change]:
        # A core on the half clock gets every other sample, and gets it a cycle late.
        late = slot.samples_its_pins and clock != recorded.clock
        for sample in recorded.samples[1:]:
            if (t := recorded.clock.edge(sample.cycle + late)) <= end:
                yield from (Change(t, *level) for level in levels(sample).items())

    model = recorded.chip.model(clock, ripple=False)
    model.begin(0, levels(recorded.samples[0]))
    model.feed(changes())
    model.advance(end)
    return model.shown
