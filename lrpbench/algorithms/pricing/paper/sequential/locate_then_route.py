"""`sequential`: section 4.5 of Ahmadi-Javid, Amiri and Meskar (2018). Locate first, route after."""

from typing import NamedTuple

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Flags
from lrpbench.algorithms.models.linear_model import Model, values_of
from lrpbench.algorithms.models.mip import best_solution, require_size
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent
from lrpbench.algorithms.pricing.paper.branch_and_price.settings import MV
from lrpbench.algorithms.pricing.paper.branch_and_price.tree import branch_and_price
from lrpbench.algorithms.pricing.parts import Part


class Allocation(NamedTuple):
    depot: int
    vehicles: int
    offers: Flags
    """By customer and offer, whether this depot serves the customer with that offer."""


def solve_sequentially(
    data: PricingData, incumbent: Incumbent, budget: Budget, trip_factor: float, nearest: bool
) -> None:
    plan: list[Column] = []
    for depot, vehicles, offers in allocate(data, budget, trip_factor, nearest):
        # The second phase may leave customers out, and close a depot that does not pay.
        part = Part(data, depot, offers, vehicles, data.depot_capacity[depot])
        routes = Incumbent(part.data, budget.for_a_step())
        try:
            branch_and_price(part.data, routes, budget.for_a_step(), MV)
        finally:
            plan = plan + [part.in_the_whole(column) for column in routes.plan]
            incumbent.consider(plan)


def allocate(
    data: PricingData, budget: Budget, trip_factor: float, nearest: bool
) -> list[Allocation]:
    """The first phase: depots, their vehicles, their customers and the prices, without routes.

    The paper only sketches it. Here a customer costs `trip_factor` times its direct trip from
    the depot, and a depot ships no more than its capacity, or than its vehicles hold together.
    If `nearest`, only the nearest open depot may serve a customer.
    """
    require_size(data.depots * data.fits.size, "allocation variables")
    trip = data.travel[data.customers :, : data.customers]
    profit = data.prize - trip_factor * trip[:, :, None]
    depots = (data.depots,)

    model = Model("max")
    y = model.variables(profit.shape, profit, where=data.fits & (profit > 0))
    t = model.variables(depots, -data.opening_cost)
    vehicles = model.variables(depots, high=data.vehicles)
    model.rows((data.customers,), (1, y.swapaxes(0, 1)), high=1)
    model.rows(y.shape[:2], (1, y), (-1, t[:, None]), high=0)
    model.rows(depots, (data.demand, y), high=data.depot_capacity)
    model.rows(depots, (data.demand, y), (-data.instance.vehicles.capacity, vehicles), high=0)
    model.rows(depots, (1, vehicles), (-data.vehicles, t), high=0)
    model.rows((), (1, vehicles), high=data.vehicles)
    for depot in range(data.depots) if nearest else ():
        farther = (trip > trip[depot]).T[:, :, None]
        model.rows((data.customers,), (farther, y.swapaxes(0, 1)), (1, t[depot, None]), high=1)

    values = best_solution(model, budget)
    assert values is not None, "serving no one is feasible"
    chosen = values_of(y, values) > 0.5
    return [
        Allocation(depot, round(values[vehicles[depot]]), chosen[depot])
        for depot in range(data.depots)
        if chosen[depot].any()
    ]
