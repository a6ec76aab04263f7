"""`Findings.measure`, for arrays of times."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ledmodels.bulk.log import Finding
from ledmodels.bulk.run import Column, Run, Sketch, number_rows
from ledmodels.captures.arrays import Ints
from ledmodels.findings import Findings, Limit, Margin, Scope


class Timings(NamedTuple):
    """The arguments of many calls of `Findings.measure`, in the order of those calls."""

    limit: Limit
    t: Ints
    measured: Ints
    effect: str | Callable[..., str] = ""
    """A function is given a breach's measured time, and its entry in each of `details`."""
    details: tuple[Column, ...] = ()
    """Figures aside, the wording of an effect depends on these alone."""
    bounds: Ints | None = None
    """If each time brings its own, in place of the limit's."""

    def only(self, rows: Column) -> "Timings":
        return self._replace(
            t=self.t[rows],
            measured=self.measured[rows],
            details=tuple(column[rows] for column in self.details),
            bounds=None if self.bounds is None else self.bounds[rows],
        )


class Breaches(NamedTuple):
    violations: Run[Finding]
    doubts: Run[Finding]


def measure_all(findings: Findings, timings: Iterable[Timings]) -> Breaches:
    """Updates the margins. Findings of one instant come in the order of `timings`.

    Each rule is given once, and no time is past the end of the scope, which has no `running`.
    """
    each = [_measure(findings, one) for one in timings if len(one.t)]
    return Breaches(
        Run.merged(one.violations for one in each), Run.merged(one.doubts for one in each)
    )


def excused(scope: Scope | None, since: Ints, until: Ints) -> NDArray[np.bool_]:
    """`Scope.excuses` for each pair."""
    unjudged = np.zeros(len(since), bool)
    if scope and scope.start is not None:
        unjudged |= until < scope.start
    if scope and scope.gaps:
        starts, ends = np.array(scope.gaps, np.int64).T
        unjudged |= np.append(starts, np.iinfo(np.int64).max)[ends.searchsorted(since)] < until
    return unjudged


def _measure(findings: Findings, timings: Timings) -> Breaches:
    if findings.scope:
        since = timings.t if timings.limit.dated_from_start else timings.t - timings.measured
        timings = timings.only(~excused(findings.scope, since, since + timings.measured))
    limit, t, measured, effect, details, bounds = timings
    if not len(t):
        return Breaches(Run.listing(()), Run.listing(()))

    def call(row: np.intp) -> tuple[Limit, int, int]:
        own = limit if bounds is None else replace(limit, bound=int(bounds[row]))
        return own, int(t[row]), int(measured[row])

    slack = limit.slack(measured if bounds is None else measured - bounds + limit.bound)
    worst, least = findings.margins.get(limit.rule), slack.argmin()
    if worst is None or slack[least] < worst.slack:
        findings.margins[limit.rule] = Margin(*call(least), int(slack[least]))

    close = []
    if slack[least] < findings.blur and (worst is None or worst.slack >= findings.blur):
        first = (slack < findings.blur).argmax()
        doubt = findings.barely_met(*call(first))
        close = [(doubt.t, Finding.of(doubt))] if doubt and slack[first] >= 0 else []

    word, sketch = partial(_breach, findings, effect), partial(_sketch)
    columns = measured, *details
    if bounds is None:
        word, sketch = partial(word, limit), partial(sketch, limit.bound)
    else:
        word, columns = partial(_breach_of_own_bound, word, limit), (bounds, *columns)

    def run(rows: Column) -> Run[Finding]:
        return Run.of(t[rows], word, *(column[rows] for column in columns), sketch=sketch)

    broken = slack < 0
    certain = broken & (-slack >= findings.resolution)
    return Breaches(run(certain), Run.merged([Run.listing(close), run(broken & ~certain)]))


def _breach(
    findings: Findings, effect: str | Callable[..., str], limit: Limit, measured: int, *details: int
) -> Finding:
    text = effect if isinstance(effect, str) else effect(measured, *details)
    return Finding.of(findings.breach(limit, 0, measured, text))


def _sketch(bound: int | Ints, measured: Ints, *details: Ints) -> Sketch:
    # A minus sign is not taken for a part of its figure.
    forms, _ = number_rows((*details, measured < 0), len(measured))
    return Sketch(forms, abs(measured - bound))


def _breach_of_own_bound(
    word: Callable[..., Finding], limit: Limit, bound: int, *figures: int
) -> Finding:
    return word(replace(limit, bound=bound), *figures)
