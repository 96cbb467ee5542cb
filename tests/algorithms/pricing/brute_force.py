"""The pricing problem by enumeration. It shares no code with the algorithms."""

from functools import cache, partial
from itertools import combinations, permutations, product
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog

from tests.algorithms.enumeration import fits, tour_costs


class Trip(NamedTuple):
    depot: int
    customers: tuple[int, ...]
    offers: tuple[int, ...]
    load: float
    profit: float


@cache
def trips(instance, every_order=False):
    """Every route that fits a vehicle; unless `every_order`, in its shortest order only."""
    everyone = range(len(instance.customers))
    found = []
    for h in range(len(instance.depots)):
        length = partial(tour_costs(instance), h)
        for group in (g for size in everyone for g in combinations(everyone, size + 1)):
            menus = {i: instance.customers[i].offers for i in group}
            least = sum(min((o.demand for o in menu), default=np.inf) for menu in menus.values())
            if not fits(least, instance.vehicles.capacity):
                continue
            orders = list(permutations(group))
            for order in orders if every_order else [min(orders, key=length)]:
                travel = length(order)
                for choice in product(*(range(len(menus[i])) for i in order)):
                    offers = [menus[i][k] for i, k in zip(order, choice, strict=True)]
                    load = sum(offer.demand for offer in offers)
                    if fits(load, instance.vehicles.capacity):
                        earned = sum(offer.demand * offer.margin for offer in offers)
                        found.append(Trip(h, order, choice, load, earned - travel))
    return found


@cache
def optimum(instance):
    """The first undecided customer goes unserved, or on one of the routes that include it."""
    by_group = {}
    for trip in trips(instance):
        by_group.setdefault(frozenset(trip.customers), []).append(trip)

    @cache
    def best(undecided, vehicles, shipped):
        if not undecided or not vehicles:
            return 0.0
        first = min(undecided)
        values = [best(undecided - {first}, vehicles, shipped)]
        for group in (g for g in by_group if first in g and g <= undecided):
            for trip in by_group[group]:
                h, depot = trip.depot, instance.depots[trip.depot]
                total = (shipped[h] or 0) + trip.load
                if fits(total, depot.capacity):
                    rest = (
                        undecided - group,
                        vehicles - 1,
                        (*shipped[:h], total, *shipped[h + 1 :]),
                    )
                    opening = depot.opening_cost if shipped[h] is None else 0
                    values.append(trip.profit - opening + best(*rest))
        return max(values)

    at_first = tuple(0 if depot.must_open else None for depot in instance.depots)
    sunk = sum(depot.opening_cost for depot in instance.depots if depot.must_open)
    return best(frozenset(range(len(instance.customers))), instance.vehicles.count, at_first) - sunk


def linear_bound(instance, valid_inequalities, columns=None, extra_rows=()):
    """The LP relaxation of model (17)-(23) over all routes, or None if it is infeasible.

    An extra row is `(coefficient of each trip, coefficient of each depot, upper limit)`.
    """
    columns = trips(instance) if columns is None else columns
    depots, everyone = instance.depots, range(len(instance.customers))
    nothing, unit = np.zeros(len(depots)), np.eye(len(depots))
    rows = [([i in c.customers for c in columns], nothing, 1) for i in everyone]
    rows.append(([1] * len(columns), nothing, instance.vehicles.count))
    for h, depot in enumerate(depots):
        scale = depot.capacity or 1
        shares = [c.load / scale * (c.depot == h) for c in columns]
        rows.append((shares, -unit[h] * depot.capacity / scale, 0))
        for i in everyone if valid_inequalities else ():
            rows.append(([c.depot == h and i in c.customers for c in columns], -unit[h], 0))
    rows += extra_rows
    costs = np.array([-c.profit for c in columns] + [depot.opening_cost for depot in depots])
    money = max(1, np.abs(costs).max() / 100)
    solved = linprog(
        costs / money,
        A_ub=[[*by_trip, *by_depot] for by_trip, by_depot, _ in rows],
        b_ub=[limit for *_, limit in rows],
        bounds=[(0, None)] * len(columns) + [(0, 1)] * len(depots),
    )
    assert solved.status in (0, 2), solved.message
    return -solved.fun * money if solved.success else None
