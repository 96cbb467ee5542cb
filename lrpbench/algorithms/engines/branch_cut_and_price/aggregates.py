"""The aggregated variables in which the master's rows are written.

They say which sizes are open, how often each depot's routes visit each place, and how often each
arc is used. A row in these variables is robust: its dual only changes the costs of arcs, and so
makes the pricing no harder.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from lrpbench.algorithms.engines.branch_cut_and_price.routes import DEPOT, Routes
from lrpbench.algorithms.engines.branch_cut_and_price.whole_loads import WholeLoads
from lrpbench.algorithms.kernels.arrays import LOAD_SLACK, Flags, Floats, Ints
from lrpbench.algorithms.routing.capacity_cuts import fewest_vehicles
from lrpbench.algorithms.routing.location_routing import LocationRouting

PERMANENT, CUT, ARC_BRANCH = range(3)
"""The kinds of row. A cut is dropped once it is slack, and a branch on an arc at enumeration."""


class ByLoad(NamedTuple):
    """A row's coefficient on each route from some depots, by the steps of the route's load."""

    depots: Flags
    coefficients: Floats


class Row(NamedTuple):
    """The constraint `low <= coefficients @ variables <= high`. `high` is never negative."""

    variables: Ints
    coefficients: Floats
    low: float
    high: float
    kind: int
    subset: tuple[int, ...] = ()
    """A subset-row cut has no variables. It counts every second visit to these customers."""
    memory: Flags | None = None
    """Its limited memory: at a place outside this set, a route forgets an uncounted visit."""
    by_load: ByLoad | None = None


def row_of(
    *terms: tuple[ArrayLike, Ints],
    low: float = -math.inf,
    high: float = math.inf,
    kind: int = PERMANENT,
) -> Row:
    """Build a row from pairs of coefficients and variables, which broadcast together."""
    parts = [np.broadcast_arrays(np.asarray(c, float), v) for c, v in terms]
    coefficients, variables = (np.concatenate([p[side].ravel() for p in parts]) for side in (0, 1))
    return Row(variables[coefficients != 0], coefficients[coefficients != 0], low, high, kind)


class Aggregates:
    """The numbers of the variables, and the costs and capacities in the master's terms."""

    def __init__(self, data: LocationRouting) -> None:
        n, m = data.customers, data.depots
        self.data = data
        self.sizes = np.arange(data.capacity.size).reshape(data.capacity.shape)
        """By depot and size."""
        self.visits = self.sizes.size + np.arange(m * (n + 1)).reshape(m, n + 1)
        """By depot and place. The visits to `DEPOT` count the depot's routes."""
        self.arcs = self.visits.max() + 1 + np.arange((n + 1) ** 2).reshape(n + 1, n + 1)
        """By start and end, summed over the depots."""
        self.count = int(self.arcs.max()) + 1

        places = np.column_stack([np.tile(np.arange(n), (m, 1)), n + np.arange(m)])
        travel = data.travel[places[:, :, None], places[:, None, :]]
        self.travel: Floats = np.ascontiguousarray(travel)  # Any other layout would compile anew.
        """By depot, start and end. The first and the last arc each bear half a vehicle's cost.
        The arcs into and out of a customer each bear half the cost of handling its demand."""
        if data.limits:
            half = data.limits.sites["unit_cost"][:, None] * np.append(data.demand, 0.0) / 2
            self.travel += half[:, :, None] + half[:, None, :]
        self.travel[:, DEPOT] += data.vehicle_cost / 2
        self.travel[:, :, DEPOT] += data.vehicle_cost / 2
        self.symmetric = np.array_equal(self.travel, self.travel.swapaxes(1, 2))
        self.capacity = _usable(data.capacity, data.demand)
        self.vehicle_capacity = float(_usable(np.array(data.vehicle_capacity), data.demand))
        self.fewest_routes = fewest_vehicles(data.demand.sum(), self.vehicle_capacity)
        self.loads = WholeLoads(data.demand, self.vehicle_capacity)

    def of_routes(self, routes: Routes) -> csr_array:
        """A matrix by route and variable, of how much the route adds to the variable."""
        route, start, end = routes.arcs()
        counted = np.append(self.visits[routes.depot[route], end], self.arcs[start, end])
        entries = np.ones(len(counted)), (np.tile(route, 2), counted)
        return csr_array(entries, shape=(routes.size, self.count))

    def of_rows(self, rows: list[Row]) -> csr_array:
        """The rows' coefficients, as a matrix by row and variable."""
        starts = np.cumsum([0, *(len(row.variables) for row in rows)])
        coefficients = np.concatenate([row.coefficients for row in rows])
        variables = np.concatenate([row.variables for row in rows])
        return csr_array((coefficients, variables, starts), shape=(len(rows), self.count))


def _usable(capacity: Floats, demand: Floats) -> Floats:
    """Cut capacities to the total demand, and to a multiple of whole demands' common divisor."""
    room = np.minimum(capacity, demand.sum()) * LOAD_SLACK
    if demand.any() and (demand == np.floor(demand)).all():
        divisor = float(np.gcd.reduce(demand.astype(np.int64)))
        room = np.floor(room / divisor) * divisor
    return np.asarray(room)
