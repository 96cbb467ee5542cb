"""A first layout: depots chosen one by one, with Lagrangian multipliers as what demand is worth."""

import heapq
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.sizing.ours.lns.locating.sites import CLOSED, Sites

_WORK_A_PAIR = 50
"""Of a depot and a cluster, in one step of the ascent."""
_MOST_STEPS = 300


class _Offer(NamedTuple):
    price: float
    """Of a unit of demand, less its worth."""
    size: int
    clusters: Ints
    amounts: Floats


def greedy_layout(sites: Sites, cost: Floats, work: float, budget: Budget) -> Ints:
    """`cost` has the opening costs, in units of haul. The number of depots must be free."""
    cost = np.where(np.arange(cost.shape[1]) < sites.sizes[:, None], cost, np.inf)
    worth = _worth(sites, cost, work, budget)
    layout = np.where(sites.casual, 0, CLOSED)
    wanted, shipped = sites.demand.copy(), np.zeros(len(layout))

    def offer(depot: int) -> _Offer:
        paid = 0.0 if layout[depot] == CLOSED else cost[depot, layout[depot]]
        room = sites.capacity[depot] - shipped[depot]
        extra = np.where(np.arange(len(room)) < layout[depot], np.inf, cost[depot] - paid)
        return _best_offer(sites.haul_by_depot[depot, :-1] - worth, wanted, room, extra)

    # An offer only gets dearer as the demand is served, so most need not be worked out again.
    queue = [(-np.inf, depot) for depot in range(len(layout))]
    while queue and wanted.sum() > 1e-12 * sites.total_demand:
        budget.check()
        depot = heapq.heappop(queue)[1]
        price, size, clusters, amounts = offer(depot)
        if price == np.inf:
            continue
        if not queue or price <= queue[0][0]:
            wanted[clusters] -= amounts
            layout[depot], shipped[depot], price = size, shipped[depot] + amounts.sum(), -np.inf
        heapq.heappush(queue, (price, depot))
    return layout


def _best_offer(haul: Floats, wanted: Floats, room: Floats, cost: Floats) -> _Offer:
    """The size, and the nearest part of what is wanted, at which a unit is cheapest."""
    clusters = np.flatnonzero(wanted > 0)
    clusters = clusters[np.argsort(haul[clusters], kind="stable")]
    before = wanted[clusters].cumsum() - wanted[clusters]
    reach = max(1, int(np.searchsorted(before, room.max())))
    clusters = clusters[:reach]
    amounts = np.clip(room[:, None] - before[:reach], 0.0, wanted[clusters])
    served = amounts.cumsum(axis=1)
    total = cost[:, None] + (amounts * haul[clusters]).cumsum(axis=1)
    worthwhile = served > 1e-12 * room.max(initial=0.0) + 1e-13 * wanted.max()
    prices = np.divide(total, served, out=np.full(total.shape, np.inf), where=worthwhile)
    size, last = divmod(int(prices.argmin()), reach)
    return _Offer(float(prices[size, last]), size, clusters[: last + 1], amounts[size, : last + 1])


def _worth(sites: Sites, cost: Floats, work: float, budget: Budget) -> Floats:
    """By cluster: the multiplier of a unit of its demand, from a smoothed subgradient ascent."""
    demand, hauls = sites.demand, sites.haul_by_depot[:, :-1]
    reach = 16 + int(3 * sites.capacity.max() / demand.mean())
    near = np.argsort(hauls, axis=1, kind="stable")[:, :reach]
    haul, depots = np.take_along_axis(hauls, near, axis=1), np.arange(len(near))
    rates = np.divide(
        cost, sites.capacity, out=np.full(cost.shape, np.inf), where=sites.capacity > 0
    )
    worth: Floats = (hauls + rates.min(axis=1)[:, None]).min(axis=0)
    scale, direction = float(np.median(np.abs(worth))), np.zeros(len(demand))
    steps = min(_MOST_STEPS, int(work / _WORK_A_PAIR / near.size))
    for step in np.geomspace(0.1, 0.003, steps):
        budget.check()
        reduced = np.minimum(haul - worth[near], 0.0)
        order = np.argsort(reduced, axis=1)[:, : max(1, (reduced < 0).sum(axis=1).max())]
        reduced, clusters = (np.take_along_axis(a, order, axis=1) for a in (reduced, near))
        asked = demand[clusters] * (reduced < 0)
        before = asked.cumsum(axis=1) - asked
        taken = np.clip(sites.capacity[:, :, None] - before[:, None], 0.0, asked[:, None])
        values = cost + (taken * reduced[:, None]).sum(axis=2)
        taken = taken[depots, values.argmin(axis=1)] * (values.min(axis=1) < 0)[:, None]
        served = np.bincount(clusters.ravel(), taken.ravel(), len(demand))
        direction += 0.3 * (np.maximum(1 - served / demand, -3.0) - direction)
        worth += step * scale * direction
    return worth
