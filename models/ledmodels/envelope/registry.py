"""Finds a chip's envelope: its sub-package has an `envelope` module that names its `ENVELOPE`."""

from collections.abc import Collection
from importlib import import_module
from importlib.util import find_spec

from ledmodels.chip import Chip
from ledmodels.envelope.base import Envelope
from ledmodels.envelope.bound import ANSWER


def find_envelope(
    chip: Chip, departures: Collection[str] = (), answer: int = ANSWER
) -> Envelope | None:
    """A new one, not yet begun. None for a chip that brings only a model."""
    module = f"ledmodels.{chip.name}.envelope"
    if find_spec(module) is None:
        return None
    envelope: Envelope = import_module(module).ENVELOPE(chip, departures, answer)
    return envelope
