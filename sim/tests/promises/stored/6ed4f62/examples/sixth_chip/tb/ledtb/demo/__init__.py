"""The made-up chip's bench."""
