"""The heuristic `anneal`: sets of depots race each other, and ruin and recreate routes each one."""

import heapq
from itertools import combinations

import numpy as np

import lrpbench
from latency_lrp import problem  # noqa: F401  The problem must be registered before its algorithm.
from latency_lrp.routing import Routes, improve

_ITERATIONS_PER_CALL = 2000
"""Compiled code cannot read the clock, so it returns after this many iterations."""
_HOT, _COLD = 0.4, 0.005
"""The temperatures at the start and the end of a search, as shares of the mean arrival time."""
_TINY = lrpbench.make_instance(
    "latency",
    most_routes=1,
    most_depots=1,
    vehicles={"capacity": 2},
    depots=[{"id": "D", "x": 0, "y": 0, "sizes": [{"capacity": None, "opening_cost": 0}]}],
    customers=[{"id": str(i), "x": i, "y": 1, "demand": 1} for i in range(2)],
)
"""Each run solves this before its clock starts, so that numba compiles."""


@lrpbench.algorithm("anneal", problem="latency", warm_up=_TINY)
def anneal(instance, budget, iterations_per_customer=15_000, candidates=16):
    """Ruin and recreate under simulated annealing, with a race among sets of depots"""
    if not instance.customers or instance.most_routes < 1 or instance.most_depots < 1:
        return None if instance.customers else lrpbench.Solution([], [])
    cost, sites = lrpbench.cost_matrix(instance), len(instance.depots)
    trips, chance = cost[:sites, sites:], np.random.default_rng(budget.seed)
    demand = np.array([customer.demand for customer in instance.customers], float)

    # The candidates are the sets of depots from which direct trips would be shortest.
    sets = map(list, combinations(range(sites), min(sites, instance.most_depots)))
    racing = [
        (Routes.empty(instance, demand, cost[sites:, sites:], trips[depots].min(axis=0)), depots)
        for depots in heapq.nsmallest(candidates, sets, key=lambda s: trips[s].min(axis=0).sum())
    ]

    # Each round gets the same number of iterations, and the better half of the sets goes on.
    rounds, best = len(racing).bit_length() + 1, np.inf
    for _ in range(rounds):
        calls = (
            iterations_per_customer * len(demand) // rounds // len(racing) // _ITERATIONS_PER_CALL
        )
        for routes, depots in racing:
            for share in np.geomspace(_HOT, _COLD, max(4, calls)):
                budget.check()
                improve(routes, _ITERATIONS_PER_CALL, share, chance)
                if routes.best_cost[0] < best:
                    best = routes.best_cost[0]
                    budget.report(_solution(instance, routes, depots, trips))
        racing.sort(key=lambda each: each[0].best_cost[0])
        racing = racing[: (len(racing) + 1) // 2]
    return None


def _solution(instance, routes, depots, trips):
    """Each route starts at the open depot that is nearest to its first customer."""
    tours = [row[:length] for row, length in zip(routes.best, routes.best_lengths, strict=True)]
    driven = [
        lrpbench.Route(
            instance.depots[depots[trips[depots, tour[0]].argmin()]].id,
            [lrpbench.Stop(instance.customers[i].id) for i in tour],
        )
        for tour in tours
        if len(tour)
    ]
    used = sorted({route.depot for route in driven})
    return lrpbench.Solution([lrpbench.OpenDepot(depot, size=0) for depot in used], driven)
