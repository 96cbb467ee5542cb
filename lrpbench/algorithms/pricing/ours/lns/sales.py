"""A plan as arrays, and the changes that keep it whole."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrpbench.algorithms.kernels.arrays import Ints, Records
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.ours.lns.catalogue import Catalogue

UNSERVED = -1
_ROUTE = np.dtype([("load", float), ("profit", float), ("size", np.int64), ("depot", np.int64)])
_DEPOT = np.dtype([("load", float), ("visits", np.int64)])


class Sales(NamedTuple):
    stops: NDArray[np.int16]
    """By vehicle: its depot's place, `size` customers, and the depot's place again."""
    routes: Records
    depots: Records
    route_of: Ints
    level: Ints

    @classmethod
    def of(cls, data: PricingData, catalogue: Catalogue, plan: Sequence[Column]) -> "Sales":
        """An offer that is no level becomes the heaviest one that weighs no more."""
        n, routes = data.customers, np.zeros(data.vehicles, _ROUTE)
        stops, depots = np.zeros((len(routes), n + 2), np.int16), np.zeros(data.depots, _DEPOT)
        sales = cls(stops, routes, depots, np.full(n, UNSERVED), np.zeros(n, np.int64))
        stops[:, :2] = n
        for route, (depot, customers, offers) in enumerate(plan):
            routes[route]["size"], routes[route]["depot"] = len(customers), depot
            stops[route, : len(customers) + 2] = n + depot, *customers, n + depot
            for i, offer in zip(customers, offers, strict=True):
                lighter = catalogue.demand[i, : catalogue.levels[i]] <= data.demand[i, offer]
                sales.route_of[i], sales.level[i] = route, lighter.sum() - 1
        total_profit(catalogue, sales)
        return sales

    def plan(self, catalogue: Catalogue) -> list[Column]:
        plan = []
        for route in np.flatnonzero(self.routes["size"]):
            customers = self.stops[route, 1 : 1 + self.routes[route]["size"]]
            offers = catalogue.offer[customers, self.level[customers]]
            depot = int(self.routes[route]["depot"])
            plan.append(Column(depot, tuple(customers.tolist()), tuple(offers.tolist())))
        return plan


@kernel
def total_profit(catalogue: Catalogue, sales: Sales) -> float:
    """It also sums the loads anew, which ends their drift."""
    profit = 0.0
    for depot in sales.depots:
        depot["load"], depot["visits"] = 0.0, 0
    for number in range(len(sales.routes)):
        profit += recount(catalogue, sales, number)
        route = sales.routes[number]
        sales.depots[route["depot"]]["load"] += route["load"]
        sales.depots[route["depot"]]["visits"] += route["size"]
    return profit - opening_costs(catalogue, sales)


@inlined
def opening_costs(catalogue: Catalogue, sales: Sales) -> float:
    total = 0.0
    for depot in range(len(sales.depots)):
        total += catalogue.opening_cost[depot] * (sales.depots[depot]["visits"] > 0)
    return total


@inlined
def recount(catalogue: Catalogue, sales: Sales, number: int) -> float:
    """Set a route's load and profit, and return the profit."""
    route, stops = sales.routes[number], sales.stops[number]
    load, profit = 0.0, -float(catalogue.travel[stops[0], stops[1]])
    for at in range(1, route["size"] + 1):
        i = stops[at]
        load += catalogue.demand[i, sales.level[i]]
        profit += catalogue.prize[i, sales.level[i]] - catalogue.travel[i, stops[at + 1]]
    route["load"], route["profit"] = load, profit
    return profit


@inlined
def room_in(catalogue: Catalogue, sales: Sales, number: int) -> float:
    route = sales.routes[number]
    at_the_depot = catalogue.depot_capacity[route["depot"]] - sales.depots[route["depot"]]["load"]
    return float(min(catalogue.vehicle_capacity - route["load"], at_the_depot))


@inlined
def book(sales: Sales, number: int, load: float, visits: int) -> None:
    route = sales.routes[number]
    route["load"] += load
    route["size"] += visits
    sales.depots[route["depot"]]["load"] += load
    sales.depots[route["depot"]]["visits"] += visits


@inlined
def set_level(catalogue: Catalogue, sales: Sales, customer: int, level: int) -> None:
    change = catalogue.demand[customer, level] - catalogue.demand[customer, sales.level[customer]]
    book(sales, sales.route_of[customer], change, 0)
    sales.level[customer] = level


@inlined
def serve(
    catalogue: Catalogue, sales: Sales, customer: int, level: int, at: tuple[int, int]
) -> None:
    """`at` is a route and a position."""
    stops = sales.stops[at[0]]
    for moved in range(sales.routes[at[0]]["size"] + 1, at[1] - 1, -1):
        stops[moved + 1] = stops[moved]
    stops[at[1]], sales.route_of[customer], sales.level[customer] = customer, at[0], level
    book(sales, at[0], catalogue.demand[customer, level], 1)


@inlined
def drop(catalogue: Catalogue, sales: Sales, number: int, first: int, count: int) -> None:
    stops, size = sales.stops[number], sales.routes[number]["size"]
    for customer in stops[first : first + count]:
        sales.route_of[customer] = UNSERVED
        book(sales, number, -catalogue.demand[customer, sales.level[customer]], -1)
    for moved in range(first + count, size + 2):
        stops[moved - count] = stops[moved]


@kernel
def copy_routes(source: Sales, target: Sales, numbers: Ints) -> None:
    """The two may differ in no other routes."""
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
