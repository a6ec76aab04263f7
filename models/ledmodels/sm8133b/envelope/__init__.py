"""What any SM8133B may show, from its datasheet."""

from ledmodels.sm8133b.envelope.outputs import Sm8133bEnvelope

ENVELOPE = Sm8133bEnvelope
