"""Section 4: how far the model reaches as printed, within the paper's 15 minutes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.papers import Claim, Column, Finding, Run, Table, in_most_draws, proven, where_run
from lrpbench.papers.frames import by_draw, shortfall, with_columns
from lrpbench.papers.replication import drawn
from lrpbench.table_definitions.munoz_villamizar_2014.runs import LIMITS, PAPER

if TYPE_CHECKING:
    from pandas import DataFrame

_SMALL = {f"U-20x20x{routes}": True for routes in (1, 2, 3)}
_LARGE = {"U-50x5x1": True, "U-50x5x2": True, "U-50x5x3": False, "U-100x5x1": False}
"""Whether the paper proves the optimum of each case."""
_OURS = "the cities and the solvers are ours"
_CITIES = range(6)
"""Six is the fewest that can show a majority at the level of our tests."""


def _solves(table: DataFrame, cases: dict[str, bool]) -> Finding:
    rows = table[table.instance.isin(cases)]
    solved = proven(rows).notna()
    agrees = where_run(solved == rows.instance.map(cases), rows.seconds)
    detail = f"it solves {solved.sum()} of the {rows.seconds.count()} cases"
    return in_most_draws(by_draw(rows, agrees=(agrees, "min")).agrees, detail)


PRINTED_MODEL = Table(
    PAPER,
    "printed-model",
    "The model as printed, with 15 minutes for each case of six cities (section 4)",
    sense="min",
    runs=[
        Run(
            drawn(f"urban/{name}", draw),
            "milp",
            LIMITS._replace(quick=None, full=None),
            parameters={"strengthened": False, "warm_start": False},
            labels={"draw": str(draw)},
        )
        for draw in _CITIES
        for name in _SMALL | _LARGE
    ],
    keys=["draw", "instance"],
    columns=[
        Column("objective", "Solution"),
        Column("bound", "Lower bound"),
        Column("gap", "Gap %"),
        Column("nodes", "Nodes", decimals=0),
        Column("seconds", "Time s"),
    ],
    layout=lambda runs: with_columns(runs, "nodes").assign(
        gap=shortfall(runs.bound, runs.objective)
    ),
    claims=[
        Claim(
            "Section 4.1",
            "The model solves 20 customers within 15 minutes",
            lambda table: _solves(table, _SMALL),
            by_solver=True,
            doubt=_OURS,
        ),
        Claim(
            "Section 4.2",
            "In 15 minutes it solves 50 customers with one or two routes, but not with three,"
            " nor 100",
            lambda table: _solves(table, _LARGE),
            by_solver=True,
            doubt=_OURS,
        ),
    ],
    remarks=[
        "Not a table of the paper. Only the paper profile has its runs.",
        "The rows are from HiGHS, unless another solver was chosen; the paper used CPLEX. Tables 1"
        " and 2 have the optima of these cases, and the model with our cuts and warm start.",
    ],
)
