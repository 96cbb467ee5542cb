"""The kinds of evidence for a claim about data that we lack, and have drawn anew many times."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.expected.values import Printed
from lrpbench.papers.claims import Finding, decide, unless, where_run
from lrpbench.papers.intervals import LEVEL, Interval, spread_of

if TYPE_CHECKING:
    from pandas import Series

MARGIN = 0.1
"""A figure from data or code of ours counts as the paper's if it is within this share of it."""


def drawn(instance: str, draw: int, *options: str) -> str:
    """The reference of one draw of a generated instance. Draw 0 is the instance itself."""
    chosen = [*options, *([f"draw={draw}"] if draw else [])]
    return f"{instance}:{','.join(chosen)}" if chosen else instance


def in_most_draws(true: Series[float], detail: str = "", doubt: str = "") -> Finding:
    """Test by a two-sided binomial test that a claim is true in more than half of all draws.

    `true` is 1 or 0 by draw.
    """
    from scipy.stats import binomtest

    wins, count = int((true == 1).sum()), int(true.count())
    significant = count > 0 and binomtest(wins, count).pvalue < LEVEL
    evidence = "; ".join(filter(None, (f"it is true in {wins} of {count} draws", detail)))
    return decide(2 * wins > count if significant else None, evidence, true, doubt)


def within_spread(draws: Series[float], printed: str, unit: str = "%", doubt: str = "") -> Finding:
    """Test a figure of one of the paper's instances against the same figure of our draws.

    It is replicated if most draws are within the margin of it. It is not if the middle 95% of the
    draws are all beyond the margin. In between, it may be that of an unusual instance.
    """
    spread, near = spread_of(draws), margin_around(printed)
    is_near = draws.between(near.low, near.high)
    most = in_most_draws(where_run(is_near, draws))
    evidence = (
        f"the median of {draws.count()} draws is {spread.text(_decimals(printed), unit)}, and"
        f" {is_near.sum()} {'is' if is_near.sum() == 1 else 'are'} within {MARGIN:.0%} of"
        f" {printed}{unit}"
    )
    finding = decide(bool(most.outcome.supported), evidence, draws, doubt)
    is_unusual = not most.outcome.supported and spread.is_within(near) is not False
    reason = "it could be the figure of an unusual draw" if is_unusual else ""
    return unless(reason, finding, "only the paper's own instances")


def margin_around(printed: str) -> Interval:
    figure = float(printed)
    reach = max(MARGIN * abs(figure), Printed(printed).tolerance / 2)
    return Interval(figure, figure - reach, figure + reach)


def _decimals(printed: str) -> int:
    return len(printed.partition(".")[2])
