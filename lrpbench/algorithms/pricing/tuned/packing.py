"""The best plan from given routes, as an integer model."""

from collections.abc import Sequence

import numpy as np

from lrpbench.algorithms import highs
from lrpbench.algorithms.budget import Budget, TimeUpError
from lrpbench.algorithms.cores import PLAIN_SEARCH
from lrpbench.algorithms.linear_model import ABSENT, Model
from lrpbench.algorithms.pricing.bp.pool import visits_of
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent

_MOST_NODES = 500


def pack(data: PricingData, routes: Sequence[Column], incumbent: Incumbent, budget: Budget) -> bool:
    """Returns whether the incumbent is then proven as good as any plan from these routes."""
    if not routes:
        return True
    visits, depots = visits_of(list(routes)), np.array([route.depot for route in routes])
    model = Model("max")
    z = model.variables(depots.shape, [data.profit(route) for route in routes])
    t = model.variables((data.depots,), -data.opening_cost)
    by_depot = np.where(depots == np.arange(data.depots)[:, None], z, ABSENT)
    unit = np.maximum(data.depot_capacity, 1e-9)
    shares = np.array([data.load(route) for route in routes]) / unit[depots]
    model.rows(t.shape, (shares, by_depot), (-data.depot_capacity / unit, t), high=0)
    model.rows(t.shape, (1, by_depot), (-data.vehicles, t), high=0)
    model.rows((), (1, z), high=data.vehicles)
    for customer in np.unique(visits.customer):
        serving = visits.column[visits.customer == customer]
        model.rows((), (1, z[serving]), high=1)
        homes = np.unique(depots[serving])
        model.rows(homes.shape, (1, by_depot[np.ix_(homes, serving)]), (-1, t[homes]), high=0)

    model.options |= PLAIN_SEARCH | {
        "mip_rel_gap": 0.0,
        "mip_abs_gap": 0.0,
        "mip_feasibility_tolerance": 1e-9,
        "mip_max_nodes": _MOST_NODES,
        "presolve": "off",
    }
    solver = model.load(budget.seed)
    status = highs.run(solver, budget)
    if (solution := solver.getSolution()).value_valid:
        chosen = np.flatnonzero(np.array(solution.col_value)[z] > 0.5)
        incumbent.consider([routes[int(number)] for number in chosen])
    if status == highs.Status.kTimeLimit:
        raise TimeUpError
    bound = solver.getInfo().mip_dual_bound
    return status == highs.Status.kOptimal and bound <= incumbent.profit * (1 + 1e-9)
