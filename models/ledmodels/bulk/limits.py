"""`Findings.measure`, for arrays of times."""

from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ledmodels.bulk.log import Finding
from ledmodels.bulk.run import Run
from ledmodels.captures.arrays import Ints
from ledmodels.findings import Findings, Limit, Margin, Scope


class Timings(NamedTuple):
    """The arguments of many calls of `Findings.measure`, in the order of those calls."""

    limit: Limit
    t: Ints
    measured: Ints
    effect: str = ""


class Breaches(NamedTuple):
    violations: Run[Finding]
    doubts: Run[Finding]


def measure_all(findings: Findings, timings: Iterable[Timings]) -> Breaches:
    """Updates the margins. Findings of one instant come in the order of `timings`.

    Each rule is given once, and no time is past the end of the scope, which has no `running`.
    """
    each = [_measure(findings, *one) for one in timings if len(one.t)]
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


def _measure(findings: Findings, limit: Limit, t: Ints, measured: Ints, effect: str) -> Breaches:
    if findings.scope:
        since = t if limit.dated_from_start else t - measured
        judged = ~excused(findings.scope, since, since + measured)
        t, measured = t[judged], measured[judged]
    if not len(t):
        return Breaches(Run.listing(()), Run.listing(()))
    slack = limit.slack(measured)
    worst, least = findings.margins.get(limit.rule), int(slack.argmin())
    if worst is None or slack[least] < worst.slack:
        findings.margins[limit.rule] = Margin(
            limit, int(t[least]), int(measured[least]), int(slack[least])
        )

    close = []
    if slack[least] < findings.blur and (worst is None or worst.slack >= findings.blur):
        first = (slack < findings.blur).argmax()
        doubt = findings.barely_met(limit, int(t[first]), int(measured[first]))
        close = [(doubt.t, Finding.of(doubt))] if doubt and slack[first] >= 0 else []
    broken = slack < 0
    certain = broken & (-slack >= findings.resolution)
    unsure, word = broken & ~certain, partial(_breach, findings, limit, effect)
    return Breaches(
        Run.of(t[certain], word, measured[certain]),
        Run.merged([Run.listing(close), Run.of(t[unsure], word, measured[unsure])]),
    )


def _breach(findings: Findings, limit: Limit, effect: str, measured: int) -> Finding:
    return Finding.of(findings.breach(limit, 0, measured, effect))
