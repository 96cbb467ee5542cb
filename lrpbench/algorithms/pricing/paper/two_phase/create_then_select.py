"""`two-phase`: the heuristic of Ibarra-Delgado et al. (2019), section 4.1."""

from collections.abc import Iterator, Sequence

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import LOAD_SLACK, Flags, Floats
from lrpbench.algorithms.models.linear_model import Model
from lrpbench.algorithms.models.mip import best_solution
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.subproblem import Subproblem
from lrpbench.algorithms.pricing.paper.branch_and_price.master import Duals
from lrpbench.algorithms.pricing.paper.branch_and_price.restrictions import Restrictions
from lrpbench.algorithms.pricing.paper.branch_and_price.settings import BV
from lrpbench.algorithms.pricing.paper.milp.formulation import solve_compact_model
from lrpbench.algorithms.pricing.parts import Part


def solve_in_two_phases(
    data: PricingData, incumbent: Incumbent, budget: Budget, base_demand_ratio: float, by_milp: bool
) -> None:
    routes: list[Column] = []
    for route in create_routes(data, budget, base_demand_ratio, by_milp):
        routes.append(route)
        budget.record(routes_created=len(routes))
        # Not in the paper: a plan to show if the limit ends the first phase. It is never
        # better than the second phase's.
        incumbent.consider(sorted(routes, key=data.profit, reverse=True)[: data.vehicles])
    incumbent.consider(select_routes(data, routes, budget))


def create_routes(
    data: PricingData, budget: Budget, base_demand_ratio: float, by_milp: bool
) -> Iterator[Column]:
    """Figure 1: one route after another, until no depot has a profitable one left."""
    distance = data.travel  # (14), times the cost of a unit
    unserved: Flags = np.asarray(data.offered.any(axis=1))
    least_demand = np.where(data.offered, data.demand, np.inf).min(axis=1)
    if data.best_prize == 0:
        return
    # Equation (17), the right way up. An instance holds offers, not the base demands behind them.
    mean_demand = least_demand[unserved].mean() / base_demand_ratio
    per_vehicle = data.vehicle_capacity / mean_demand if mean_demand else np.inf
    nearest = int(np.clip(per_vehicle, 1, data.customers))

    room = dict(enumerate(data.depot_capacity.tolist()))
    while room and unserved.any():
        budget.check()
        # Figure 2.
        to_customers = distance[data.customers :, : data.customers][:, unserved]
        closeness = np.sort(to_customers, axis=1)[:, :nearest].sum(axis=1)
        depot = min(room, key=closeness.item)

        capacity = min(data.instance.vehicles.capacity, room[depot])
        group = subgroup(distance, data.customers + depot, unserved, least_demand, capacity)
        part = Part(
            data, depot, data.offered & group[:, None], 1, capacity, with_opening_cost=False
        )
        best = (route_by_milp if by_milp else route_by_labelling)(part.data, budget.for_a_step())
        if not best:
            del room[depot]
            continue
        route = part.in_the_whole(best[0])
        room[depot] = max(0.0, room[depot] - data.load(route))
        unserved[list(route.customers)] = False
        yield route


def subgroup(
    distance: Floats, place: int, unserved: Flags, least_demand: Floats, capacity: float
) -> Flags:
    """Figure 3: nearest neighbours, up to and including the one that overflows the capacity."""
    group = np.zeros_like(unserved)
    while (left := unserved & ~group).any() and least_demand[group].sum() <= capacity * LOAD_SLACK:
        place = int(np.where(left, distance[place, : len(left)], np.inf).argmin())
        group[place] = True
    return group


def route_by_milp(data: PricingData, budget: Budget) -> Sequence[Column]:
    """Step 3 as printed: model (1)-(13) for one vehicle. Empty if no route is profitable."""
    best = Incumbent(data, budget)
    solve_compact_model(data, best, budget)
    return best.plan


def route_by_labelling(data: PricingData, budget: Budget) -> Sequence[Column]:
    """The same optimum, sooner: with no duals, the route of best reduced profit is the best."""
    no_duals = Duals(np.zeros((1, data.customers)), np.zeros(1), np.zeros(1))
    return Subproblem(data, 0, Restrictions.at_root(data), BV, 1e-9, budget).exact(no_duals)[:1]


def select_routes(data: PricingData, routes: list[Column], budget: Budget) -> list[Column]:
    """The second phase, model (18)-(22)."""
    model = Model("max")
    accepted = model.variables((len(routes),), [data.profit(route) for route in routes])
    opened = model.variables((data.depots,), -data.opening_cost)
    model.rows((), (1, accepted), high=data.vehicles)
    model.rows(accepted.shape, (1, accepted), (-1, opened[[r.depot for r in routes]]), high=0)
    values = best_solution(model, budget)
    assert values is not None, "accepting no route is feasible"
    return [route for route, value in zip(routes, values[accepted], strict=True) if value > 0.5]
