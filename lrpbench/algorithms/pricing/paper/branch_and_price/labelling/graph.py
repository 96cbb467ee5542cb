"""Step LS.1: the graph of one depot, with the duals in its weights."""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Flags, Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined

GAIN_STEPS = 1024


class Vertices(NamedTuple):
    """One vertex for each offer worth making. Those of a customer are adjacent: its cluster."""

    first: Ints
    """Where each customer's cluster starts, and then where the last one ends."""
    customer: Ints
    offer: Ints
    demand: Floats
    prize: Floats
    """What the delivery earns, less the duals that it pays."""


class Graph(NamedTuple):
    """Places are numbered with the customers first, and the depot last."""

    vertices: Vertices
    arc: Floats
    """The travel cost between two places; infinite where there is no arc."""
    capacity: float
    route_cost: float
    """The duals that a route pays once."""
    way_home: Floats
    """For each place, the least that travelling to the depot can cost, by any path."""
    gain: Floats
    """`gain[k]` is the most that `k / steps_per_load` of free capacity can earn."""
    steps_per_load: float


def make_vertices(demand: Floats, prize: Floats, allowed: Flags) -> Vertices:
    """Keep the allowed offers that earn more than every offer of less demand."""
    prize = np.where(allowed, prize, -np.inf)
    by_demand = np.lexsort((-prize, demand), axis=1)
    ranked = np.take_along_axis(prize, by_demand, axis=1)
    best_before = np.full_like(ranked, -np.inf)
    best_before[:, 1:] = np.maximum.accumulate(ranked, axis=1)[:, :-1]
    customer, rank = np.nonzero(ranked > best_before)
    offer = by_demand[customer, rank]
    first = np.searchsorted(customer, np.arange(len(demand) + 1))
    return Vertices(first, customer.copy(), offer, demand[customer, offer], prize[customer, offer])


def make_graph(
    vertices: Vertices, arc: Floats, way_home: Floats, capacity: float, route_cost: float
) -> Graph:
    steps_per_load = GAIN_STEPS / capacity if capacity > 0 else 0.0
    gain = _gain(vertices, np.arange(GAIN_STEPS + 2) * capacity / GAIN_STEPS)
    arc = np.ascontiguousarray(arc)
    return Graph(vertices, arc, capacity, route_cost, way_home, gain, steps_per_load)


def cheapest_way_home(arc: Floats) -> Floats:
    """Rounded distances break the triangle inequality, so the direct arc may not be cheapest."""
    cost = arc[:, -1].copy()
    cost[-1] = 0.0
    while ((shorter := np.minimum(cost, (arc + cost).min(axis=1))) < cost).any():
        cost = shorter
    return cost


def _gain(vertices: Vertices, room: Floats) -> Floats:
    """Fill each amount of `room` at the best rates, with at most its best prize from a customer."""
    earning = vertices.prize > 0
    customer, prize = vertices.customer[earning], vertices.prize[earning]
    best_prize = np.zeros(len(vertices.first))
    np.maximum.at(best_prize, customer, prize)
    load_per_prize = np.full(len(vertices.first), np.inf)
    np.minimum.at(load_per_prize, customer, vertices.demand[earning] / prize)

    order = np.argsort(load_per_prize, kind="stable")[: np.count_nonzero(best_prize)]
    loads = np.cumsum([0.0, *(best_prize[order] * load_per_prize[order])])
    prizes = np.cumsum([0.0, *best_prize[order]])
    last_weightless = np.count_nonzero(loads == 0) - 1
    return np.asarray(np.interp(room, loads[last_weightless:], prizes[last_weightless:]))


@inlined
def promising(graph: Graph, customer: int, load: float, cost: float) -> bool:
    """The bounding rule: could a path with this load and cost still end below zero?

    As in the paper, the path sells its free capacity at the best rate and goes straight home.
    The paper's rate is the highest markup, with a patch for one negative dual in (47) and
    (49)-(51). Our rates are net of all the duals, so the rule holds at every node.
    """
    step = int((graph.capacity - load) * graph.steps_per_load) + 1
    return bool(cost + graph.way_home[customer] < graph.gain[step])
