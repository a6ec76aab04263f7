"""`--ignore RULE`."""

from collections import Counter
from collections.abc import Collection, Iterable
from difflib import get_close_matches

import numpy as np

from ledbench.check.result import Result
from ledmodels.advice import find_adviser
from ledmodels.bulk.log import Finding, Log
from ledmodels.bulk.run import Run
from ledmodels.chip import Chip
from ledmodels.errors import InputError

# What a capture or firmware can show, whatever the chip.
OF_THE_SOURCE = ("unknown_level", "v_il", "v_ih", "v_in_max", "firmware_crash", "watchdog_reset")


def rule_names(chip: Chip) -> list[str]:
    """Every name that a violation, a doubt or a piece of advice can bear."""
    rules, adviser = chip.model().rules, find_adviser(chip)
    timed = (limit.rule for limit in rules.limits)
    return sorted({*timed, *rules.untimed, *adviser.refusals, *adviser.kinds(), *OF_THE_SOURCE})


def chosen_rules(chip: Chip, texts: Iterable[str]) -> set[str]:
    """Each text is a name, or several with commas between them."""
    chosen = set()
    for given in (name for text in texts for name in text.split(",")):
        name, names = given.strip(" []").lower().replace("-", "_"), rule_names(chip)
        if name not in names:
            guess = "".join(
                f" (did you mean {close}?)" for close in get_close_matches(name, names, 1)
            )
            raise InputError(
                f"--ignore: unknown {chip.title} rule {given!r}{guess}; "
                f"choose from: {', '.join(names)}"
            )
        chosen.add(name)
    return chosen


def drop(result: Result, rules: Collection[str]) -> None:
    """Takes these rules' findings out, and counts them in `result.ignored`."""
    if not rules:
        return
    result.violations = Log(_kept(run, rules, result.ignored) for run in result.violations.runs)
    result.doubts = Log(_kept(run, rules, result.ignored) for run in result.doubts.runs)
    advice = result.findings.advice
    result.ignored.update(found.rule for found in advice if found.rule in rules)
    advice[:] = [found for found in advice if found.rule not in rules]


def _kept(run: Run[Finding], rules: Collection[str], dropped: Counter[str]) -> Run[Finding]:
    forms, ignored = run.forms(), []
    for first, _, _, rows in run.alike():
        if (rule := run.entry(first)[1].rule) in rules:
            dropped[rule] += rows
            ignored.append(forms[first])
    return run[~np.isin(forms, ignored)] if ignored else run
