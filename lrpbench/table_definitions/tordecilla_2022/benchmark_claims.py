"""The claims of section 5.2. Those of Table 4 are about Tables 4 and 5 together."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from lrpbench.papers import (
    Claim,
    Finding,
    all_of,
    averages,
    by_name,
    decide,
    on_every,
    on_most,
    where_run,
)
from lrpbench.papers.claims import OURS, over_both
from lrpbench.table_definitions.tordecilla_2022.runs import OUR_HEURISTIC

if TYPE_CHECKING:
    from pandas import DataFrame, Series

_MEAN_SAVINGS = {"Akca": 3.12, "Barreto": 3.90, "Prodhon": 7.12}


def _gap(table: DataFrame, name: str) -> Series[float]:
    """The gap, to the paper's two decimals, once all seeds have run."""
    return table[f"{name}_gap"].round(2).where(table.heuristic_settled.notna())


def _never_above_the_earlier_paper(table: DataFrame) -> Finding:
    gap = _gap(table, "total").drop("Gas-32x5b")
    return on_every(where_run(gap <= 0, gap), doubt=OUR_HEURISTIC)


def _beats_one_size(table: DataFrame) -> Finding:
    return on_most(-_gap(table, "classic"), "the paper is above it on 6", OUR_HEURISTIC)


def _mean_savings(table: DataFrame) -> Finding:
    def of_set(name: str) -> Finding:
        saving = -_gap(table, "classic")[table.heuristic_set == f"{name.lower()}-sizing"]
        enough = round(saving.mean(), 2) >= _MEAN_SAVINGS[name]
        return decide(enough, f"we save {saving.mean():.2f}%", saving, OUR_HEURISTIC)

    return all_of(**{name: of_set(name) for name in _MEAN_SAVINGS})


def _opening_costs_fall(table: DataFrame) -> Finding:
    return on_most(-_gap(table, "opening"), "the paper has 44", OUR_HEURISTIC)


def _opening_costs_fall_far(table: DataFrame) -> Finding:
    gap = _gap(table, "opening")
    return on_most(2 * where_run(gap <= -18, gap) - 1, doubt=OUR_HEURISTIC)


def _close_to_the_paper(table: DataFrame) -> Finding:
    gap = _gap(table, "paper")
    evidence = f"it is {gap.mean():+.2f}% on average, and {gap.max():+.2f}% at worst"
    return decide(gap.mean() <= 1 and gap.max() <= 3, evidence, gap)


def _fewer_routes(table: DataFrame) -> Finding:
    gap = _gap(table, "vehicles")
    fewer = int((gap < 0).sum())
    return decide(fewer >= 8, f"they do on {fewer}", gap, OUR_HEURISTIC)


def _vehicles_are_fuller(table: DataFrame) -> Finding:
    row = by_name(table).loc[["Coord100-5-1b"]]
    used = 100 * row.heuristic_total_demand / row.heuristic_vehicle_capacity / row.heuristic_routes
    return averages(used.where(row.heuristic_settled.notna()), "95.9", doubt=OUR_HEURISTIC)


_of_both = partial(over_both, "Section 5.2", also="table-5")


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
        "Section 5.2", "Sizes save routes on 8 of Prodhon's 30 instances, or more", _fewer_routes
    ),
    Claim("Section 5.2", "On Coord100-5-1b the vehicles are 95.9% full", _vehicles_are_fuller),
]
