"""Section 4: the integrated model against the hierarchical method, and on larger cases."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from lrpbench.papers import (
    Claim,
    Column,
    Finding,
    Kind,
    Run,
    Table,
    by_name,
    on_every,
    proven,
    side_by_side,
    where_run,
)
from lrpbench.papers.claims import CANNOT_FAIL
from lrpbench.papers.frames import NOT_RUN, finished, shortfall
from lrpbench.table_definitions.munoz_villamizar_2014.runs import PAPER, run_of

if TYPE_CHECKING:
    from pandas import DataFrame

_REGENERATED = (
    "We could not follow the paper's link to its data, so the cases are sampled from a generated"
    " city. An instance is named by its customers, sites and routes; those under 20 customers are"
    " our own. The model has cuts and a warm start that the paper's lacks. The paper's claims are"
    " tested in the tables draws and printed-model."
)


def _runs(sizes: Iterable[str], *methods: str) -> list[Run]:
    return [run_of(size, method) for size in sizes for method in methods]


def _never_worse(table: DataFrame) -> Finding:
    rows = by_name(table[table.instance.str.startswith("U-20x")])
    gains = shortfall(finished(rows, "integrated"), finished(rows, "routed"))
    return on_every(where_run(gains >= 0, gains))


def _one_route_is_cheapest(table: DataFrame) -> Finding:
    rows = by_name(table).loc[["U-50x5x2", "U-50x5x3"]]
    more = 100 * (rows.objective / proven(by_name(table))["U-50x5x1"] - 1)
    detail = f"two cost {more.iloc[0]:.2f}% more, where the paper has 0.99%"
    return on_every(where_run(more >= -1e-6, more), detail)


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


TABLE_1 = Table(
    PAPER,
    "table-1",
    "The hierarchical method against the integrated model",
    sense="min",
    runs=_runs(
        (f"{n}x{n}x{routes}" for n in (8, 20) for routes in (1, 2, 3)),
        "nn",
        "routed",
        "balanced",
        "integrated",
    ),
    columns=[
        Column("integrated_objective", "Integrated", 2, Kind.OPTIMUM, run="integrated"),
        Column("routed_objective", "MILP routing", 2, Kind.HEURISTIC, run="routed"),
        Column("nn_objective", "Heuristic routing", 2, Kind.HEURISTIC, run="nn"),
        Column("gain", "Gain"),
        Column("relative_gain", "Gain %", 3),
        Column("balanced_objective", "Balanced routing"),
        Column("routed_sites", "Hierarchical site"),
        Column("integrated_sites", "Integrated site"),
        Column("integrated_seconds", "Integrated s"),
    ],
    layout=_against_the_hierarchy,
    claims=[Claim(CANNOT_FAIL, "Integration is never worse than the hierarchy", _never_worse)],
    maps_across=4,
    remarks=[
        _REGENERATED,
        "The maps are like Figure 2. The paper does not describe its hierarchical location"
        " step; ours takes the site with the least sum of distances.",
        "Balanced routing is the optimum from that site, among routes of equally many customers,"
        " as those of the heuristic are. It is found by exact, our own branch-and-cut.",
    ],
)
TABLE_2 = Table(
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
    claims=[
        Claim(
            CANNOT_FAIL,
            "One route is cheapest, as the triangle inequality implies where no capacity binds",
            _one_route_is_cheapest,
        )
    ],
    maps_across=3,
    remarks=[
        _REGENERATED,
        "The last row is from the paper's text. The maps are like Figure 3.",
        "The optimum is from exact, our own branch-and-cut.",
    ],
)
