"""Section 5.1: the small instances, solved exactly and by the heuristic."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.papers import (
    Claim,
    Column,
    Finding,
    Kind,
    Table,
    best_of_seeds,
    excess,
    faster,
    proven,
    side_by_side,
)
from lrpbench.papers.frames import with_columns
from lrpbench.table_definitions.tordecilla_2022.appendix import TOR_VEHICLES
from lrpbench.table_definitions.tordecilla_2022.appendix_claims import saves_time
from lrpbench.table_definitions.tordecilla_2022.runs import (
    OUR_MODELS,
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
_IN_DRAWS = "The claims about its costs are tested in the table draws."
_COSTS = ["opening", "routing", "vehicles", "objective"]


def _against_the_optimum(results: DataFrame) -> DataFrame:
    table = side_by_side(best_of_seeds(results, "instance", "method"))
    return table.assign(gap=excess(table.heuristic_objective, proven(table, "exact")))


def _heuristic_is_faster(table: DataFrame) -> Finding:
    detail = "the paper has 9 of 10. A model counts with its time up to the limit"
    return faster("br-ils", table.heuristic_seconds, table.arcs_seconds, detail)


def _time_saved(table: DataFrame) -> Finding:
    return saves_time(table.heuristic_seconds, table.arcs_seconds, table.arcs_cut_short, 99)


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
    claims=[
        Claim("Section 5.1", text, test, by_solver=True, doubt=OUR_MODELS)
        for text, test in [
            ("br-ils is faster than the 3-index model", _heuristic_is_faster),
            ("On average it takes 99% less time, or more", _time_saved),
        ]
    ],
    remarks=[
        _REGENERATED,
        "The optimum is that of milp-sp; the paper used the 3-index model.",
        _IN_DRAWS,
    ],
)


def _cases(results: DataFrame) -> DataFrame:
    """Of an instance's runs with one and with two depots, the cheaper is the optimal case."""
    runs = with_columns(results, *_COSTS, "open_depots").sort_values(
        ["instance", "objective"], kind="stable"
    )
    optimal = runs.groupby("instance")[_COSTS].transform("first")
    modified = runs.instance.duplicated()
    changes = {f"{c}_change": excess(runs[c], optimal[c]).where(modified) for c in _COSTS}
    return runs.assign(case=modified.map({False: "optimal", True: "modified"}), **changes)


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
    remarks=[_REGENERATED, "A depot that must be open need not have a route.", _IN_DRAWS],
)

_FACTORS = [f"{tenths / 10:.1f}" for tenths in range(10, 36)]


OPENING_COSTS = Table(
    PAPER,
    "opening-costs",
    "tor08x2b as its depots grow dearer (section 5.1)",
    sense="min",
    runs=[
        partitioning_run(f"tor/tor08x2b:opening_factor={factor}", factor=factor).only_in_full()
        for factor in _FACTORS
    ],
    keys=["factor"],
    columns=[
        Column("objective", "Total", pinned_as=Kind.OPTIMUM),
        Column("open_depots", "Depots", decimals=0),
        *(Column(cost, cost.capitalize()) for cost in _COSTS[:3]),
    ],
    layout=lambda results: with_columns(results, "open_depots"),
    remarks=[_REGENERATED, "Not a table of the paper, which gives only the factor."],
)
