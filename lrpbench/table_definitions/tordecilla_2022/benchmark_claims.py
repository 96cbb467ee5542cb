"""The claims of section 5.2. Those of Table 4 are about Tables 4 and 5 together."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from lrpbench.papers import Claim, Finding, all_of, averages, by_name, decide, on_every, where_run
from lrpbench.papers.claims import OURS, on_each_reading, over_both
from lrpbench.papers.intervals import Interval, around
from lrpbench.table_definitions.tordecilla_2022.runs import OUR_HEURISTIC

if TYPE_CHECKING:
    from pandas import DataFrame, Series

_MEAN_SAVINGS = {"Akca": 3.12, "Barreto": 3.90, "Prodhon": 7.12}
_RESAMPLES = 200
_TIE = 0.1
"""Two plans whose totals differ by at most this percentage are equally likely results."""


def resampled_seeds(runs: DataFrame) -> DataFrame:
    """The best run of each instance, many times over, with its seeds drawn with replacement."""
    import numpy as np

    chance, chosen = np.random.default_rng(0), []
    for _, own in runs.sort_values("objective", kind="stable").groupby("instance"):
        chosen += list(own.index[chance.integers(len(own), size=(_RESAMPLES, len(own))).min(1)])
    return runs.loc[chosen].reset_index(drop=True)


def _gap(table: DataFrame, name: str) -> Series[float]:
    """The gap, to the paper's two decimals, once all seeds have run."""
    return table[f"{name}_gap"].round(2).where(table.heuristic_settled.notna())


def _over_seeds(table: DataFrame, name: str, figure: Callable[[Series[float]], float]) -> Interval:
    """A figure of the gaps, with the interval in which other seeds would put it."""
    import pandas as pd

    others = pd.DataFrame(table[f"{name}_resampled"].tolist()).round(2)
    return around(figure(_gap(table, name)), others.apply(figure))


def _count(table: DataFrame, name: str, at_most: float, least: int, detail: str) -> Finding:
    """Test that `least` instances, or more, have a gap of `at_most` or below."""
    count, gap = _over_seeds(table, name, lambda gaps: (gaps <= at_most).sum()), _gap(table, name)
    evidence = f"it is true in {count.text(0)} of {gap.count()} cases; the paper has {detail}"
    return decide(count.is_above(least - 0.5), evidence, gap)


def _on_most(table: DataFrame, name: str, at_most: float, detail: str) -> Finding:
    return _count(table, name, at_most, len(table) // 2 + 1, detail)


def _never_above_the_earlier_paper(table: DataFrame) -> Finding:
    gap = _gap(table, "total").drop("Gas-32x5b")
    return on_every(where_run(gap <= 0, gap))


def _beats_one_size(table: DataFrame) -> Finding:
    return _on_most(table, "classic", -0.01, "a higher cost on 6")


def _mean_savings(table: DataFrame) -> Finding:
    def of_set(name: str) -> Finding:
        rows = table[table.heuristic_set == f"{name.lower()}-sizing"]
        saving = _over_seeds(rows, "classic", lambda gaps: -gaps.mean())
        enough = saving.is_above(_MEAN_SAVINGS[name] - 0.005)
        return decide(enough, f"we save {saving.text(2, '%')}", _gap(rows, "classic"))

    return all_of(**{name: of_set(name) for name in _MEAN_SAVINGS})


def _opening_costs_fall(table: DataFrame) -> Finding:
    return _on_most(table, "opening", -0.01, "44")


def _opening_costs_fall_far(table: DataFrame) -> Finding:
    """Plans that cost the same can have very different opening costs, so ties must not decide."""
    gap, is_tied = _gap(table, "opening"), _gap(table, "paper").abs() <= _TIE
    count = (gap.mask(is_tied, table.papers_opening_gap) <= -18).sum()
    tied = decide(2 * count > len(table), f"it is true in {count} cases", gap)
    readings = {
        "with our plans": _on_most(table, "opening", -18, "31"),
        f"with the paper's plan wherever the two totals are within {_TIE}%": tied,
    }
    return on_each_reading(readings, "only the authors' own seeds")


def _close_to_the_paper(table: DataFrame) -> Finding:
    gap = _gap(table, "paper")
    evidence = f"it is {gap.mean():+.2f}% on average, and {gap.max():+.2f}% at worst"
    return decide(gap.mean() <= 1 and gap.max() <= 3, evidence, gap)


def _fewer_routes(table: DataFrame) -> Finding:
    return _count(table, "vehicles", -0.01, 8, "8")


def _vehicles_are_fuller(table: DataFrame) -> Finding:
    row = by_name(table).loc[["Coord100-5-1b"]]
    used = 100 * row.heuristic_total_demand / row.heuristic_vehicle_capacity / row.heuristic_routes
    return averages(used.where(row.heuristic_settled.notna()), "95.9")


_of_both = partial(over_both, "Section 5.2", also="table-5", doubt=OUR_HEURISTIC)


OF_TABLE_4 = [
    _of_both(
        "With sizes no cost is above Quintero-Araujo's, but for Gas-32x5b",
        _never_above_the_earlier_paper,
    ),
    _of_both("With sizes most costs are below the best known with one size", _beats_one_size),
    _of_both("On the three sets that saves 3.12%, 3.90% and 7.12%, or more", _mean_savings),
    _of_both("The opening cost falls on most instances", _opening_costs_fall),
    _of_both("On more than half it falls by at least 18%", _opening_costs_fall_far),
    over_both(
        OURS,
        "br-ils is within 1% of the paper on average, and within 3% on each",
        _close_to_the_paper,
        also="table-5",
    ),
]
OF_TABLE_5 = [
    Claim(
        "Section 5.2",
        "Sizes save routes on 8 of Prodhon's 30 instances, or more",
        _fewer_routes,
        doubt=OUR_HEURISTIC,
    ),
    Claim(
        OURS,
        "On Coord100-5-1b br-ils has the fewest routes possible, which are 95.9% full",
        _vehicles_are_fuller,
    ),
]
