"""The appendix: the three models against each other."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from lrpbench.papers import Column, Run, Table, best_of_seeds, excess, side_by_side
from lrpbench.papers.frames import shortfall, with_columns
from lrpbench.papers.replication import drawn
from lrpbench.table_definitions.tordecilla_2022 import appendix_claims
from lrpbench.table_definitions.tordecilla_2022.runs import (
    PAPER,
    TOR,
    arc_model_run,
    heuristic_runs,
    partitioning_run,
)

if TYPE_CHECKING:
    from pandas import DataFrame

TOR_VEHICLES = 3
_VEHICLES = {
    "barreto-sizing/Perl-12x2": 3,
    "prodhon-sizing/Coord20-5-1:distances=unrounded": 5,
    "prodhon-sizing/Coord20-5-2:distances=unrounded": 5,
    "prodhon-sizing/Coord20-5-1b:distances=unrounded": 3,
    "prodhon-sizing/Coord20-5-2b:distances=unrounded": 3,
    "barreto-sizing/Gas-21x5": 4,
    "barreto-sizing/Gas-22x5": 3,
    "barreto-sizing/Min-27x5": 4,
    "barreto-sizing/Gas-29x5": 4,
}
"""The size of the set K, which follows from the paper's counts of equations."""
_ARC_MODELS = {"3-index": "milp-3index", "2-index": "milp-2index"}

_SIZES = [
    Column("equations", "Equations", decimals=0),
    Column("single_variables", "Variables", decimals=0),
    Column("discrete_variables", "Discrete", decimals=0),
]
_TIMES = [
    Column("input_seconds", "Input s"),
    Column("build_seconds", "Model s"),
    Column("solver_seconds", "Solver s"),
    Column("seconds", "Total s"),
]
_FLEET_REMARK = (
    "The arc models have the paper's number of vehicles, which follows from its counts of"
    " equations. The counts include the objective, as those of GAMS do."
)
_PARTITIONING_REMARK = (
    "milp-sp has one variable for each depot and subset of customers, where the paper has one for"
    " each order too."
)


def _arc_model_runs(instance: str, vehicles: int) -> list[Run]:
    return [arc_model_run(instance, name, vehicles, model=m) for m, name in _ARC_MODELS.items()]


def _with_sizes(results: DataFrame) -> DataFrame:
    runs = with_columns(results, "rows", "variables", "model_bound")
    return runs.assign(
        equations=runs.rows + 1,
        single_variables=runs.variables + 1,
        solver_gap=shortfall(runs.bound.fillna(runs.model_bound), runs.objective),
    )


TABLE_A3 = Table(
    PAPER,
    "table-a3",
    "The three models on the small instances",
    sense="min",
    runs=[
        run
        for name in TOR
        for run in (*_arc_model_runs(name, TOR_VEHICLES), partitioning_run(name, model="SP"))
    ],
    keys=["instance", "model"],
    columns=[Column("objective", "Best"), Column("solver_gap", "Gap %"), *_SIZES, *_TIMES],
    layout=_with_sizes,
    claims=appendix_claims.OF_TABLE_A3,
    remarks=[_FLEET_REMARK, _PARTITIONING_REMARK],
)


def _arc_models_by_draw(results: DataFrame) -> DataFrame:
    table = side_by_side(results.assign(case=results.draw + " " + results.instance), key="case")
    return table.assign(instance=table.three_instance, draw=table.three_draw)


ARC_MODEL_DRAWS = Table(
    PAPER,
    "arc-model-draws",
    "The times of the arc models, on more small instances (appendix)",
    sense="min",
    runs=[
        arc_model_run(
            drawn(name, draw), algorithm, TOR_VEHICLES, method=method, draw=str(draw)
        ).only_in_full()
        for draw, names in enumerate([TOR, TOR[:5], TOR[:5]])
        for name in names
        for method, algorithm in zip(("three", "two"), _ARC_MODELS.values(), strict=True)
    ],
    keys=["instance", "draw"],
    columns=[Column("three_seconds", "3-index s"), Column("two_seconds", "2-index s")],
    layout=_arc_models_by_draw,
    claims=appendix_claims.OF_ARC_MODEL_DRAWS,
    remarks=[
        "Not a table of the paper. Draw 0 is that of Table A3. The other draws have only the"
        " instances of eight customers, since on those of ten both models reach our limit."
    ],
)


def _against_the_heuristic(results: DataFrame) -> DataFrame:
    heuristic = best_of_seeds(results[results.algorithm == "br-ils"], "instance")
    found = heuristic.set_index("instance")[
        ["objective", "status", "settled", "seconds"]
    ].add_prefix("heuristic_")
    table = _with_sizes(results[results.algorithm != "br-ils"]).join(found, on="instance")
    return table.assign(
        best_found=table.heuristic_objective,
        best_found_gap=excess(table.objective, table.heuristic_objective),
    )


TABLE_A4 = Table(
    PAPER,
    "table-a4",
    "The arc models on small benchmark instances",
    sense="min",
    runs=[
        run
        for instance, vehicles in _VEHICLES.items()
        for run in (*_arc_model_runs(instance, vehicles), *heuristic_runs(instance))
    ],
    keys=["instance", "model"],
    columns=[
        Column("objective", "MIP solution"),
        Column("best_found", "Best found", run="heuristic"),
        *_SIZES,
        Column("solver_gap", "Solver gap %"),
        Column("best_found_gap", "Gap to best found %"),
        *_TIMES[1:],
    ],
    layout=_against_the_heuristic,
    claims=appendix_claims.OF_TABLE_A4,
    remarks=[
        _FLEET_REMARK,
        "The paper gave CPLEX 10,000 s; only the paper profile allows as long.",
        "Distances are unrounded, and our best found is that of br-ils. The paper's best found of"
        " Coord20-5-1b and Coord20-5-2b come from Table 5, whose distances are rounded up.",
    ],
)


def _with_orderings(results: DataFrame) -> DataFrame:
    def orderings(customers: float, most_stops: float) -> float:
        """Equations (A10) and (A11)."""
        if math.isnan(customers):
            return math.nan
        longer = sum(math.perm(int(customers), h) for h in range(2, int(most_stops) + 1))
        return customers + longer / 2

    runs = with_columns(_with_sizes(results), "customers", "most_stops")
    return runs.assign(orderings=list(map(orderings, runs.customers, runs.most_stops)))


TABLE_A5 = Table(
    PAPER,
    "table-a5",
    "The set-partitioning model on small benchmark instances",
    sense="min",
    runs=[partitioning_run(instance) for instance in _VEHICLES],
    columns=[
        Column("objective", "Optimum"),
        Column("orderings", "Routes, at most", decimals=0),
        Column("subsets", "Subsets", decimals=0),
        *_SIZES,
        *_TIMES,
    ],
    layout=_with_orderings,
    claims=appendix_claims.OF_TABLE_A5,
    remarks=["Distances are unrounded.", _PARTITIONING_REMARK],
)
