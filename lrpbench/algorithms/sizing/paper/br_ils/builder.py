"""From open depots to a complete solution: allocation, routes and local search."""

import math
from random import Random
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import LOAD_SLACK, Flags, Floats, Ints
from lrpbench.algorithms.kernels.random_numbers import new_stream
from lrpbench.algorithms.sizing.data import SizingData
from lrpbench.algorithms.sizing.paper.br_ils.allocation import FREE, allocate, savings_lists
from lrpbench.algorithms.sizing.paper.br_ils.linked_routes import Network, Plan, routing_cost
from lrpbench.algorithms.sizing.paper.br_ils.local_search import descend, polish_routes
from lrpbench.algorithms.sizing.paper.br_ils.pairs import pair_lister
from lrpbench.algorithms.sizing.paper.br_ils.route_cache import RouteCache
from lrpbench.algorithms.sizing.paper.br_ils.savings import Chains, add_routes, try_savings
from lrpbench.algorithms.sizing.paper.br_ils.settings import Settings

_NEIGHBOURS = 12
_PAIRS_BETWEEN_CLOCKS = 5_000_000


class Layout(NamedTuple):
    """The open depots and their sizes. `lists` has a row for each of `depots`."""

    sizes: dict[int, int]
    depots: Ints
    capacity: Floats
    opening_cost: float
    lists: Ints

    @classmethod
    def of(cls, data: SizingData, sizes: dict[int, int], lists: Ints | None = None) -> "Layout":
        depots, chosen = np.array(list(sizes)), list(sizes.values())
        capacity = np.zeros(data.depots)
        capacity[depots] = data.capacity[depots, chosen] * LOAD_SLACK
        cost = float(data.opening_cost[depots, chosen].sum())
        return cls(
            sizes, depots, capacity, cost, savings_lists(data, depots) if lists is None else lists
        )


class Candidate(NamedTuple):
    cost: float
    layout: Layout
    plan: Plan


class Builder:
    def __init__(self, data: SizingData, settings: Settings, budget: Budget) -> None:
        self.chance = Random(budget.seed)
        self.moves = np.zeros(4, int)
        """How often each operator has gained."""
        self._data = data
        self._settings = settings
        self._budget = budget
        self._stream = new_stream(budget.seed)
        self._net = Network.of(data, _NEIGHBOURS)
        self._pairs_of = pair_lister(self._net)
        self._chains = Chains.empty(data.customers)
        loads = np.sort(data.demand).cumsum()
        self._cache = RouteCache.empty(int((loads <= data.vehicle_capacity).sum()) + 1)
        self._least_gain = 1e-10 * float(data.travel.max())

    def afresh(self, layout: Layout) -> Candidate | None:
        """Allocate all customers anew, and route them once. None if a customer found no room."""
        return self._complete(layout, np.full(self._data.customers, FREE), rounds=1)

    def perturbed(self, base: Candidate) -> Candidate | None:
        """Allocate some of the customers anew, and route intensively."""
        n = self._data.customers
        rows = np.searchsorted(base.layout.depots, base.plan.depot_of_customers())
        for _ in range(2 + int(self.chance.random() * n / 10)):
            rows[int(self.chance.random() * n)] = FREE
        return self._complete(base.layout, rows, self._settings.savings_iterations)

    def trimmed(self, candidate: Candidate) -> Candidate:
        """Give each depot the cheapest size that holds its load. Random sizes rarely are."""
        data, (cost, layout, plan) = self._data, candidate
        cheapest, _ = data.cheapest_sizes(plan.shipped)
        new = Layout.of(data, {j: int(cheapest[j]) for j in layout.sizes}, layout.lists)
        return Candidate(cost - layout.opening_cost + new.opening_cost, new, plan)

    def _complete(self, layout: Layout, rows: Ints, rounds: int) -> Candidate | None:
        """`rows` has each customer's position in `layout.depots`."""
        data, net = self._data, self._net
        shipped = np.bincount(rows + 1, data.demand, len(layout.depots) + 1)[1:]
        room = np.maximum(layout.capacity[layout.depots] - shipped, 0.0)
        low, high = self._settings.allocation_beta
        beta = low + self.chance.random() * (high - low)
        if not allocate(layout.lists, data.demand, room, rows, beta, self._stream):
            return None
        plan = Plan.empty(data)
        for row, depot in enumerate(layout.depots.tolist()):
            self._route(plan, data.customers + depot, rows == row, rounds)
        descend(net, plan, layout.capacity, self._least_gain, self.moves)
        polish_routes(net, plan, self._cache, np.empty(data.customers, int))
        return Candidate(layout.opening_cost + routing_cost(net, plan), layout, plan)

    def _route(self, plan: Plan, home: int, own: Flags, rounds: int) -> None:
        members, pairs = np.flatnonzero(own), self._pairs_of(home, own)
        best, cost = np.empty(2 * len(members) + 1, int), math.inf
        scratch = np.empty(len(pairs) + len(best), int)
        at_a_time = 1 + _PAIRS_BETWEEN_CLOCKS // (1 + len(pairs))
        for done in range(0, rounds, at_a_time):
            self._budget.check()
            cost = try_savings(
                self._net, self._cache, self._chains, home, members, pairs,
                self._settings.savings_beta, min(at_a_time, rounds - done), self._stream,
                scratch, best, cost,
            )  # fmt: skip
        add_routes(self._net, plan, home, best)
