"""The second judge: what any part that meets its datasheet may show, given its pins."""

from ledmodels.envelope.base import Envelope
from ledmodels.envelope.bound import ANSWER, CURRENTS, Bound, Source, Span, typical
from ledmodels.envelope.judge import Breach, Judge
from ledmodels.envelope.registry import find_envelope

__all__ = [
    "ANSWER",
    "CURRENTS",
    "Bound",
    "Breach",
    "Envelope",
    "Judge",
    "Source",
    "Span",
    "find_envelope",
    "typical",
]
