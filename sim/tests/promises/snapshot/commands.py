"""Each command's flags and positionals, as its parser has them."""

import argparse
import re
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from .tables import Table, Tables, additions, losses

REQUIRED = "required"
_COUNTS: dict[object, str] = {
    None: "1",
    "?": "0 1",
    "*": "0 1 more",
    "+": "1 more",
    argparse.PARSER: "1 more",
}


def read(tree: Path) -> Tables:
    return {title: _arguments(parser) for title, parser in _parsers().items()}


def breaks(released: Tables, tree: Path) -> Iterator[str]:
    today, parsers = read(tree), _parsers()
    yield from losses(released, today, _serves)
    for title, name, description in additions(released, today):
        if REQUIRED in description.split("; "):
            yield f"{title}: {name} is new and required"
    for title, table in released.items():
        for prefix, flag in _abbreviations(table).items():
            if flag in today.get(title, ()) and not _stands_for(prefix, flag, parsers[title]):
                yield f"{title}: {prefix} no longer stands for {flag}"


def _parsers() -> dict[str, argparse.ArgumentParser]:
    """By the words that lead to each, as in `board set`."""
    cli = import_module("ledbench.cli")
    found: dict[str, argparse.ArgumentParser] = {}

    def add(title: str, parser: argparse.ArgumentParser) -> None:
        found[title] = parser
        for action in parser._actions:
            if isinstance(action, argparse._SubParsersAction):
                for name, inner in action.choices.items():
                    if inner not in found.values():
                        add(f"{title} {name}", inner)

    for name in cli.COMMANDS:
        parser = cli.Parser()
        import_module(f"ledbench.commands.{name}").add_arguments(parser)
        add(name, parser)
    return found


def _abbreviations(table: Table) -> dict[str, str]:
    """Each prefix that argparse takes for one of these flags, and that flag."""
    flags = ["--help", *(name for name in table if name.startswith("--"))]
    return {
        prefix: flag
        for flag in flags
        for prefix in (flag[:length] for length in range(3, len(flag)))
        if sum(other.startswith(prefix) for other in flags) == 1
    }


def _stands_for(prefix: str, flag: str, parser: argparse.ArgumentParser) -> bool:
    """It is still the flag's alone, or has become a flag itself that sets the same."""
    actions = parser._option_string_actions
    meant = [prefix] if prefix in actions else [each for each in actions if each.startswith(prefix)]
    return [actions[each].dest for each in meant] == [actions[flag].dest]


def _arguments(parser: argparse.ArgumentParser) -> Table:
    """A positional goes by its place, as its name means nothing to a caller."""
    table: Table = {}
    places = (f"positional {place}" for place in range(1, len(parser._actions) + 1))
    for action in parser._actions:
        if action.dest != "help":
            table |= dict.fromkeys(action.option_strings or [next(places)], _description(action))
    return table


def _description(action: argparse.Action) -> str:
    facts = [f"takes {_COUNTS.get(action.nargs, action.nargs)}"]
    if isinstance(action, argparse._AppendAction):
        facts.append("repeats")
    if action.choices:
        facts.append(f"of {' '.join(map(str, action.choices))}")
    has_default = action.nargs != 0 and action.default not in (None, argparse.SUPPRESS, (), [])
    # That of --jobs is the machine's.
    if has_default and action.dest != "jobs":
        facts.append(f"default {action.default}")
    if action.required and action.nargs != "*":
        facts.append(REQUIRED)
    return "; ".join(facts)


def _serves(was: str, now: str) -> bool:
    """It may take more than it did, and may no longer be required."""
    old, new = _facts(was), _facts(now)
    limits = {"of", REQUIRED}
    if limits & (new.keys() - old.keys()):
        return False
    lifted = limits - new.keys()
    return all(words <= new.get(fact, set()) for fact, words in old.items() if fact not in lifted)


def _facts(description: str) -> dict[str, set[str]]:
    """The words of each fact, by its first. A list of stages counts as so many words."""
    return {fact.split()[0]: set(re.split(r" |\b,", fact)) for fact in description.split("; ")}
