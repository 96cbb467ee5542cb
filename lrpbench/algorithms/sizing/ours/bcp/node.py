"""A part of the solutions, with all that is known about it."""

import math
from dataclasses import dataclass

import numpy as np

from lrpbench.algorithms.kernels.arrays import Flags, Floats
from lrpbench.algorithms.sizing.data import Tour
from lrpbench.algorithms.sizing.ours.bcp.quantities import Quantities, Row, row_of
from lrpbench.algorithms.sizing.ours.bcp.routes import HOME, Routes
from lrpbench.algorithms.sizing.ours.bcp.smoothing import Centre

_STEPS = 2.0**16


@dataclass
class Node:
    """Its arrays and lists are replaced, and never changed, so that children can share them."""

    rows: list[Row]
    columns: Routes
    arcs: Flags
    """By depot, start and end: those that a better solution may use."""
    anchors: Routes
    """The first solution's, which keep the master feasible where the node allows them."""
    centre: Centre
    bound: float
    priced: bool = False
    """Whether it, or a node above it, has been solved once."""
    listed: Routes | None = None
    """Once they are few enough: all the routes that a better solution needs."""
    unlisted_at: float = math.inf
    """The last gap within which they were too many."""


def root_node(quantities: Quantities, tours: list[Tour]) -> Node:
    """It starts from `tours`, and from each customer's cheapest trip."""
    data, sizes, visits = quantities.data, quantities.sizes, quantities.visits
    rows = [row_of((1, visits[:, i]), low=1, high=1) for i in range(data.customers)]
    for j, capacity in enumerate(quantities.capacity):
        loads, room = _in_steps(data.demand, capacity)
        rows.append(row_of((1, sizes[j]), low=1 if data.must_open[j] else -math.inf, high=1))
        rows.append(row_of((loads, visits[j, :HOME]), (-room, sizes[j]), high=0))
    rows.append(row_of((1, visits[:, HOME]), low=quantities.fleet))
    if (count := data.instance.open_depots) is not None:
        rows.append(row_of((1, sizes), low=count, high=count))

    trips = quantities.travel[:, HOME, :HOME] + quantities.travel[:, :HOME, HOME]
    alone = [Tour(int(j), [i]) for i, j in enumerate(trips.argmin(axis=0))]
    arcs = np.broadcast_to(~np.eye(data.customers + 1, dtype=bool), quantities.travel.shape)
    centre = Centre(rows[: data.customers], _shares(quantities, tours))
    columns, anchors = Routes.of([*tours, *alone]), Routes.of(tours)
    return Node(rows, columns, arcs.copy(), anchors, centre, _plain_bound(quantities, arcs))


def _in_steps(demand: Floats, capacity: Floats) -> tuple[Floats, Floats]:
    """As shares of the largest size, so coarse that no load misses a size by a hair.

    Both are rounded down, which loses no solution. The tree cuts off what it lets through.
    """
    unit = capacity.max() or demand.max() or 1.0
    steps = unit if unit <= _STEPS and (demand == np.floor(demand)).all() else _STEPS
    loads = np.floor(np.minimum(demand * (steps / unit), 2 * steps))
    return loads / steps, np.floor(capacity * (steps / unit)) / steps


def _plain_bound(quantities: Quantities, arcs: Flags) -> float:
    """The cheapest arc into each place, and all the demand at the cheapest rate for room."""
    data = quantities.data
    into = quantities.travel.min(axis=(0, 1), where=arcs, initial=np.inf)
    roomy = quantities.capacity > 0
    rates = np.maximum(data.opening_cost[roomy], 0.0) / quantities.capacity[roomy]
    opening = data.demand.sum() * rates.min() if roomy.any() else 0.0
    gains = np.minimum(data.opening_cost.min(axis=1), 0.0).sum()
    return float(into[:HOME].sum() + quantities.fleet * into[HOME] + opening + gains)


def _shares(quantities: Quantities, tours: list[Tour]) -> Floats:
    """A guess at the customers' duals: each one's detour, and the rest of its route by load."""
    shares, demand = np.zeros(quantities.data.customers), quantities.data.demand
    for depot, customers in tours:
        travel, path = quantities.travel[depot], np.array([HOME, *customers, HOME])
        arcs, stops = travel[path[:-1], path[1:]], path[1:-1]
        detours = np.maximum(arcs[:-1] + arcs[1:] - travel[path[:-2], path[2:]], 0.0)
        loads = demand[stops] + 0.3 * demand.mean() + 1e-300
        shares[stops] = detours + (arcs.sum() - detours.sum()) * loads / loads.sum()
    return shares
