"""From one row a run to one row an algorithm, and to tests between algorithms."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd

GROUP = ["problem", "time_limit"]
"""Only runs that agree in these columns are compared."""
_INSTANCE = ["instance", "instance_digest"]
_TIE = 1e-6
_MOST_EXACT = 500


def counted_gaps(runs: pd.DataFrame) -> pd.DataFrame:
    """A failed run counts as 100%, or as the worst gap on its instance if that is more."""
    worst = runs.groupby([*GROUP, *_INSTANCE]).gap.transform("max").fillna(0.0)
    return runs.assign(gap=runs.gap.fillna(worst.clip(lower=100.0)))


def mean_gaps(runs: pd.DataFrame) -> pd.DataFrame:
    """The mean gap over the seeds, by instance and algorithm, for the runs of one group."""
    means = counted_gaps(runs).pivot_table("gap", _INSTANCE, "algorithm", sort=False)
    return means.reindex(columns=runs.algorithm.unique())


def summarise(runs: pd.DataFrame) -> pd.DataFrame:
    """Best, mean and spread are over the seeds of each instance, and then averaged."""
    parts = []
    for _, group in runs.groupby(GROUP, sort=False):
        counted = counted_gaps(group).assign(optimal=group.status == "optimal")
        gaps = counted.groupby(["algorithm", *_INSTANCE]).gap.agg(["min", "mean", "std"])
        gaps = gaps.groupby("algorithm").mean()
        means = mean_gaps(group)
        leads = means.le(means.min(axis=1) + _TIE, axis=0)[means.count(axis=1) > 1]
        alone = leads.sum(axis=1) == 1
        summary = counted.groupby("algorithm", sort=False).agg(
            problem=("problem", "first"),
            time_limit=("time_limit", "first"),
            runs=("seed", "size"),
            failed=("failed", "sum"),
            optimal=("optimal", "sum"),
            seconds=("seconds", "mean"),
            time_to_best=("time_to_best", "mean"),
            primal_integral=("primal_integral", "mean"),
        )
        summary = summary.assign(best_gap=gaps["min"], mean_gap=gaps["mean"], spread=gaps["std"])
        parts.append(summary.assign(wins=leads[alone].sum(), ties=leads[~alone].sum()))
    return pd.concat(parts).reset_index() if parts else pd.DataFrame()


def significance(runs: pd.DataFrame) -> pd.DataFrame:
    """Two-sided Wilcoxon signed-rank tests on the instances' mean gaps, for every pair."""
    rows = []
    for (problem, limit), group in runs.groupby(GROUP, sort=False):
        means, tests = mean_gaps(group), []
        for first, second in combinations(means.columns, 2):
            lead = (means[second] - means[first]).dropna().round(6)
            counts = len(lead), int((lead > 0).sum()), int((lead < 0).sum())
            tests.append((problem, limit, first, second, *counts, _wilcoxon(lead[lead != 0])))
        corrected = holm([test[-1] for test in tests])
        rows += [(*test, p) for test, p in zip(tests, corrected, strict=True)]
    counted = ["instances", "first_better", "second_better"]
    return pd.DataFrame(rows, columns=[*GROUP, "first", "second", *counted, "p", "p_holm"])


def holm(p_values: Sequence[float]) -> list[float]:
    """Apply Holm's step-down correction, for making all the tests at once."""
    order = np.argsort(p_values, kind="stable")
    stepped = np.array(p_values)[order] * np.arange(len(order), 0, -1)
    return list(map(float, np.minimum(np.maximum.accumulate(stepped), 1.0)[np.argsort(order)]))


def _wilcoxon(differences: "pd.Series[float]") -> float:
    """The exact p-value, also with ties: the share of sign choices with a rank sum as extreme.

    SciPy is exact with ties only up to 13 differences, and then takes the normal approximation.
    """
    if len(differences) > _MOST_EXACT:
        from scipy.stats import wilcoxon

        return float(wilcoxon(differences).pvalue)
    ranks = (2 * differences.abs().rank()).round().astype(int)
    smaller_sum = int(min(ranks[differences > 0].sum(), ranks[differences < 0].sum()))
    chances = np.zeros(smaller_sum + 1)
    chances[0] = 1.0
    for rank in ranks:
        chances[rank:] = chances[rank:] + chances[: max(0, len(chances) - rank)]
        chances /= 2
    return min(1.0, 2 * float(chances.sum()))
