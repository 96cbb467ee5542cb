"""Model (1)-(14) of Muñoz-Villamizar et al. (2014), over all sites or over chosen ones."""

from itertools import pairwise

import numpy as np

from lrpbench.algorithms.interface.budget import Budget, TooLargeError
from lrpbench.algorithms.kernels.arrays import Floats
from lrpbench.algorithms.models.capacities import add_capacities
from lrpbench.algorithms.models.linear_model import ABSENT, Model, values_of
from lrpbench.algorithms.models.mip import require_size, solve_mip
from lrpbench.algorithms.models.model_files import Export
from lrpbench.algorithms.routing.successors import follow
from lrpbench.algorithms.urban.data import Trip, UrbanData
from lrpbench.algorithms.urban.paper.hierarchical_nn.hierarchy import nearest_neighbour_trips
from lrpbench.algorithms.urban.paper.milp.strengthening import Variables, strengthen
from lrpbench.problems.urban import UrbanInstance

_SECONDS_FOR_A_FILE = 60
"""The limit of the run whose cuts an exported model has."""


def solve_model(
    data: UrbanData, sites: list[int], budget: Budget, strengthened: bool, warm_start: bool
) -> None:
    if data.fewest_routes > len(data.capacity) or (data.customers and not len(data.capacity)):
        budget.report_infeasible()
        return
    if not data.customers:
        budget.report(data.solution([]), bound=0.0)
        return
    start = _first_trips(data, sites, budget) if warm_start else None
    if start:
        budget.report(data.solution(start))

    model, v = build(data, sites, budget, strengthened)
    if start:
        _start_from(model, v, sites, start)

    def consider(values: Floats) -> None:
        budget.report(data.solution(_read(v, sites, values)))

    solve_mip(model, budget, consider, exact=len(sites) == data.sites)


def exported(instance: UrbanInstance, strengthened: bool) -> Export:
    data = UrbanData(instance)
    if not data.customers or not len(data.capacity):
        raise TooLargeError("there is no model of an instance that allows no route")
    return Export(
        build(data, list(range(data.sites)), Budget(_SECONDS_FOR_A_FILE), strengthened)[0]
    )


def build(
    data: UrbanData, sites: list[int], budget: Budget, strengthened: bool
) -> tuple[Model, Variables]:
    require_size(len(data.capacity) * data.customers * (data.customers + 2 * len(sites)), "arcs")
    model = Model("min")
    v = add_variables(model, data, sites)
    add_openings(model, data, v)
    add_routes(model, data, v)
    add_subtour_elimination(model, data, v)
    if data.instance.balanced:
        add_balancing(model, v)
    if strengthened:
        strengthen(model, data, v, budget)
    return model, v


def add_variables(model: Model, data: UrbanData, sites: list[int]) -> Variables:
    """Objective (1)."""
    n, fleet = data.customers, len(data.capacity)
    homes = n + np.array(sites)
    ids, bases = _ids(data), [data.instance.depots[site].id for site in sites]
    return Variables(
        a=model.variables((len(sites),), name=("a", bases)),
        x=model.variables(
            (fleet, n, len(sites)), data.travel[homes, :n].T, name=("x", (), ids, bases)
        ),
        y=model.variables(
            (fleet, n, len(sites)), data.travel[:n, homes], name=("y", (), ids, bases)
        ),
        b=model.variables(
            (fleet, n, n),
            data.travel[:n, :n],
            where=~np.eye(n, dtype=bool),
            name=("b", (), ids, ids),
        ),
    )


def add_openings(model: Model, data: UrbanData, v: Variables) -> None:
    """Constraints (2)-(4): the numbers of sites and of routes."""
    model.rows((), (1, v.a), high=data.instance.max_depots, name="depot_count")
    model.rows(v.a.shape, (1, np.moveaxis(v.x, 2, 0)), (-len(v.x), v.a), high=0, name="opens")
    model.rows((), (1, v.x), low=data.fewest_routes, name="route_count")


def add_routes(model: Model, data: UrbanData, v: Variables) -> None:
    """Constraints (5)-(11)."""
    fleet, n, sites = v.x.shape
    arriving, ids = v.b.swapaxes(1, 2), _ids(data)
    model.rows((fleet, n), (1, v.x), (-1, v.b), high=0, name=("two_stops", (), ids))
    through = (1, v.x), (1, arriving), (-1, v.y), (-1, v.b)
    model.rows((fleet, n), *through, low=0, high=0, name=("flow", (), ids))
    for word, at_site, at_customer in (("arrives", v.x, arriving), ("leaves", v.y, v.b)):
        terms = (1, at_site.swapaxes(0, 1)), (1, at_customer.swapaxes(0, 1))
        model.rows((n,), *terms, low=1, high=1, name=(word, ids))
    ends = (1, v.x.swapaxes(1, 2)), (-1, v.y.swapaxes(1, 2))
    model.rows((fleet, sites), *ends, low=0, high=0, name="returns")
    add_capacities(
        model,
        data.demand,
        np.concatenate([v.x, arriving], axis=2),
        data.capacity,
        name="vehicle_load",
    )
    model.rows((fleet,), (1, v.x), high=1, name="one_trip")


def add_balancing(model: Model, v: Variables) -> None:
    """In place of (12) and (13), which nothing satisfies: used routes differ by at most one."""
    fleet, n, _ = v.x.shape
    terms = (1, v.b[:, None]), (-1, v.b[None]), (n, v.x[None])
    model.rows((fleet, fleet), *terms, high=1 + n, where=~np.eye(fleet, dtype=bool), name="balance")


def add_subtour_elimination(model: Model, data: UrbanData, v: Variables) -> None:
    """Constraints (14), of Miller, Tucker and Zemlin."""
    n, ids = v.b.shape[1], _ids(data)
    u = model.variables((n,), low=1, high=n, integer=False, name=("u", ids))
    terms = (1, u[None, :, None]), (-1, u[None, None, :]), (n, v.b)
    model.rows(v.b.shape, *terms, high=n - 1, where=v.b != ABSENT, name=("order", (), ids, ids))


def _ids(data: UrbanData) -> list[str]:
    return [customer.id for customer in data.instance.customers]


def _first_trips(data: UrbanData, sites: list[int], budget: Budget) -> list[Trip] | None:
    """The best that nearest neighbours give from any one site."""
    found = filter(None, (nearest_neighbour_trips(data, [site], budget) for site in sites))
    return min(found, key=data.cost, default=None)


def _start_from(model: Model, v: Variables, sites: list[int], trips: list[Trip]) -> None:
    used = []
    for vehicle, site, customers in trips:
        i = sites.index(site)
        used += [v.a[i], v.x[vehicle, customers[0], i], v.y[vehicle, customers[-1], i]]
        used += [v.b[vehicle, j, h] for j, h in pairwise(customers)]
    binaries = np.concatenate([each.ravel() for each in v])
    model.start_from(binaries, np.isin(binaries, used).astype(float))


def _read(v: Variables, sites: list[int], values: Floats) -> list[Trip]:
    trips = []
    for vehicle, first, site in np.argwhere(values[v.x] > 0.5).tolist():
        arcs = values_of(v.b[vehicle], values)
        successor = np.where(arcs.max(axis=1) > 0.5, arcs.argmax(axis=1), first)
        trips.append(Trip(vehicle, sites[site], [first, *follow(successor, first)]))
    return trips
