"""The best offers for a route's customers: a multiple-choice knapsack, by dynamic programming."""

import numpy as np

from lrpbench.algorithms.pricing.data import Column, PricingData

_MOST_LOADS = 2000
"""More undominated loads than this are thinned out, and the best choice may then be missed."""


def with_best_offers(data: PricingData, plan: list[Column]) -> list[Column]:
    """Improve the offers of one route after another, within what its vehicle and depot can take."""
    spare, better = data.depot_capacity.copy(), []
    np.subtract.at(spare, [route.depot for route in plan], list(map(data.load, plan)))
    for route in plan:
        room = spare[route.depot] + data.load(route)
        better.append(max(route, _best(data, route, room), key=data.profit))
        spare[route.depot] = room - data.load(better[-1])
    return better


def _best(data: PricingData, route: Column, room: float) -> Column:
    loads, prizes, steps = np.zeros(1), np.zeros(1), []
    for i in route.customers:
        loads = (loads[:, None] + np.where(data.fits[i], data.demand[i], np.inf)).ravel()
        prizes = (prizes[:, None] + data.prize[i]).ravel()
        kept = np.flatnonzero(loads <= min(room, data.vehicle_capacity))
        if not len(kept):
            return route
        kept = kept[np.lexsort((-prizes[kept], loads[kept]))]
        kept = kept[np.append(True, prizes[kept[1:]] > np.maximum.accumulate(prizes[kept[:-1]]))]
        steps.append(kept := kept[:: 1 + len(kept) // _MOST_LOADS])
        loads, prizes = loads[kept], prizes[kept]
    state, offers = len(loads) - 1, []
    for kept in reversed(steps):
        state, offer = divmod(int(kept[state]), data.demand.shape[1])
        offers.append(offer)
    return route._replace(offers=tuple(reversed(offers)))
