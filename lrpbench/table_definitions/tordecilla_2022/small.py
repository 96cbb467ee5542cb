"""Section 5.1: the small instances, solved exactly and by the heuristic."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.papers import (
    Claim,
    Column,
    Finding,
    Kind,
    Table,
    averages,
    best_of_seeds,
    by_name,
    decide,
    excess,
    faster,
    on_every,
    proven,
    side_by_side,
    where_run,
)
from lrpbench.papers.frames import with_columns
from lrpbench.table_definitions.tordecilla_2022.appendix import TOR_VEHICLES
from lrpbench.table_definitions.tordecilla_2022.runs import (
    OUR_INSTANCES,
    PAPER,
    TOR,
    arc_model_run,
    heuristic_runs,
    lns_run,
    partitioning_run,
)

if TYPE_CHECKING:
    from pandas import DataFrame, Series

_REGENERATED = "The paper's instances are unpublished. Ours are drawn as it describes."
_OTHER_SOLVER = f"the solver and the limit are ours, and {OUR_INSTANCES}"
_COSTS = ["opening", "routing", "vehicles", "objective"]


def _against_the_optimum(results: DataFrame) -> DataFrame:
    table = side_by_side(best_of_seeds(results, "instance", "method"))
    return table.assign(gap=excess(table.heuristic_objective, proven(table, "exact")))


def _reaches_every_optimum(table: DataFrame) -> Finding:
    rows = by_name(table)
    reached = where_run(rows.gap == 0, rows.gap, rows.heuristic_settled)
    return on_every(reached, OUR_INSTANCES, doubt="so are the seeds")


def _heuristic_is_faster(table: DataFrame) -> Finding:
    detail = "the paper has 9 of 10. A model counts with its time up to the limit"
    return faster("br-ils", table.heuristic_seconds, table.arcs_seconds, detail, _OTHER_SOLVER)


def _time_saved(table: DataFrame) -> Finding:
    saved = 100 * (table.arcs_seconds - table.heuristic_seconds) / table.arcs_seconds.mean()
    return averages(saved, "99", doubt=_OTHER_SOLVER)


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
        Claim(
            "Section 5.1", "br-ils reaches the optimum of every instance", _reaches_every_optimum
        ),
        Claim(
            "Section 5.1",
            "br-ils is faster than the 3-index model",
            _heuristic_is_faster,
            by_solver=True,
        ),
        Claim("Section 5.1", "On average it takes 99% less time", _time_saved, by_solver=True),
    ],
    remarks=[_REGENERATED, "The optimum is that of milp-sp; the paper used the 3-index model."],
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


def _forced(table: DataFrame, depots: int, column: str) -> Series[float]:
    """The rows of the instances that are forced to open so many depots, or that have not run."""
    rows = by_name(table[table.case == "modified"])
    return rows[column][rows.open_depots.fillna(depots) == depots]


def _one_depot_routes_further(table: DataFrame) -> Finding:
    change = _forced(table, 1, "routing_change")
    detail = f"by {change.min():.1f}% to {change.max():.1f}%"
    return on_every(where_run(change > 0, change), detail, OUR_INSTANCES)


def _routing_dominates(table: DataFrame) -> Finding:
    rows = by_name(table)
    times = rows.routing / (rows.opening + rows.vehicles)
    detail = f"at least {times.min():.1f} times both together"
    return on_every(where_run(times > 1, times), detail, OUR_INSTANCES)


def _closing_costs_more(table: DataFrame) -> Finding:
    closing, opening = (_forced(table, depots, "objective_change") for depots in (1, 2))
    evidence = (
        f"closing one adds {closing.min():.1f}% to {closing.max():.1f}%, and opening one"
        f" {opening.min():.1f}% to {opening.max():.1f}%"
    )
    changes = table.objective_change[table.case == "modified"]
    return decide(closing.min() > opening.max(), evidence, changes, OUR_INSTANCES)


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
    claims=[
        Claim(
            "Section 5.1",
            "Where the optimum opens two depots, routing grows when it is forced to open one",
            _one_depot_routes_further,
        ),
        Claim(
            "Section 5.1", "Routing always costs more than depots and vehicles", _routing_dominates
        ),
        Claim(
            "Section 5.1",
            "Being forced to close a depot costs more than being forced to open one",
            _closing_costs_more,
        ),
    ],
    remarks=[_REGENERATED, "A depot that must be open need not have a route."],
)

_FACTORS = [f"{tenths / 10:.1f}" for tenths in range(10, 36)]


def _turning_factor(table: DataFrame) -> Finding:
    depots = table.open_depots.where(proven(table).notna())
    turned = table.factor[depots == 1]
    first = turned.iloc[0] if len(turned) else f"over {_FACTORS[-1]}"
    # Its Table 3: (740.18 + 42 - 579.55 - 63) / (104.5 - 58).
    evidence = f"ours turns at {first}. The paper's Table 3 has its two cases level at 3.003"
    return decide(first == "3.1", evidence, depots, OUR_INSTANCES)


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
    claims=[
        Claim(
            "Section 5.1", "One depot is optimal from 3.1 times the opening costs", _turning_factor
        )
    ],
    remarks=[_REGENERATED, "Not a table of the paper, which gives only the factor."],
)
