"""A model's LP relaxation, as a bound that does not rest on the solver's tolerances."""

import math
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.interface.budget import Budget, TimeUpError
from lrpbench.algorithms.kernels.arrays import Floats
from lrpbench.algorithms.models import highs
from lrpbench.algorithms.models.linear_model import Model


class Relaxation(NamedTuple):
    bound: float
    reduced_cost: Floats
    """One unit of each variable makes a solution at least this much worse than the bound."""


def relax(model: Model, budget: Budget) -> Relaxation | None:
    """Solve the LP relaxation of a model whose variables are all bounded.

    None unless HiGHS finds the LP's optimum.

    Any duals of the right signs give a Lagrangian bound, and the optimal ones the LP's value.
    """
    money = model.money()
    solver = model.load(budget.seed, relaxed=True, money=money)
    status = highs.run(solver, budget)
    if status == highs.Status.kTimeLimit:
        raise TimeUpError
    if status != highs.Status.kOptimal:
        return None
    columns, rows = model.columns(), model.matrix()
    duals = np.array(solver.getSolution().row_dual) * money.unit * model.sign
    limit = np.where(duals > 0, rows.low, rows.high)
    duals, limit = (np.where(np.isfinite(limit), each, 0.0) for each in (duals, limit))
    charges = np.repeat(duals, np.diff(rows.starts)) * rows.coefficients
    reduced = columns.cost - np.bincount(rows.variables, charges, len(columns.cost))
    at = np.where(reduced > 0, columns.low, columns.high)
    terms = np.concatenate([duals * limit, reduced * at])
    rounding = 4e-16 * (np.abs(terms).sum() + np.abs(charges * at[rows.variables]).sum())
    return Relaxation(model.sign * (math.fsum(terms) - float(rounding)), np.maximum(reduced, 0.0))
