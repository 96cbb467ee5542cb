"""A part of the solutions, with all that is known about it."""

import math
from dataclasses import dataclass

import numpy as np

from lrpbench.algorithms.kernels.arrays import Flags
from lrpbench.algorithms.routing.capacity_cuts import fewest_vehicles
from lrpbench.algorithms.sizing.data import Tour
from lrpbench.algorithms.sizing.ours.bcp.quantities import Quantities, Row, row_of
from lrpbench.algorithms.sizing.ours.bcp.routes import HOME, Routes


@dataclass
class Node:
    """Its arrays and lists are replaced, and never changed, so that children can share them."""

    rows: list[Row]
    columns: Routes
    arcs: Flags
    """By depot, start and end: those that a better solution may use."""
    listed: Routes | None = None
    """Once they are few enough: all the routes that a better solution needs."""
    bound: float = -math.inf
    unlisted_at: float = math.inf
    """The last gap within which they were too many."""


def root_node(quantities: Quantities, tours: list[Tour]) -> Node:
    """It starts from `tours`, and from each customer's cheapest trip."""
    data, sizes, visits = quantities.data, quantities.sizes, quantities.visits
    rows = [row_of((1, visits[:, i]), low=1, high=1) for i in range(data.customers)]
    for j, capacity in enumerate(quantities.capacity):
        unit = capacity.max() or data.demand.max() or 1.0
        loads = np.minimum(data.demand / unit, 2.0)
        rows.append(row_of((1, sizes[j]), high=1))
        rows.append(row_of((loads, visits[j, :HOME]), (-capacity / unit, sizes[j]), high=0))
    fleet = fewest_vehicles(data.demand.sum(), quantities.vehicle_capacity)
    rows.append(row_of((1, visits[:, HOME]), low=fleet))
    if (count := data.instance.open_depots) is not None:
        rows.append(row_of((1, sizes), low=count, high=count))

    trips = quantities.travel[:, HOME, :HOME] + quantities.travel[:, :HOME, HOME]
    alone = [Tour(int(j), [i]) for i, j in enumerate(trips.argmin(axis=0))]
    arcs = np.broadcast_to(~np.eye(data.customers + 1, dtype=bool), quantities.travel.shape)
    return Node(rows, Routes.of([*tours, *alone]), arcs.copy())
