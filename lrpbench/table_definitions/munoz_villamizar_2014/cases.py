"""Section 4: the integrated model against the hierarchical method, and on larger cases."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from lrpbench.papers import Column, Kind, Run, Table, TimeLimits, add_table, side_by_side
from lrpbench.papers.frames import NOT_RUN, shortfall
from lrpbench.table_definitions.munoz_villamizar_2014 import urban_claims

if TYPE_CHECKING:
    from pandas import DataFrame

PAPER = "munoz-villamizar-2014"
_METHODS = {"nn": "hierarchical-nn", "routed": "hierarchical-milp", "integrated": "milp"}
_OURS = {"exact": "exact"}
_LIMITS = TimeLimits(quick=30, full=90, paper=15 * 60)
_REGENERATED = (
    "We could not follow the paper's link to its data, so the cases are sampled from a generated"
    " city. An instance is named by its customers, sites and routes; those under 20 customers are"
    " our own, and count for no claim. The model has cuts and a warm start that the paper's lacks."
)


def _runs(sizes: Iterable[str], *methods: str) -> list[Run]:
    return [
        Run(
            f"urban/U-{size}",
            (_METHODS | _OURS)[method],
            _LIMITS if size.startswith(("8x", "12x")) else _LIMITS._replace(quick=None),
            labels={"method": method},
        )
        for size in sizes
        for method in methods
    ]


def _against_the_hierarchy(results: DataFrame) -> DataFrame:
    table = side_by_side(results)
    return table.assign(
        gain=table.routed_objective - table.integrated_objective,
        relative_gain=shortfall(table.integrated_objective, table.routed_objective),
    )


def _against_the_bound(results: DataFrame) -> DataFrame:
    exact = side_by_side(results[results.method == "exact"]).drop(columns=["status", "note"])
    results = results[results.method == "integrated"].merge(exact, on="instance")
    answer = (results.status == "optimal").map({True: "Yes", False: "No"})
    return results.assign(
        proven=answer.where(results.status != NOT_RUN),
        difference=results.objective - results.bound,
        relative_difference=shortfall(results.bound, results.objective),
    )


add_table(
    Table(
        PAPER,
        "table-1",
        "The hierarchical method against the integrated model",
        sense="min",
        runs=_runs((f"{n}x{n}x{routes}" for n in (8, 20) for routes in (1, 2, 3)), *_METHODS),
        columns=[
            Column("integrated_objective", "Integrated", 2, Kind.OPTIMUM, run="integrated"),
            Column("routed_objective", "MILP routing", 2, Kind.HEURISTIC, run="routed"),
            Column("nn_objective", "Heuristic routing", 2, Kind.HEURISTIC, run="nn"),
            Column("gain", "Gain"),
            Column("relative_gain", "Gain %", 3),
            Column("routed_sites", "Hierarchical site"),
            Column("integrated_sites", "Integrated site"),
            Column("integrated_seconds", "Integrated s"),
        ],
        layout=_against_the_hierarchy,
        claims=urban_claims.OF_TABLE_1,
        maps_across=3,
        remarks=[
            _REGENERATED,
            "The maps are like Figure 2. The paper does not describe its hierarchical location"
            " step; ours takes the site with the least sum of distances.",
        ],
    ),
    Table(
        PAPER,
        "table-2",
        "The integrated model on 50 and on 100 customers",
        sense="min",
        runs=_runs(
            ["12x3x1", "12x3x2", "50x5x1", "50x5x2", "50x5x3", "100x5x1"], "integrated", "exact"
        ),
        columns=[
            Column("objective", "Solution"),
            Column("proven", "Optimal?"),
            Column("bound", "Lower bound"),
            Column("difference", "Difference"),
            Column("relative_difference", "Difference %"),
            Column("seconds", "Time s"),
            Column("exact_objective", "Optimum", 2, Kind.OPTIMUM, run="exact"),
            Column("exact_seconds", "exact s"),
        ],
        layout=_against_the_bound,
        claims=urban_claims.OF_TABLE_2,
        maps_across=3,
        remarks=[
            _REGENERATED,
            "The last row is from the paper's text. The maps are like Figure 3.",
            "The optimum is from exact, our own branch-and-cut.",
        ],
    ),
)
