"""Routes as linked lists, for kernels.

Nodes below the number of customers are the customers. Route r is a ring through the node
`customers + r`, which stands for its depot.
"""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.routing.distances import nearest_others
from lrpbench.algorithms.routing.location_routing import Tour
from lrpbench.algorithms.routing.successors import follow
from lrpbench.algorithms.sizing.data import SizingData

NEXT, PREVIOUS = 0, 1


class Network(NamedTuple):
    """What kernels need of an instance."""

    travel: Floats
    demand: Floats
    neighbours: Ints
    """Each customer's nearest others, nearest first."""
    vehicle_capacity: float
    vehicle_cost: float

    @classmethod
    def of(cls, data: SizingData, neighbours: int) -> "Network":
        n = data.customers
        nearest = nearest_others(data.travel[:n, :n], neighbours)
        return cls(data.travel, data.demand, nearest, data.vehicle_capacity, data.vehicle_cost)


class Plan(NamedTuple):
    link: Ints
    """Each node's neighbour in its route, by direction (`NEXT` or `PREVIOUS`) and node."""
    place: Ints
    """Each node's row of `travel`."""
    route: Ints
    """Each node's route."""
    load: Floats
    """Each route's load."""
    shipped: Floats
    """Each depot's load."""
    routes: Ints
    """One number: how many routes have been used. Some may be empty again."""

    @classmethod
    def empty(cls, data: SizingData) -> "Plan":
        n = data.customers
        nodes = np.arange(2 * n)
        link = np.array([nodes, nodes])
        return cls(link, nodes, nodes - n, np.zeros(n), np.zeros(data.depots), np.zeros(1, int))

    def copy(self) -> "Plan":
        return Plan._make(array.copy() for array in self)

    def depot_of_customers(self) -> Ints:
        n = len(self.load)
        return self.place[n + self.route[:n]] - n

    def tours(self) -> list[Tour]:
        n = len(self.load)
        tours = (
            Tour(int(self.place[home]) - n, follow(self.link[NEXT], home))
            for home in range(n, n + self.routes[0])
        )
        return [tour for tour in tours if tour.customers]


@inlined
def depot_of(plan: Plan, route: int) -> int:
    return int(plan.place[len(plan.load) + route] - len(plan.load))


@inlined
def arc(net: Network, plan: Plan, start: int, end: int) -> float:
    return float(net.travel[plan.place[start], plan.place[end]])


@inlined
def connect(plan: Plan, direction: int, start: int, end: int) -> None:
    plan.link[direction, start] = end
    plan.link[1 - direction, end] = start


@inlined
def take_out(net: Network, plan: Plan, customer: int) -> None:
    connect(plan, NEXT, plan.link[PREVIOUS, customer], plan.link[NEXT, customer])
    plan.load[plan.route[customer]] -= net.demand[customer]
    plan.shipped[depot_of(plan, plan.route[customer])] -= net.demand[customer]


@inlined
def put_in(net: Network, plan: Plan, customer: int, direction: int, anchor: int) -> None:
    """Insert a customer next to the node `anchor`, on the given side of it."""
    connect(plan, direction, customer, plan.link[direction, anchor])
    connect(plan, direction, anchor, customer)
    route = plan.route[customer] = plan.route[anchor]
    plan.load[route] += net.demand[customer]
    plan.shipped[depot_of(plan, route)] += net.demand[customer]


@inlined
def new_route(plan: Plan, depot: int) -> int:
    """Start an empty route, and return the node of its depot."""
    home = len(plan.load) + int(plan.routes[0])
    plan.load[plan.routes[0]] = 0.0
    plan.routes[0] += 1
    plan.place[home] = len(plan.load) + depot
    connect(plan, NEXT, home, home)
    return home


@kernel
def routing_cost(net: Network, plan: Plan) -> float:
    """The cost of travel and of the vehicles."""
    cost = 0.0
    for node in range(len(plan.load) + plan.routes[0]):
        following = plan.link[NEXT, node]
        if following != node:
            cost += arc(net, plan, node, following) + net.vehicle_cost * (node >= len(plan.load))
    return cost
