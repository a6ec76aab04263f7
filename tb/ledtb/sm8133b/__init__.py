"""The SM8133B's bench."""
