"""Figures 3 to 5: route maps."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.papers import Claim, Column, Finding, Table, best_of_seeds, decide
from lrpbench.papers.frames import with_columns
from lrpbench.table_definitions.tordecilla_2022.runs import (
    OUR_HEURISTIC,
    PAPER,
    heuristic_runs,
    partitioning_run,
)

if TYPE_CHECKING:
    from pandas import DataFrame

_COLUMNS = [
    Column("objective", "Total"),
    Column("opening", "Opening"),
    Column("routing", "Routing"),
    Column("sizes", "Sizes"),
]


def _optimal_routes(name: str, *instances: str) -> Table:
    return Table(
        PAPER,
        name,
        f"The optimal routes of {' and '.join(instances)}",
        sense="min",
        runs=[partitioning_run(f"tor/{instance}") for instance in instances],
        columns=_COLUMNS,
        maps_across=len(instances),
        remarks=["The paper's instances are unpublished, so ours share only their names."],
    )


FIGURE_3 = _optimal_routes("figure-3", "tor08x2a", "tor08x2d")
FIGURE_4 = _optimal_routes("figure-4", "tor08x2b")


def _same_opening_cost_better_routes(table: DataFrame) -> Finding:
    (opening, new_opening), (routing, new_routing) = table.opening, table.routing
    evidence = (
        f"opening costs {opening:.2f} and then {new_opening:.2f}, and routing {routing:.2f} and"
        f" then {new_routing:.2f}"
    )
    supported = abs(opening - new_opening) < 1e-6 and new_routing < routing
    return decide(supported, evidence, table.settled)


FIGURE_5 = Table(
    PAPER,
    "figure-5",
    "The best routes of Cr30x5a-1 with one size and with five",
    sense="min",
    runs=[
        run.only_in_full()
        for case, options in (("one size", ":r=0"), ("five sizes", ""))
        for run in heuristic_runs(f"akca-sizing/Cr30x5a-1{options}", case=case)
    ],
    keys=["case"],
    columns=[*_COLUMNS, Column("seeds", "Seeds", decimals=0)],
    layout=lambda results: best_of_seeds(with_columns(results, "opening", "routing"), "case"),
    claims=[
        Claim(
            "Section 5.2",
            "On Cr30x5a-1, sizes give shorter routes at the same opening cost",
            _same_opening_cost_better_routes,
            doubt=OUR_HEURISTIC,
        )
    ],
    maps_across=2,
    remarks=["Both are found by br-ils."],
)
