"""The part of an instance that can be on an improving route from one depot."""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Flags, Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.pricing.data import PricingData


class Network(NamedTuple):
    """The instance as the kernels read it."""

    travel: Floats
    demand: Floats
    prize: Floats
    by_demand: Ints
    """Each customer's offers, lightest first."""
    capacity: float
    steps_per_load: float

    @classmethod
    def of(cls, data: PricingData, max_steps: int) -> "Network":
        """Loads are counted in whole steps, rounded down. Small whole loads lose nothing."""
        usable = np.where(data.fits, data.demand, 0.0)
        capacity = min(data.vehicle_capacity, usable.max(axis=1).sum() * (1 + 1e-10))
        exact = capacity < max_steps + 1 and (usable == np.round(usable)).all()
        order = np.argsort(data.demand, axis=1, kind="stable")
        steps_per_load = 1.0 if exact else max_steps / capacity
        return cls(data.travel, data.demand, data.prize, order, capacity, steps_per_load)


class Graph(NamedTuple):
    """Its places are some of the customers, and then the depot. A vertex is one offer."""

    size: Ints
    """An array of one number: how many customers it has, which is also the depot's place."""
    customer: Ints
    first: Ints
    """Where each place's vertices start. They rise in both demand and worth."""
    place: Ints
    offer: Ints
    demand: Floats
    prize: Floats
    """The prize of each vertex, less the duals that it pays."""
    worth: Floats
    """The value that dominance compares. `fill_graph` says how it differs from the prize."""
    arc: Floats

    @classmethod
    def empty(cls, customers: int, vertices: int) -> "Graph":
        by_place = (np.zeros(size, np.int64) for size in (1, customers + 1, customers + 1))
        whole, real = np.zeros((2, vertices), np.int64), np.zeros((3, vertices))
        size, customer, first = by_place
        arc = np.empty((customers + 1, customers + 1))
        return cls(size, customer, first, whole[0], whole[1], real[0], real[1], real[2], arc)


@inlined
def steps_left(net: Network, load: float) -> int:
    """The capacity that a vehicle with this load has left, in whole steps."""
    return int((net.capacity - load) * net.steps_per_load + 1e-9)


@kernel
def fill_graph(
    net: Network,
    graph: Graph,
    depot: int,
    wanted: Flags,
    visit_duals: Floats,
    load_dual: float,
    least_worth: float,
    ignore_load_dual: bool,
    arcs: Flags,
) -> None:
    """Keep the `wanted` offers that are worth more than `least_worth` and than every lighter one.

    An offer is worth its prize less the duals. Enumeration must `ignore_load_dual` in that, so that
    no choice of offers dominates another that really earns more.
    """
    n, size, vertices = len(wanted), 0, 0
    for customer in range(n):
        graph.first[size], best = vertices, least_worth
        for offer in net.by_demand[customer]:
            if wanted[customer, offer]:
                demand = net.demand[customer, offer]
                after_visit_dual = net.prize[customer, offer] - visit_duals[customer]
                prize = after_visit_dual - load_dual * demand
                worth = after_visit_dual if ignore_load_dual else prize
                if worth > best:
                    graph.place[vertices], graph.offer[vertices] = size, offer
                    graph.demand[vertices], graph.prize[vertices] = demand, prize
                    graph.worth[vertices] = best = worth
                    vertices += 1
        if vertices > graph.first[size]:
            graph.customer[size] = customer
            size += 1
    graph.size[0], graph.first[size], graph.customer[size] = size, vertices, n

    for start in range(size + 1):
        a = graph.customer[start]
        row = net.travel[a + depot if start == size else a]
        for end in range(size + 1):
            b = graph.customer[end]
            graph.arc[start, end] = row[b + depot if end == size else b] if arcs[a, b] else np.inf
