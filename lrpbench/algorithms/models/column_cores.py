"""Solving a model of very many binary columns on those that its LP relaxation finds promising."""

import math
from collections.abc import Callable

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.models.linear_model import Model
from lrpbench.algorithms.models.mip import solve_mip
from lrpbench.algorithms.models.relaxation import relax

_FIRST_CORE = 400
_GROWTH = 4

PLAIN_SEARCH = {
    "mip_pscost_minreliable": 0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
"""On set-partitioning models, HiGHS's strong branching and sub-models cost more than they save."""


def minimise_by_cores(
    model: Model, columns: Ints, budget: Budget, consider: Callable[[Floats], float]
) -> None:
    """Solve a model as `solve_mip` does, but on a growing core of its columns.

    `consider` takes a solution, and returns the best cost so far.

    A solution that uses a column costs at least the LP value plus that column's reduced cost. So
    the core of columns grows, cheapest first, until none outside it can give a better solution.
    """
    model.options |= PLAIN_SEARCH
    if (relaxation := relax(model, budget)) is None:
        solve_mip(model, budget, consider)
        return
    lp_value, reduced_cost = relaxation.bound, relaxation.reduced_cost[columns]
    budget.record(root_bound=lp_value)
    budget.report(bound=lp_value)
    order = np.argsort(reduced_cost, kind="stable")
    least_cost = lp_value + reduced_cost[order]

    best, size, useful = math.inf, min(_FIRST_CORE, len(columns)), len(columns)

    def on_solution(values: Floats) -> None:
        nonlocal best
        best = consider(values)
        model.start_from(np.arange(len(values)), values)

    while size < useful:
        solve_mip(model.without(columns[order[size:]]), budget.for_a_step(), on_solution)
        useful = int(np.searchsorted(least_cost, best + 1e-7 * abs(best), side="right"))
        size = min(_GROWTH * size, max(size, useful))
    # The last core holds every solution that is as good as the best, so its bounds are valid.
    budget.record(core=size)
    solve_mip(model.without(columns[order[size:]]), budget, on_solution)
