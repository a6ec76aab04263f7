"""The error that bad input raises. The command line prints it as one line and exits with 2."""

from collections.abc import Iterable


class InputError(ValueError):
    """The user's file, value or name is unusable; the message names the cause."""


def unknown(kind: str, name: str, choices: Iterable[str]) -> InputError:
    return InputError(f"unknown {kind} {name!r}; choose from: {', '.join(choices)}")
