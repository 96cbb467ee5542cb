"""What the master's rows count: open sizes, visits from each depot, and arcs."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from lrpbench.algorithms.kernels.arrays import LOAD_SLACK, Flags, Floats, Ints
from lrpbench.algorithms.routing.capacity_cuts import fewest_vehicles
from lrpbench.algorithms.sizing.data import SizingData
from lrpbench.algorithms.sizing.ours.bcp.routes import Routes

LASTING, CUT, ON_AN_ARC = range(3)
"""Kinds of row. A cut may go once it is slack; a branch on an arc goes once routes are listed."""


class Row(NamedTuple):
    """`low <= coefficients @ quantities <= high`, where `high` is not below 0 or `low`."""

    quantities: Ints
    coefficients: Floats
    low: float
    high: float
    kind: int
    members: tuple[int, ...] = ()
    """Of a subset row, which counts no quantities but each second visit to these customers."""
    memory: Flags | None = None
    """A route that visits a place outside it forgets an odd visit to the members."""


def row_of(
    *terms: tuple[ArrayLike, Ints],
    low: float = -math.inf,
    high: float = math.inf,
    kind: int = LASTING,
) -> Row:
    parts = [np.broadcast_arrays(np.asarray(c, float), q) for c, q in terms]
    coefficients, quantities = (np.concatenate([p[side].ravel() for p in parts]) for side in (0, 1))
    return Row(quantities[coefficients != 0], coefficients[coefficients != 0], low, high, kind)


class Quantities:
    """Their numbers, and what each costs. A visit to `HOME` counts a route."""

    def __init__(self, data: SizingData) -> None:
        n, m = data.customers, data.depots
        self.data = data
        self.sizes = np.arange(data.capacity.size).reshape(data.capacity.shape)
        self.visits = self.sizes.size + np.arange(m * (n + 1)).reshape(m, n + 1)
        self.arcs = self.visits.max() + 1 + np.arange((n + 1) ** 2).reshape(n + 1, n + 1)
        self.count = int(self.arcs.max()) + 1

        places = np.column_stack([np.tile(np.arange(n), (m, 1)), n + np.arange(m)])
        self.travel: Floats = data.travel[places[:, :, None], places[:, None, :]]
        """By depot, start and end. The first and the last arc each bear half of the vehicle."""
        self.travel[:, n] += data.vehicle_cost / 2
        self.travel[:, :, n] += data.vehicle_cost / 2
        self.symmetric = np.array_equal(self.travel, self.travel.swapaxes(1, 2))
        self.capacity = _usable(data.capacity, data.demand)
        self.vehicle_capacity = float(_usable(np.array(data.vehicle_capacity), data.demand))
        self.fleet = fewest_vehicles(data.demand.sum(), self.vehicle_capacity)

    def of(self, routes: Routes) -> csr_array:
        route, start, end = routes.arcs()
        counted = np.append(self.visits[routes.depot[route], end], self.arcs[start, end])
        entries = np.ones(len(counted)), (np.tile(route, 2), counted)
        return csr_array(entries, shape=(routes.size, self.count))

    def matrix(self, rows: list[Row]) -> csr_array:
        starts = np.cumsum([0, *(len(row.quantities) for row in rows)])
        coefficients = np.concatenate([row.coefficients for row in rows])
        quantities = np.concatenate([row.quantities for row in rows])
        return csr_array((coefficients, quantities, starts), shape=(len(rows), self.count))


def _usable(capacity: Floats, demand: Floats) -> Floats:
    """No more than all the demand and, of whole demands, a multiple of their common divisor."""
    room = np.minimum(capacity, demand.sum()) * LOAD_SLACK
    if demand.any() and (demand == np.floor(demand)).all():
        divisor = float(np.gcd.reduce(demand.astype(np.int64)))
        room = np.floor(room / divisor) * divisor
    return np.asarray(room)
