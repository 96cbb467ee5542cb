"""Section 4.3: the polynomial-size model against branch-and-price."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.papers import (
    Claim,
    Column,
    Finding,
    Run,
    Table,
    TimeLimits,
    averages,
    by_name,
    excess,
    faster,
    on_every,
    proven,
    side_by_side,
    unless,
    where_run,
)
from lrpbench.papers.frames import shortfall, with_columns
from lrpbench.table_definitions.ahmadi_javid_2018.runs import FIRST_SET, PAPER, run_of

if TYPE_CHECKING:
    from pandas import DataFrame

_OUR_SOLVER = "the code, the solvers and the limit are ours"


def _layout(results: DataFrame) -> DataFrame:
    runs = with_columns(results, "root_bound")
    return side_by_side(runs.assign(error=excess(runs.bound, runs.objective)))


def _set_packing_is_tighter(table: DataFrame) -> Finding:
    return averages(shortfall(table.bp_root_bound, table.milp_root_bound), "81.60")


def _branch_and_price_is_faster(table: DataFrame) -> Finding:
    seconds = table.bp_seconds.where(proven(table, "bp").notna())
    detail = "the model counts with its time up to the limit"
    return faster("branch-and-price", seconds, table.milp_seconds, detail)


def _only_two_are_solved(table: DataFrame) -> Finding:
    rows = by_name(table)
    solved = rows.milp_status == "optimal"
    as_claimed = where_run(solved == rows.instance.str.startswith("Pe-12x2x"), rows.milp_seconds)
    short = "our limit is far shorter"
    finding = on_every(as_claimed, f"it proves {solved.sum()}")
    # A proof within a short limit would have come within a long one too.
    too_many = (solved & (as_claimed == 0)).any()
    is_unfair = rows.milp_cut_short.any() and not too_many
    return unless(short if is_unfair else "", finding, "only runs of ten hours")


TABLE_5 = Table(
    PAPER,
    "table-5",
    "The polynomial-size model against branch-and-price",
    sense="max",
    runs=[
        run_of(instance, algorithm, method=method)
        for instance in FIRST_SET
        for method, algorithm in (("milp", "milp"), ("bp", "bp-mv"))
    ],
    columns=[
        Column(f"{run}_{name}", f"{method} {header}", decimals, run=run)
        for name, header, decimals in [
            ("root_bound", "LP bound", 2),
            ("objective", "best", 2),
            ("seconds", "s", 2),
            ("error", "gap %", 2),
            ("nodes", "nodes", 0),
        ]
        for run, method in (("milp", "MILP"), ("bp", "B&P"))
    ],
    layout=_layout,
    claims=[
        Claim(
            "Section 4.3",
            "The set-packing bound is lower by 81.60% on average",
            _set_packing_is_tighter,
        ),
        Claim(
            "Section 4.3",
            "Branch-and-price is faster than the model",
            _branch_and_price_is_faster,
            by_solver=True,
            doubt=_OUR_SOLVER,
        ),
        Claim(
            "Section 4.3",
            "In ten hours the model solves only the two smallest instances",
            _only_two_are_solved,
            by_solver=True,
            doubt=_OUR_SOLVER,
        ),
    ],
    remarks=["The paper gave the MILP ten hours of CPLEX; only the paper profile allows as long."],
)


SMALLEST_MODELS = Table(
    PAPER,
    "smallest-models",
    "The polynomial-size model on the two smallest instances, with an hour each (section 4.3)",
    sense="max",
    runs=[
        Run(instance, algorithm, TimeLimits(None, None, 3600), labels={"method": method})
        for instance in FIRST_SET
        if "/Pe-12x2x" in instance
        for method, algorithm in (("milp", "milp"), ("bp", "bp-mv"))
    ],
    columns=[
        Column("bp_objective", "Optimum"),
        Column("milp_objective", "MILP best"),
        Column("milp_bound", "MILP bound"),
        Column("milp_nodes", "MILP nodes", decimals=0),
        Column("milp_seconds", "MILP s"),
    ],
    layout=_layout,
    remarks=[
        "Not a table of the paper. These are the two instances whose optima its CPLEX proves, in"
        " 17,108 s for Pe-12x2x6 and 2,766 s for Pe-12x2x11. Only the paper profile has these runs."
    ],
)
