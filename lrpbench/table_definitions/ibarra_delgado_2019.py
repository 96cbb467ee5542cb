"""Ibarra-Delgado et al. (2019): a two-phase heuristic for the pricing problem."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.papers import (
    Claim,
    Column,
    Finding,
    Kind,
    Run,
    Table,
    add_table,
    by_name,
    decide,
    excess,
    on_every,
    on_most,
    printed,
    proven,
    side_by_side,
    where_run,
)
from lrpbench.papers.claims import CANNOT_FAIL, falls
from lrpbench.papers.frames import finished, shortfall
from lrpbench.table_definitions.ahmadi_javid_2018 import instances
from lrpbench.table_definitions.ahmadi_javid_2018.runs import run_of

if TYPE_CHECKING:
    from pandas import DataFrame, Series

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
_BY_HAND = "the code is ours, since the authors ran part of the heuristic by hand"


def _layout(results: DataFrame) -> DataFrame:
    table = side_by_side(results)
    others = table[["cplex_objective", "bp_objective", "lingo_objective"]].max(axis=1)
    return table.assign(
        error=shortfall(table.heuristic_objective, others),
        true_error=shortfall(finished(table, "heuristic"), proven(table, "exact")),
    )


def _never_beats_the_optimum(table: DataFrame) -> Finding:
    short = by_name(table).true_error
    return on_every(where_run(short >= 0, short))


def _is_close(table: DataFrame) -> Finding:
    short, most = table.true_error, printed(table, PAPER, "table-2", "error").max()
    evidence = f"it is {short.min():.2f}% to {short.max():.2f}% below the optimum"
    return decide(short.max() <= most, evidence, short)


def _beats_the_milp(table: DataFrame) -> Finding:
    """Compare with the paper's ten hours of LINGO, since our short runs are too easy to beat."""
    profit = finished(table, "heuristic")
    lingo, cplex = (printed(table, PAPER, "table-2", f"{m}_objective") for m in ("lingo", "cplex"))
    detail = (
        f"that is against the paper's LINGO values. It beats {(profit > cplex).sum()} of the CPLEX"
        " values, which are for rounded demands"
    )
    return on_most(excess(profit, lingo), detail)


def _error_falls(table: DataFrame) -> Finding:
    size = printed(table, PAPER, "table-2", "lingo_variables")
    theirs = falls(printed(table, PAPER, "table-2", "error"), size).evidence
    detail = f"for the paper's own errors, {theirs}"
    return falls(table.true_error, size, detail)


def _rises(table: DataFrame) -> Series[float]:
    """The rise in profit from 6 to 11 markups, in percent."""
    profit = finished(by_name(table), "heuristic")
    return excess(profit, profit.shift()).iloc[1::2]


def _more_markups_earn_more(table: DataFrame) -> Finding:
    return on_every(where_run(_rises(table) > 0, _rises(table)))


def _the_extremes_rise_most(table: DataFrame) -> Finding:
    rises = _rises(table)
    evidence = f"the rises are {', '.join(f'{rise:.1f}%' for rise in rises.dropna())}"
    return decide(rises.iloc[[0, 3]].min() > rises.iloc[1:3].max(), evidence, rises)


add_table(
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
            Claim(
                "Abstract and section 6",
                "The heuristic comes close to branch-and-price, within 8.929%",
                _is_close,
                doubt=_BY_HAND,
            ),
            Claim(
                "Section 7",
                "The heuristic beats the MILP, on LINGO, on most instances",
                _beats_the_milp,
                doubt=_BY_HAND,
            ),
            Claim(
                "Sections 6 and 7",
                "Its error tends to fall as instances grow",
                _error_falls,
                doubt=_BY_HAND,
            ),
            Claim(
                "Section 6",
                "It earns more with 11 markups than with 6",
                _more_markups_earn_more,
                doubt=_BY_HAND,
            ),
            Claim(
                "Section 6",
                "That rise is greatest on the smallest and the largest instance",
                _the_extremes_rise_most,
                doubt=_BY_HAND,
            ),
            Claim(CANNOT_FAIL, "The heuristic never beats the optimum", _never_beats_the_optimum),
        ],
        remarks=[
            "The paper's own columns, LINGO and two phases, use unrounded demands. It quotes the"
            " other two from Ahmadi-Javid et al. (2018), who round them.",
            "The authors ran part of their heuristic by hand.",
            "Our optimum is judged against the paper's LINGO values. The paper gave its solvers"
            " hours; only the paper profile allows ours as long.",
        ],
    ),
)
