"""`milp-3index`, model (1)-(12), and `milp-2index`, model (A1)-(A4), of Tordecilla et al. (2022).

They differ in what a vehicle starts from: a depot, or a dummy depot that has one size.
"""

import math
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.models.capacities import add_capacities
from lrpbench.algorithms.models.linear_model import ABSENT, Model, values_of
from lrpbench.algorithms.models.mip import require_size, solve_mip
from lrpbench.algorithms.models.model_files import Export
from lrpbench.algorithms.routing.location_routing import Tour
from lrpbench.algorithms.routing.successors import follow
from lrpbench.algorithms.sizing.data import Incumbent, SizingData
from lrpbench.algorithms.sizing.openings import add_openings, ids_of, read_sizes, weightless
from lrpbench.problems.sizing import SizingInstance

_STEPS = 1024


class Bases(NamedTuple):
    """The paper's set J. Each member has its depot, and its share of the sizes and of y."""

    depot: Ints
    capacity: Floats
    y: Ints
    ids: list[str]


def solve_arc_model(
    data: SizingData, incumbent: Incumbent, budget: Budget, dummies: bool, vehicles: int | None
) -> None:
    enough = enough_vehicles(data)
    fleet = enough if vehicles is None else vehicles
    model, bases, y, w = build(data, dummies, fleet)
    budget.record(fleet=fleet, variables=model.variable_count, rows=model.row_count)

    def consider(values: Floats) -> None:
        incumbent.consider(read_sizes(y, values), read_tours(data, bases, values_of(w, values)))

    solve_mip(model, budget, consider, exact=fleet >= enough)


def exported(instance: SizingInstance, dummies: bool, vehicles: int | None) -> Export:
    data = SizingData(instance)
    return Export(
        build(data, dummies, vehicles or enough_vehicles(data))[0], forbidden=data.ceiling
    )


def build(data: SizingData, dummies: bool, fleet: int) -> tuple[Model, Bases, Ints, Ints]:
    """Build the model, and return it with its variables y and w."""
    nodes = data.customers + (int(data.offered.sum()) if dummies else data.depots)
    require_size(fleet * nodes**2, "arc variables")

    model = Model("min")
    y, ids = add_openings(model, data), ids_of(data)[0]
    if dummies:
        depots = np.nonzero(data.offered)[0]
        ids = [f"{ids[j]}size{k + 1}" for j, k in np.argwhere(data.offered).tolist()]
        bases = Bases(depots, data.capacity[data.offered][:, None], y[data.offered][:, None], ids)
    else:
        bases = Bases(np.arange(data.depots), data.capacity, y, ids)
    w = add_routes(model, data, bases, fleet)
    add_subtour_elimination(model, data, w)
    add_assignment(model, data, bases, w)
    return model, bases, y, w


def enough_vehicles(data: SizingData) -> int:
    """A size of the set K that cannot exclude the optimum. The paper does not say its own.

    If no detour through a depot is a shortcut, two routes of a depot that fit one vehicle can be
    joined at no cost. Then a depot with several routes fills them more than half on average.
    """
    n, travel = data.customers, data.travel
    for home in range(n, n + data.depots):
        if (travel[:n, :n] > (travel[:n, home, None] + travel[home, :n]) * (1 + 1e-12)).any():
            return n
    halves = 2 * data.demand.sum() / data.vehicle_capacity if data.vehicle_capacity else 0
    return min(n, data.depots - 1 + max(1, math.floor(halves)))


def add_routes(model: Model, data: SizingData, bases: Bases, fleet: int) -> Ints:
    """The variables w, by vehicle and arc, with constraints (2)-(5)."""
    n = data.customers
    places = np.concatenate([np.arange(n), n + bases.depot])
    is_base = places >= n
    cost = data.travel[np.ix_(places, places)] + data.vehicle_cost * is_base[:, None]
    arcs = ~np.eye(len(places), dtype=bool) & ~np.outer(is_base, is_base)
    stops = [*ids_of(data)[1], *bases.ids]
    w = model.variables((fleet, *cost.shape), cost, where=arcs, name=("w", (), stops, stops))

    entering = w.swapaxes(1, 2)
    model.rows((n,), (1, entering[:, :n].swapaxes(0, 1)), low=1, high=1, name=("once", stops))
    capacity = np.full(fleet, data.instance.vehicles.capacity)
    add_capacities(model, data.demand, entering[:, :n], capacity, name="vehicle_load")
    model.rows(w.shape[:2], (1, w), (-1, entering), low=0, high=0, name=("flow", (), stops))
    model.rows((fleet,), (1, w[:, n:]), high=1, name="one_trip")
    return w


def add_subtour_elimination(model: Model, data: SizingData, w: Ints) -> None:
    """Constraints (6), in vehicle loads and with the least M that is valid.

    Demands are rounded down to steps well above the solver's tolerance, since (3) keeps the
    capacity. Each counts as at least one step, or empty subtours would pass.
    """
    n = data.customers
    share = np.floor(data.demand / (data.instance.vehicles.capacity or 1) * _STEPS) / _STEPS
    step = np.maximum(share, 1 / _STEPS)
    most = 1 + (step - share).sum()
    arcs, ids = w[:, :n, :n], ids_of(data)[1]
    u = model.variables((len(w), n), low=step, high=most, integer=False, name=("u", (), ids))
    terms = (1, u[:, :, None]), (-1, u[:, None, :]), (most, arcs)
    model.rows(
        arcs.shape, *terms, high=most - step, where=arcs != ABSENT, name=("order", (), ids, ids)
    )


def add_assignment(model: Model, data: SizingData, bases: Bases, w: Ints) -> None:
    """Constraints (7)-(9), or (A2): a customer belongs to its vehicle's depot, and fills it."""
    n, count, ids = data.customers, len(bases.depot), ids_of(data)[1]
    x = model.variables((n, count), name=("x", ids, bases.ids))
    # Sums of arcs would share the arc from the depot to the customer, so it is listed apart.
    direct = w[:, n:, :n].swapaxes(1, 2)
    to_others = np.where(np.eye(n, dtype=bool)[:, None, :], ABSENT, w[:, None, n:, :n])
    from_others = np.where(
        np.eye(count, n + count, n, dtype=bool), ABSENT, w.swapaxes(1, 2)[:, :n, None, :]
    )
    terms = (2, direct), (1, to_others), (1, from_others), (-1, x[None])
    model.rows(direct.shape, *terms, high=1, name=("belongs", (), ids, bases.ids))
    model.rows((n,), (1, x), low=1, high=1, name=("one_depot", ids))
    add_capacities(
        model, data.demand, x.T[:, :, None], bases.capacity, bases.y, ("depot_load", bases.ids)
    )
    model.rows(
        x.shape,
        (1, x),
        (-1, bases.y[None]),
        high=0,
        where=weightless(data)[:, None],
        name=("opens", ids, bases.ids),
    )


def read_tours(data: SizingData, bases: Bases, w: Floats) -> list[Tour]:
    n = data.customers
    return [
        Tour(int(bases.depot[base]), follow(w[vehicle].argmax(axis=1), start=n + base))
        for vehicle, base in np.argwhere(w[:, n:].sum(axis=2) > 0.5).tolist()
    ]
