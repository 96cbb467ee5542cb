"""The set-packing model of Ahmadi-Javid et al. (2018), (17)-(23), over given routes."""

from collections.abc import Sequence

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Floats
from lrpbench.algorithms.models.capacities import add_capacities
from lrpbench.algorithms.models.column_cores import PLAIN_SEARCH
from lrpbench.algorithms.models.linear_model import ABSENT, Model
from lrpbench.algorithms.models.mip import solve_mip
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent
from lrpbench.algorithms.pricing.paper.branch_and_price.pool import visits_of

_MOST_NODES = 500
"""A limit on nodes, unlike one on time, leaves a run repeatable."""


def solve_set_packing(
    data: PricingData, routes: Sequence[Column], incumbent: Incumbent, budget: Budget
) -> bool:
    """Offer the best plan of these routes to the incumbent, and return whether it is proven."""
    if not routes:
        return True
    visits, depots = visits_of(list(routes)), np.array([route.depot for route in routes])
    model = Model("max")
    z = model.variables(depots.shape, [data.profit(route) for route in routes])
    t = model.variables((data.depots,), -data.opening_cost)
    by_depot = np.where(depots == np.arange(data.depots)[:, None], z, ABSENT)
    loads = np.array([data.load(route) for route in routes])
    add_capacities(model, loads, by_depot[:, :, None], data.depot_capacity[:, None], t[:, None])
    model.rows(t.shape, (1, by_depot), (-data.vehicles, t), high=0)
    model.rows((), (1, z), high=data.vehicles)
    for customer in np.unique(visits.customer):
        serving = visits.column[visits.customer == customer]
        model.rows((), (1, z[serving]), high=1)
        homes = np.unique(depots[serving])
        model.rows(homes.shape, (1, by_depot[np.ix_(homes, serving)]), (-1, t[homes]), high=0)

    def consider(values: Floats) -> None:
        incumbent.consider([routes[int(number)] for number in np.flatnonzero(values[z] > 0.5)])

    model.options |= PLAIN_SEARCH | {"mip_max_nodes": _MOST_NODES, "presolve": "off"}
    bound = solve_mip(model, budget.for_a_step(), consider)
    return bound is not None and bound <= incumbent.profit * (1 + 1e-9)
