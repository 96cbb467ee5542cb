"""`milp-node` and `milp-flow`: section 3 of Setak et al. (2015), with the revenue in pieces."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.models.linear_model import ABSENT, Model, values_of
from lrpbench.algorithms.models.mip import require_size, solve_mip
from lrpbench.algorithms.models.model_files import Export
from lrpbench.algorithms.routing.successors import follow
from lrpbench.algorithms.zones.data import Service, ZoneData, solution_of, zones_of
from lrpbench.problems.zones import ZonesInstance

_LARGEST_M = 1000
"""With a far larger M, a whole unit passes arcs that are unused within the solver's tolerance."""

Subtours = Callable[[Model, ZoneData, Ints], None]


class Variables(NamedTuple):
    """The variables of one zone."""

    x: Ints
    y: Ints
    w: Ints


def solve_model(
    instance: ZonesInstance,
    budget: Budget,
    pieces: int,
    forbid_subtours: Subtours,
) -> None:
    zones = zones_of(instance)
    model, variables = build(zones, pieces, forbid_subtours)
    budget.record(linearisation_error=sum(linearisation_error(zone, pieces) for zone in zones))

    def consider(values: Floats) -> None:
        services = [_read(zone, v, values) for zone, v in zip(zones, variables, strict=True)]
        budget.report(solution_of(zones, services))
        profits = [_linearised(z, s, pieces) for z, s in zip(zones, services, strict=True)]
        budget.record(model_objective=sum(profits))

    solve_mip(model, budget, consider, exact=False)


def exported(instance: ZonesInstance, pieces: int, forbid_subtours: Subtours) -> Export:
    return Export(build(zones_of(instance), pieces, forbid_subtours)[0])


def build(
    zones: Sequence[ZoneData], pieces: int, forbid_subtours: Subtours
) -> tuple[Model, list[Variables]]:
    require_size(sum(len(z.travel) ** 2 + 2 * pieces * len(z.sites) for z in zones), "variables")
    model = Model("max")
    variables = []
    for zone in zones:
        x = add_tour(model, zone)
        forbid_subtours(model, zone, x)
        y = model.variables(zone.site_cost.shape, -zone.site_cost, name=("y", _sites(zone)))
        model.rows((), (1, y), low=1, high=1, name="one_depot")  # (5)
        variables.append(Variables(x, y, add_revenue(model, zone, y, pieces)))
    return model, variables


def _nodes(zone: ZoneData) -> list[str]:
    return [node.id for node in zone.zone.nodes]


def _sites(zone: ZoneData) -> list[str]:
    return [zone.zone.nodes[site].id for site in zone.sites]


def linearisation_error(zone: ZoneData, pieces: int) -> float:
    """The most that the zone can lose because the model's best prices are breakpoints."""
    in_the_model = zone.revenue(zone.breakpoints(pieces)).max(axis=1)
    return float((zone.best_revenues() - in_the_model).max())


def add_tour(model: Model, zone: ZoneData) -> Ints:
    """The variables X, with constraints (2) and (3), which imply (4)."""
    n, ids = len(zone.travel), _nodes(zone)
    x = model.variables((n, n), -zone.travel, where=~np.eye(n, dtype=bool), name=("x", ids, ids))
    for word, arcs in (("leaves", x), ("arrives", x.T)):
        model.rows((n,), (1, arcs), low=1, high=1, where=n > 1, name=(word, ids))
    return x


def add_ordering(model: Model, zone: ZoneData, x: Ints) -> None:
    """Constraints (6), of Miller, Tucker and Zemlin. Any node can anchor them: the first does."""
    n, arcs, ids = len(x), x[1:, 1:], _nodes(zone)[1:]
    u = model.variables((n - 1,), high=n, integer=False, name=("u", ids))
    terms = (1, u[:, None]), (-1, u[None, :]), (n, arcs)
    model.rows(arcs.shape, *terms, high=n - 1, where=arcs != ABSENT, name=("order", ids, ids))


def add_flows(model: Model, zone: ZoneData, x: Ints, as_printed: bool) -> None:
    """Constraints (21)-(24) and (26): one unit flows from the first node to each of the others.

    No arc carries more than that unit, so M can be 1, and (25) is left out: it would only forbid
    prices at which less than one unit is sold.
    """
    n, ids = len(x), _nodes(zone)
    axes = ids[1:], ids, ids
    require_size(model.variable_count + n**3, "variables")
    flow = model.variables(
        (n - 1, n, n), high=np.inf, integer=False, where=x != ABSENT, name=("f", *axes)
    )
    supply = np.eye(n)[0] - np.eye(n)[1:]
    model.rows(
        (n - 1, n),
        (1, flow),
        (-1, flow.swapaxes(1, 2)),
        low=supply,
        high=supply,
        name=("balance", *axes),
    )
    big_m = float(np.clip(zone.zone.demand.maximum, 1, _LARGEST_M)) if as_printed else 1.0
    model.rows(
        flow.shape,
        (1, flow),
        (-big_m, x[None]),
        high=0,
        where=flow != ABSENT,
        name=("on_the_tour", *axes),
    )


def add_revenue(model: Model, zone: ZoneData, y: Ints, pieces: int) -> Ints:
    """Constraints (15)-(18) and (38)-(47). Returns the price W by piece, counted in pieces."""
    prices = np.arange(pieces + 1.0)
    revenue, big_m = zone.revenue(zone.breakpoints(pieces)), prices[-1]
    slope = np.diff(revenue) / np.diff(prices)
    sites = _sites(zone)
    in_piece = model.variables((pieces,), name="piece")
    w = model.variables((pieces,), high=big_m, integer=False, name="w")
    r = model.variables(slope.shape, slope, high=big_m, integer=False, name=("r", sites))
    t = model.variables(slope.shape, revenue[:, :-1] - slope * prices[:-1], name=("t", sites))

    model.rows((), (1, in_piece), low=1, high=1, name="one_piece")
    model.rows(w.shape, (1, w), (-prices[1:], in_piece), high=0, name="price_below")
    model.rows(w.shape, (1, w), (-prices[:-1], in_piece), low=0, name="price_above")
    both = in_piece[None], y[:, None]
    model.rows(
        t.shape, (2, t), *((-1, chosen) for chosen in both), high=0, name=("t_if_both", sites)
    )
    model.rows((), (1, t), low=1, high=1, name="one_t")
    model.rows(r.shape, (1, r), (-1, w[None]), high=0, name=("r_below_w", sites))
    for chosen in both:
        model.rows(r.shape, (1, r), (-big_m, chosen), high=0, name=("r_if_chosen", sites))
    model.rows(
        r.shape,
        (1, w[None]),
        (-1, r),
        *((big_m, c) for c in both),
        high=2 * big_m,
        name=("r_is_w", sites),
    )
    return w


def _read(zone: ZoneData, v: Variables, values: Floats) -> Service:
    tour = [0, *follow(values_of(v.x, values).argmax(axis=1), start=0)]
    price = max(0.0, values[v.w].sum()) * zone.breakpoints(len(v.w))[1]
    return Service(int(values[v.y].argmax()), price, tour)


def _linearised(zone: ZoneData, service: Service, pieces: int) -> float:
    """The zone's profit, as the model sees it."""
    prices = zone.breakpoints(pieces)
    in_pieces = np.interp(service.price, prices, zone.revenue(prices)[service.site])
    return float(zone.profit(service) - zone.revenue(service.price)[service.site, 0] + in_pieces)
