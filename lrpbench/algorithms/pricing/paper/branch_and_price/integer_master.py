"""Turning the master's columns into plans."""

import highspy
import numpy as np

from lrpbench.algorithms.interface.budget import Budget, TimeUpError
from lrpbench.algorithms.kernels.arrays import LOAD_SLACK
from lrpbench.algorithms.models import highs
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent
from lrpbench.algorithms.pricing.paper.branch_and_price.master import Master, Relaxation


def round_greedily(data: PricingData, relaxation: Relaxation, incumbent: Incumbent) -> None:
    """Take the relaxation's columns by weight, as long as they fit together.

    This finds the plan of an integer relaxation. The paper does not round fractional ones; we
    do, so that a run that is stopped early has a plan to show.
    """
    plan: list[Column] = []
    served: set[int] = set()
    room, opening = (data.depot_capacity * LOAD_SLACK).tolist(), data.opening_cost.tolist()
    profit, best, length = 0.0, incumbent.profit, 0
    for number in np.argsort(-relaxation.weights, kind="stable"):
        column = relaxation.columns[number]
        if len(plan) == data.vehicles:
            break
        if not served.isdisjoint(column.customers):
            continue
        if (load := data.load(column)) <= min(
            room[column.depot], data.vehicle_capacity * LOAD_SLACK
        ):
            plan.append(column)
            served.update(column.customers)
            profit += data.profit(column) - opening[column.depot]
            room[column.depot], opening[column.depot] = room[column.depot] - load, 0.0
            if profit > best:
                best, length = profit, len(plan)
    if length:
        incumbent.consider(plan[:length])


def solve_integer_master(
    data: PricingData, master: Master, bound: float, incumbent: Incumbent, budget: Budget
) -> None:
    """Step BP.3: solve model (17)-(23) over the columns of the solved root, worth `bound`."""
    # A column that alone uses up the gap is in no better plan, so the optimum stays the same.
    useful = bound + master.reduced_profits() > incumbent.profit
    columns = [column for column, keep in zip(master.pool.columns, useful, strict=True) if keep]

    solver = master.lp.copy()
    solver.setOptionValue("mip_rel_gap", 0.0)
    unwanted = np.concatenate(
        [np.arange(data.depots, master.first_column), master.first_column + np.flatnonzero(~useful)]
    )
    solver.deleteCols(len(unwanted), unwanted.astype(np.int32))
    count = solver.getNumCol()
    variables = np.arange(count, dtype=np.int32)
    solver.changeColsBounds(count, variables, np.zeros(count), np.ones(count))
    solver.changeColsIntegrality(count, variables, np.full(count, highspy.HighsVarType.kInteger))
    # No route leaves a closed depot. Without (20), only its load says so, which may be zero.
    for depot, row in enumerate(master.vehicle_rows):
        solver.changeCoeff(int(row), depot, -data.vehicles)
        solver.changeRowBounds(int(row), -np.inf, 0.0)

    status = highs.run(solver, budget)
    solution = solver.getSolution()
    if solution.value_valid:
        chosen = np.flatnonzero(np.array(solution.col_value[data.depots :]) > 0.5)
        incumbent.consider([columns[number] for number in chosen])
    if status == highs.Status.kTimeLimit:
        raise TimeUpError
