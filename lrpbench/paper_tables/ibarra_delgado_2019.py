"""Ibarra-Delgado et al. (2019): a two-phase heuristic for the pricing problem."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.expected.values import Kind
from lrpbench.paper_tables.ahmadi_javid_2018 import instances
from lrpbench.paper_tables.ahmadi_javid_2018.runs import run_of
from lrpbench.paper_tables.base import Claim, Column, Finding, Run, Table
from lrpbench.paper_tables.frames import finished, proven, shortfall, side_by_side

if TYPE_CHECKING:
    from pandas import DataFrame

PAPER = "ibarra-delgado-2019"
INSTANCES = [
    f"barreto-pricing/{size}x{levels}"
    for size in ("Pe-12x2", "G-21x5", "G-22x5", "M-27x5")
    for levels in (6, 11)
]
UNROUNDED = ":demands=unrounded"

_METHODS = [
    ("cplex", "milp", ""),
    ("bp", "bp-mv", ""),
    ("lingo", "milp", UNROUNDED),
    ("heuristic", "two-phase", UNROUNDED),
    ("exact", "bp-mv", UNROUNDED),
]


def _layout(results: DataFrame) -> DataFrame:
    table = side_by_side(results)
    others = table[["cplex_objective", "bp_objective", "lingo_objective"]].max(axis=1)
    return table.assign(
        error=shortfall(table.heuristic_objective, others),
        true_error=shortfall(finished(table, "heuristic"), proven(table, "exact")),
    )


def _never_beats_branch_and_price(table: DataFrame) -> Finding | None:
    short = table.true_error.dropna()
    if short.empty:
        return None
    return Finding(
        bool((short >= 0).all()),
        f"on {len(short)} instances it is {short.min():.2f}% to {short.max():.2f}% short of the"
        " optimum for the same demands",
    )


def _more_markups_earn_more(table: DataFrame) -> Finding | None:
    profit = finished(table, "heuristic")
    rises = profit.diff().iloc[1::2].dropna()
    if rises.empty:
        return None
    return Finding(bool((rises > 0).all()), f"it does on {(rises > 0).sum()} of {len(rises)} pairs")


TABLES = [
    Table(
        PAPER,
        "table-1",
        "The instances",
        sense="max",
        runs=[Run(instance + UNROUNDED) for instance in INSTANCES],
        columns=[column for column in instances.COLUMNS if column.name != "depots"],
        remarks=[instances.VEHICLE_REMARK],
    ),
    Table(
        PAPER,
        "table-2",
        "The two-phase heuristic against three other methods",
        sense="max",
        runs=[
            run_of(instance + options, algorithm, method=method)
            for instance in INSTANCES
            for method, algorithm, options in _METHODS
        ],
        columns=[
            Column("heuristic_objective", "Two phases", 4, run="heuristic"),
            Column(
                "exact_objective",
                "Optimum, unrounded",
                3,
                Kind.OPTIMUM,
                run="exact",
                versus="lingo_objective",
            ),
            Column("lingo_objective", "MILP, unrounded", 3, run="lingo"),
            Column("cplex_objective", "MILP, rounded", run="cplex"),
            Column("bp_objective", "B&P, rounded", run="bp"),
            Column("lingo_variables", "Variables", decimals=0),
            Column("error", "Error against the best %", 3),
            Column("true_error", "Error against the optimum %", 3),
        ],
        layout=_layout,
        claims=[
            Claim("The heuristic never beats branch-and-price", _never_beats_branch_and_price),
            Claim("The heuristic earns more with 11 markups than with 6", _more_markups_earn_more),
        ],
        remarks=[
            "The paper's own columns, LINGO and two phases, use unrounded demands. It quotes the"
            " other two from Ahmadi-Javid et al. (2018), who round them.",
            "The authors ran part of their heuristic by hand.",
            "Our optimum is judged against the paper's LINGO values. The paper gave its solvers"
            " hours; only the paper profile allows ours as long.",
        ],
    ),
]
