"""A plan as arrays, and the changes to it that keep its loads and counts right."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrpbench.algorithms.kernels.arrays import Ints, Records
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.ours.lns.offer_levels import Network

UNSERVED = -1
_ROUTE = np.dtype([("load", float), ("profit", float), ("size", np.int64), ("depot", np.int64)])
_DEPOT = np.dtype([("load", float), ("visits", np.int64)])


class PlanArrays(NamedTuple):
    stops: NDArray[np.int16]
    """A row for each vehicle: its depot's place, its customers, and the depot's place again."""
    routes: Records
    depots: Records
    route_of: Ints
    level: Ints
    """These two are by customer."""

    @classmethod
    def of(cls, data: PricingData, net: Network, columns: Sequence[Column]) -> "PlanArrays":
        """Convert a plan. A dominated offer becomes the heaviest level that weighs no more."""
        n, routes = data.customers, np.zeros(data.vehicles, _ROUTE)
        stops, depots = np.zeros((len(routes), n + 2), np.int16), np.zeros(data.depots, _DEPOT)
        plan = cls(stops, routes, depots, np.full(n, UNSERVED), np.zeros(n, np.int64))
        stops[:, :2] = n
        for route, (depot, customers, offers) in enumerate(columns):
            routes[route]["size"], routes[route]["depot"] = len(customers), depot
            stops[route, : len(customers) + 2] = n + depot, *customers, n + depot
            for i, offer in zip(customers, offers, strict=True):
                lighter = net.demand[i, : net.levels[i]] <= data.demand[i, offer]
                plan.route_of[i], plan.level[i] = route, lighter.sum() - 1
        total_profit(net, plan)
        return plan

    def columns(self, net: Network) -> list[Column]:
        columns = []
        for route in np.flatnonzero(self.routes["size"]):
            customers = self.stops[route, 1 : 1 + self.routes[route]["size"]]
            offers = net.offer[customers, self.level[customers]]
            depot = int(self.routes[route]["depot"])
            columns.append(Column(depot, tuple(customers.tolist()), tuple(offers.tolist())))
        return columns


@kernel
def total_profit(net: Network, plan: PlanArrays) -> float:
    """Compute the plan's profit. The loads are summed anew, which clears their rounding errors."""
    profit = 0.0
    for depot in plan.depots:
        depot["load"], depot["visits"] = 0.0, 0
    for number in range(len(plan.routes)):
        profit += recount(net, plan, number)
        route = plan.routes[number]
        plan.depots[route["depot"]]["load"] += route["load"]
        plan.depots[route["depot"]]["visits"] += route["size"]
    return profit - opening_costs(net, plan)


@inlined
def opening_costs(net: Network, plan: PlanArrays) -> float:
    total = 0.0
    for depot in range(len(plan.depots)):
        cost = net.opening_cost[depot]
        total += cost if plan.depots[depot]["visits"] > 0 else 0.0
    return total


@inlined
def recount(net: Network, plan: PlanArrays, number: int) -> float:
    """Set a route's load and profit, and return the profit."""
    route, stops = plan.routes[number], plan.stops[number]
    load, profit = 0.0, -float(net.travel[stops[0], stops[1]])
    for at in range(1, route["size"] + 1):
        i = stops[at]
        load += net.demand[i, plan.level[i]]
        profit += net.prize[i, plan.level[i]] - net.travel[i, stops[at + 1]]
    route["load"], route["profit"] = load, profit
    return profit


@inlined
def room_in(net: Network, plan: PlanArrays, number: int) -> float:
    """The load that a route can still take, within its vehicle's capacity and its depot's."""
    route = plan.routes[number]
    at_the_depot = net.depot_capacity[route["depot"]] - plan.depots[route["depot"]]["load"]
    return float(min(net.vehicle_capacity - route["load"], at_the_depot))


@inlined
def add_to_totals(plan: PlanArrays, number: int, load: float, visits: int) -> None:
    route = plan.routes[number]
    route["load"] += load
    route["size"] += visits
    plan.depots[route["depot"]]["load"] += load
    plan.depots[route["depot"]]["visits"] += visits


@inlined
def set_level(net: Network, plan: PlanArrays, customer: int, level: int) -> None:
    change = net.demand[customer, level] - net.demand[customer, plan.level[customer]]
    add_to_totals(plan, plan.route_of[customer], change, 0)
    plan.level[customer] = level


@inlined
def serve(net: Network, plan: PlanArrays, customer: int, level: int, at: tuple[int, int]) -> None:
    """Insert a customer. `at` is a route, and a position on it."""
    stops = plan.stops[at[0]]
    for moved in range(plan.routes[at[0]]["size"] + 1, at[1] - 1, -1):
        stops[moved + 1] = stops[moved]
    stops[at[1]], plan.route_of[customer], plan.level[customer] = customer, at[0], level
    add_to_totals(plan, at[0], net.demand[customer, level], 1)


@inlined
def drop(net: Network, plan: PlanArrays, number: int, first: int, count: int) -> None:
    stops, size = plan.stops[number], plan.routes[number]["size"]
    for customer in stops[first : first + count]:
        plan.route_of[customer] = UNSERVED
        add_to_totals(plan, number, -net.demand[customer, plan.level[customer]], -1)
    for moved in range(first + count, size + 2):
        stops[moved - count] = stops[moved]


@kernel
def copy_routes(source: PlanArrays, target: PlanArrays, numbers: Ints) -> None:
    """Make `target` equal to `source`, where the two differ only in the routes `numbers`."""
    for number in numbers:
        route = target.routes[number]
        for at in range(1, route["size"] + 1):
            target.route_of[target.stops[number, at]] = UNSERVED
        target.depots[route["depot"]] = source.depots[route["depot"]]
    for number in numbers:
        route = source.routes[number]
        target.routes[number], target.depots[route["depot"]] = route, source.depots[route["depot"]]
        for at in range(route["size"] + 2):
            target.stops[number, at] = source.stops[number, at]
        for i in source.stops[number, 1 : route["size"] + 1]:
            target.route_of[i], target.level[i] = number, source.level[i]
