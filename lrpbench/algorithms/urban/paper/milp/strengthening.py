"""Inequalities that the paper does not have. They cut off no solution's cost, only LP slack."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.models import highs
from lrpbench.algorithms.models.linear_model import Model, values_of
from lrpbench.algorithms.urban.data import UrbanData

_CUTTING_SHARE = 0.3
"""Cutting takes at most this share of the time limit."""
_UNIT = 10**6


class Variables(NamedTuple):
    """The paper's A by site; X and Y by vehicle, customer and site; B by vehicle and arc."""

    a: Ints
    x: Ints
    y: Ints
    b: Ints


def strengthen(model: Model, data: UrbanData, v: Variables, budget: Budget) -> None:
    fleet, n, sites = v.x.shape
    # A route has two customers, so none is both its first and its last.
    ends = [(1, np.moveaxis(arcs, 0, 2)) for arcs in (v.x, v.y)]
    model.rows((n, sites), *ends, (-1, v.a[None]), high=0, name="first_or_last")
    if data.instance.max_depots == 1 and fleet == data.fewest_routes:
        model.rows(
            (fleet, sites),
            (1, v.x.swapaxes(1, 2)),
            (-1, v.a[None]),
            low=0,
            high=0,
            name="all_start",
        )
    # Of two equal vehicles, the first serves no fewer customers.
    equal = data.capacity[:-1] == data.capacity[1:]
    model.rows((fleet - 1,), (1, v.b[:-1]), (-1, v.b[1:]), low=0, where=equal, name="symmetry")

    # With sites half open, the LP hides subtours that appear once the search has chosen one.
    single = data.instance.max_depots == 1 < sites
    for closed in [np.delete(v.a, i) for i in range(sites) if single] + [v.a[:0]]:
        _add_subtour_cuts(model, v, closed, budget)


def _add_subtour_cuts(model: Model, v: Variables, closed: Ints, budget: Budget) -> None:
    """Add the subtour cuts that the LP violates while the sites `closed` are shut.

    They hold for every solution.
    """
    while budget.elapsed < _CUTTING_SHARE * budget.time_limit:
        solver = model.without(closed).load(budget.seed, relaxed=True)
        if highs.run(solver, budget) != highs.Status.kOptimal:
            return
        groups = cut_off_groups(v, np.array(solver.getSolution().col_value))
        for group in map(list, groups):
            model.rows((), (1, v.b[:, group][:, :, group]), high=len(group) - 1, name="subtour")
        if not groups:
            return


def cut_off_groups(v: Variables, values: Floats) -> list[tuple[int, ...]]:
    """Sets of customers that less than one vehicle reaches from the sites, by minimum cuts."""
    n = v.b.shape[1]
    arcs = np.zeros((n + 1, n + 1))
    arcs[:n, :n], arcs[n, :n] = values_of(v.b, values).sum(axis=0), values[v.x].sum(axis=(0, 2))
    capacity = csr_array(np.round(arcs * _UNIT).astype(np.int32))
    groups: list[tuple[int, ...]] = []
    for customer in range(n):
        if not any(customer in group for group in groups):
            found = maximum_flow(capacity, n, customer)
            if found.flow_value < 0.99 * _UNIT:
                towards = (capacity - found.flow > 0).T
                groups.append(tuple(sorted(breadth_first_order(towards, customer)[0].tolist())))
    return groups
