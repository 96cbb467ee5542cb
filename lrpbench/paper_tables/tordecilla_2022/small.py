"""Section 5.1: the small instances, solved exactly and by the heuristic."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.expected.values import Kind
from lrpbench.paper_tables.base import Claim, Column, Finding, Table
from lrpbench.paper_tables.frames import best_of_seeds, excess, proven, side_by_side, with_columns
from lrpbench.paper_tables.tordecilla_2022.models import TOR_VEHICLES
from lrpbench.paper_tables.tordecilla_2022.runs import (
    PAPER,
    TOR,
    arc_model_run,
    heuristic_runs,
    lns_run,
    partitioning_run,
)

if TYPE_CHECKING:
    from pandas import DataFrame

_REGENERATED = "The paper's instances are unpublished. Ours are drawn as it describes."
_COSTS = ["opening", "routing", "vehicles", "objective"]


def _against_the_optimum(results: DataFrame) -> DataFrame:
    table = side_by_side(best_of_seeds(results, "instance", "method"))
    return table.assign(gap=excess(table.heuristic_objective, proven(table, "exact")))


def _reaches_every_optimum(table: DataFrame) -> Finding | None:
    gaps = table.gap.dropna()
    if gaps.empty:
        return None
    return Finding(bool((gaps == 0).all()), f"it does on {(gaps == 0).sum()} of {len(gaps)}")


TABLE_2 = Table(
    PAPER,
    "table-2",
    "The exact method against br-ils",
    sense="min",
    runs=[
        run
        for instance in TOR
        for run in (
            partitioning_run(instance, method="exact"),
            arc_model_run(instance, "milp-3index", TOR_VEHICLES, method="arcs"),
            *heuristic_runs(instance),
            lns_run(instance),
        )
    ],
    columns=[
        Column("exact_objective", "Optimum", pinned_as=Kind.OPTIMUM, run="exact"),
        Column("heuristic_objective", "br-ils", run="heuristic"),
        Column("heuristic_seeds", "Seeds", decimals=0),
        Column("gap", "Gap %"),
        Column("lns_objective", "lns"),
        Column("arcs_seconds", "3-index s"),
        Column("exact_seconds", "SP s"),
        Column("heuristic_seconds", "br-ils s"),
        Column("exact_total_demand", "Demand", decimals=0),
        Column("exact_routes", "Vehicles", decimals=0),
        Column("exact_open_depots", "Depots", decimals=0),
        Column("exact_sizes", "Sizes"),
    ],
    layout=_against_the_optimum,
    claims=[Claim("br-ils reaches the optimum of every instance", _reaches_every_optimum)],
    remarks=[_REGENERATED, "The optimum is that of milp-sp; the paper used the 3-index model."],
)


def _cases(results: DataFrame) -> DataFrame:
    """Of an instance's runs with one and with two depots, the cheaper is the optimal case."""
    runs = with_columns(results, *_COSTS).sort_values(["instance", "objective"], kind="stable")
    optimal = runs.groupby("instance")[_COSTS].transform("first")
    modified = runs.instance.duplicated()
    changes = {f"{c}_change": excess(runs[c], optimal[c]).where(modified) for c in _COSTS}
    return runs.assign(case=modified.map({False: "optimal", True: "modified"}), **changes)


def _one_depot_routes_further(table: DataFrame) -> Finding | None:
    if "open_depots" not in table:
        return None
    routing = table.pivot_table(index="instance", columns="open_depots", values="routing")
    routing = routing.reindex(columns=[1, 2]).dropna()
    if routing.empty:
        return None
    further = int((routing[1] > routing[2] + 1e-6).sum())
    return Finding(further == len(routing), f"it is on {further} of {len(routing)} instances")


TABLE_3 = Table(
    PAPER,
    "table-3",
    "Opening one depot or two",
    sense="min",
    runs=[partitioning_run(f"{name}:open_depots={count}") for name in TOR[:5] for count in (1, 2)],
    keys=["instance", "case"],
    columns=[
        Column("objective", "Total", pinned_as=Kind.OPTIMUM),
        Column("open_depots", "Depots", decimals=0),
        Column("sizes", "Sizes"),
        *(Column(cost, cost.capitalize()) for cost in _COSTS[:3]),
        *(Column(f"{cost}_change", f"{cost.capitalize()} %", 1) for cost in _COSTS[:3]),
        Column("objective_change", "Total %", 1),
    ],
    layout=_cases,
    claims=[Claim("Routing is dearer with one depot than with two", _one_depot_routes_further)],
    remarks=[_REGENERATED, "A depot that must be open need not have a route."],
)
