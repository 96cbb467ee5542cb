"""Cuts on the quantities alone, which make the pricing no harder."""

import numpy as np

from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.routing.capacity_cuts import fewest_vehicles, underserved_sets
from lrpbench.algorithms.sizing.ours.bcp.quantities import CUT, Quantities, Row, row_of
from lrpbench.algorithms.sizing.ours.bcp.routes import HOME

_LEAST_VIOLATION = 1e-3
_MOST_LINKS, _MOST_SETS, _MOST_COVERS = 150, 30, 3


def robust_cuts(quantities: Quantities, amounts: Floats) -> list[Row]:
    demand, capacity = quantities.data.demand, quantities.vehicle_capacity
    flow = amounts[quantities.arcs[:HOME, :HOME]]
    sets = underserved_sets(flow + flow.T, demand, capacity)[:_MOST_SETS]
    return [
        *_links(quantities, amounts),
        *_covers(quantities, amounts),
        *(capacity_cut(quantities, each) for each in sets),
    ]


def capacity_cut(quantities: Quantities, customers: Ints, kind: int = CUT) -> Row:
    """A set of customers gets as many routes as its demand needs, and so has fewer inner arcs."""
    vehicles = fewest_vehicles(quantities.data.demand[customers].sum(), quantities.vehicle_capacity)
    inner = quantities.arcs[np.ix_(customers, customers)]
    return row_of((1, inner), high=max(0, len(customers) - vehicles), kind=kind)


def depot_cut(quantities: Quantities, depot: int, customers: Ints) -> Row:
    """A depot serves all of these customers only at a size that holds them."""
    holds = quantities.capacity[depot] >= quantities.data.demand[customers].sum()
    visits, sizes = quantities.visits[depot, customers], quantities.sizes[depot, holds]
    return row_of((1, visits), (-1, sizes), high=len(customers) - 1)


def _links(quantities: Quantities, amounts: Floats) -> list[Row]:
    """A depot serves a customer only as far as it is open."""
    visits, sizes = quantities.visits[:, :HOME], quantities.sizes
    excess = amounts[visits] - amounts[sizes].sum(axis=1, keepdims=True)
    worst = np.argsort(-excess, axis=None, kind="stable")[:_MOST_LINKS]
    pairs = zip(
        *np.divmod(worst[excess.flat[worst] > _LEAST_VIOLATION], len(visits[0])), strict=True
    )
    return [row_of((1, visits[j, i]), (-1, sizes[j]), high=0, kind=CUT) for j, i in pairs]


def _covers(quantities: Quantities, amounts: Floats) -> list[Row]:
    """The open sizes hold the demand: mixed-integer roundings of that.

    The divisors are the sizes in use, and the steps between the sizes of a depot in use.
    """
    capacity, opened = quantities.capacity, amounts[quantities.sizes]
    found = []
    steps = np.diff(np.sort(capacity[(opened > 1e-6).any(axis=1)], axis=1), axis=1)
    divisors = np.unique(np.append(capacity[opened > 1e-6], steps))
    for divisor in divisors[divisors > 0]:
        whole, rest = divmod(quantities.data.demand.sum() / divisor * (1 - 1e-9), 1.0)
        if rest > 0.01 and whole < 1e4:
            times, part = np.divmod(capacity / divisor, 1.0)
            worth = np.minimum(times + np.minimum(part / rest, 1.0), whole + 1)
            worth = np.ceil(worth * 1024 - 1e-9) / 1024
            if (lack := whole + 1 - float((worth * opened).sum())) > _LEAST_VIOLATION:
                found.append((lack, row_of((worth, quantities.sizes), low=whole + 1, kind=CUT)))
    return [row for _, row in sorted(found, key=lambda each: -each[0])[:_MOST_COVERS]]
