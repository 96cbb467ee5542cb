"""Proposing layouts: each the best untried one, by one draw from what the trials have taught."""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.kernels.random_numbers import new_stream
from lrpbench.algorithms.sizing.ours.lns.locating.belief import Belief, Weights
from lrpbench.algorithms.sizing.ours.lns.locating.flow import Flow, copy_flow
from lrpbench.algorithms.sizing.ours.lns.locating.greedy import greedy_layout
from lrpbench.algorithms.sizing.ours.lns.locating.shortest_paths import Paths
from lrpbench.algorithms.sizing.ours.lns.locating.sites import CLOSED, Sites
from lrpbench.algorithms.sizing.ours.lns.locating.walk import (
    BEST,
    CURRENT,
    Walk,
    key_of,
    move_to,
    wander,
)

_HOT, _COLD = 0.05, 0.001
"""Temperatures, as shares of what an open depot costs with its haul."""
_CHUNK = 10_000_000
"""Work between looks at the clock."""
_LEAST_CHUNKS = 8
_MOVES_A_DEPOT = 300


class Proposal(NamedTuple):
    layout: Ints
    haul: float
    prices: Floats
    """Of a unit of each depot's capacity."""


class Locator:
    def __init__(self, sites: Sites, vehicle_cost: float, budget: Budget) -> None:
        depots = len(sites.sizes)
        self._sites = sites
        self._budget = budget
        self._belief = Belief(depots, vehicle_cost, budget.seed)
        self._walk = Walk(
            Flow.from_one_depot(sites, 0),
            Flow.from_one_depot(sites, 0),
            Paths.empty(depots),
            np.zeros(depots, np.int64),
            np.zeros(depots, np.int64),
            np.array([0.0, 0.0, sites.demand @ sites.haul[:-1].min(axis=1)]),
            new_stream(budget.seed + 2**32),
        )
        self.tried: list[Proposal] = []
        self._keys: list[int] = []
        self.thorough = _MOVES_A_DEPOT * depots * (10 * len(sites.demand) + 3 * depots + 150)
        """The work of a walk that need not be hurried."""

    def assess(self, layout: Ints) -> Proposal:
        walk = self._walk
        haul = move_to(self._sites, walk, layout, np.inf)
        copy_flow(walk.trial, walk.flow)
        prices = np.where(layout != CLOSED, walk.flow.price, np.inf)
        return Proposal(layout, haul, prices - prices.min())

    def learn(self, proposal: Proposal, routing_cost: float, routes: int) -> None:
        self.tried.append(proposal)
        self._keys.append(int(key_of(proposal.layout)))
        self._belief.learn(proposal.layout, proposal.haul, routing_cost, routes)

    def first(self, largest: Ints, work: float) -> Proposal:
        weights, start = self._belief.draw(0.0), largest
        if not self._sites.count_is_fixed:
            start = greedy_layout(self._sites, self._opening_costs(weights), work, self._budget)
        self._search(self.assess(start), weights, work, from_afar=True)
        return self.assess(self._walk.best.copy())

    def roomy(self, margin: float) -> Proposal:
        """A layout whose depots can each spare `margin`, as far as the candidates allow."""
        sites = self._sites._replace(capacity=np.maximum(self._sites.capacity - margin, 0.0))
        cost = self._opening_costs(self._belief.draw(0.0))
        layout = greedy_layout(sites, cost, 0.0, self._budget)
        opened = np.flatnonzero(layout != CLOSED)
        holds = self._sites.capacity[opened, layout[opened]].sum() >= sites.total_demand
        return self.assess(layout if holds else sites.largest(None))

    def another(self, daring: float, doubt: float, work: float) -> Proposal | None:
        """None if it is dearer than the best tried, by more than `doubt` times a trial's noise."""
        weights = self._belief.draw(daring)
        leader = min(self.tried, key=lambda each: self._estimate(each, weights))
        self._search(self.assess(leader.layout), weights, work, from_afar=False)
        if self._walk.values[BEST] == np.inf:
            return None
        proposal = self.assess(self._walk.best.copy())
        behind = self._estimate(proposal, weights) - self._estimate(leader, weights)
        return proposal if behind <= doubt * self._belief.noise or not self._belief.noise else None

    def _estimate(self, proposal: Proposal, weights: Weights) -> float:
        layout = proposal.layout
        return self._sites.opening_cost(layout) + weights.routing_cost(layout, proposal.haul)

    def _opening_costs(self, weights: Weights) -> Floats:
        """In units of haul, with what each depot is believed to add to the routes."""
        added = weights.depots * ~self._sites.casual
        return np.asarray((self._sites.cost + added[:, None]) / weights.haul)

    def _search(self, start: Proposal, weights: Weights, work: float, from_afar: bool) -> None:
        sites, walk, cost = self._sites, self._walk, self._opening_costs(weights)
        opened = np.flatnonzero(start.layout != CLOSED)
        walk.values[CURRENT] = start.haul + cost[opened, start.layout[opened]].sum()
        walk.values[BEST] = walk.values[CURRENT] if from_afar else np.inf
        walk.best[:] = start.layout
        # A short walk stays cool, since it could not repair what heat would undo.
        hot = max(_COLD, _HOT * min(1.0, (work / self.thorough) ** 0.75))
        chunks, avoided = max(_LEAST_CHUNKS, int(work / _CHUNK)), np.array(self._keys, np.uint64)
        for share in np.geomspace(hot, _COLD, chunks):
            self._budget.check()
            opened = np.flatnonzero(walk.flow.layout != CLOSED)
            costs = cost[opened, walk.flow.layout[opened]]
            typical = np.median(np.abs(costs)) + (walk.values[CURRENT] - costs.sum()) / len(costs)
            wander(sites, walk, cost, avoided, share * typical, 1 + int(work / chunks))
