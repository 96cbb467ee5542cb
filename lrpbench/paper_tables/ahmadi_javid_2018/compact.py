"""Section 4.3: the polynomial-size model against branch-and-price."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.paper_tables.ahmadi_javid_2018.runs import FIRST_SET, PAPER, run_of
from lrpbench.paper_tables.base import Claim, Column, Finding, Table
from lrpbench.paper_tables.frames import excess, shortfall, side_by_side, with_columns

if TYPE_CHECKING:
    from pandas import DataFrame


def _layout(results: DataFrame) -> DataFrame:
    runs = with_columns(results, "root_bound")
    return side_by_side(runs.assign(error=excess(runs.bound, runs.objective)))


def _set_packing_is_tighter(table: DataFrame) -> Finding | None:
    lower = shortfall(table.bp_root_bound, table.milp_root_bound).dropna()
    if lower.empty:
        return None
    return Finding(
        bool((lower > 0).all() and lower.mean() > 50),
        f"it is lower on {(lower > 0).sum()} of {len(lower)} instances, by {lower.mean():.2f}%"
        " on average; the paper reports 81.60% over all 28",
    )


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
    claims=[Claim("The set-packing bound is far tighter", _set_packing_is_tighter)],
    remarks=["The paper gave the MILP ten hours of CPLEX; only the paper profile allows as long."],
)
