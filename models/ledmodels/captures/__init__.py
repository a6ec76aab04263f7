"""Readers for logic analyser and simulator waveforms. A file is known by its content."""

from ledmodels.captures.capture import Capture, Hints, Recording
from ledmodels.captures.channels import Channel
from ledmodels.captures.detect import open_capture
from ledmodels.captures.track import Track, merge

__all__ = ["Capture", "Channel", "Hints", "Recording", "Track", "merge", "open_capture"]
