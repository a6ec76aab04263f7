"""Holds a design that is not ours to the envelope alone: what `ledbench conform` runs."""
