"""The error that bad input raises. The command line prints it as one line and exits with 2."""

from collections.abc import Iterable, Sequence


class InputError(ValueError):
    """The user's file, value or name is unusable; the message names the cause."""


class OverloadWarning(UserWarning):
    """A host encoder was asked for more current, in total, than its chip is rated for."""


def listed(names: Sequence[str], most: int = 40) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def unknown(kind: str, name: str, choices: Iterable[str]) -> InputError:
    return InputError(f"unknown {kind} {name!r}; choose from: {', '.join(choices)}")
