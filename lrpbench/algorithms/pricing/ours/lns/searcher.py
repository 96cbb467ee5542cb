"""Running one simulated annealing under the clock, and pooling the routes that each ends with."""

from collections.abc import Sequence

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.interface.pace import Pace
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent
from lrpbench.algorithms.pricing.ours.lns.annealing import Plans, Schedule, anneal
from lrpbench.algorithms.pricing.ours.lns.knapsack import with_best_offers
from lrpbench.algorithms.pricing.ours.lns.lns_settings import LnsSettings
from lrpbench.algorithms.pricing.ours.lns.offer_levels import Network
from lrpbench.algorithms.pricing.ours.lns.plan_arrays import PlanArrays
from lrpbench.algorithms.pricing.ours.lns.workspace import Workspace

ITERATIONS_PER_CALL = 2000
"""A kernel cannot read the clock, so it returns after this many iterations."""
_SECONDS_BETWEEN_REPORTS = 1.0
_FIRST_ARC_SHARE = 0.1
"""Before there is a route, a typical arc is taken to cost this share of the best prize."""
_MIN_TRAVEL_SHARE = 0.05
"""Travel counts as at least this share of the prizes, or free arcs would freeze the search."""


class Searcher:
    def __init__(
        self,
        data: PricingData,
        incumbent: Incumbent,
        settings: LnsSettings,
        budget: Budget,
        pace: Pace,
    ) -> None:
        self._data = data
        self._incumbent = incumbent
        self._end_temperature = settings.end_temperature
        self._budget = budget
        self._pace = pace
        self._net = Network.of(data)
        self._work = Workspace.empty(data.customers, budget.seed, settings)
        self._pool: dict[tuple[int, frozenset[tuple[int, int]]], tuple[float, Column]] = {}

    def routes(self) -> list[Column]:
        """List the routes that the searches ended with, from the best plan's to the worst's."""
        return [route for _, route in sorted(self._pool.values(), reverse=True)]

    def search(
        self,
        start: Sequence[Column],
        iterations: float,
        temperature: float,
        paid: Sequence[int] = (),
    ) -> None:
        """Anneal from the plan `start`, beginning at `temperature` typical arcs.

        The `paid` depots count as free, since a depot may cost more than any one route earns.
        """
        data, budget, pace = self._data, self._budget, self._pace
        opening, arc, left = data.opening_cost.copy(), self._typical_arc(), max(1, int(iterations))
        opening[list(paid)] = 0.0
        net = self._net._replace(opening_cost=opening)
        candidate, current, best = (PlanArrays.of(data, net, start) for _ in range(3))
        plans, reported = Plans(candidate, current, best, np.arange(data.vehicles)), budget.elapsed
        try:
            while left := min(left, max(int(pace.left), ITERATIONS_PER_CALL)):
                budget.check()
                count, started = min(left, ITERATIONS_PER_CALL), budget.elapsed
                cooling = (self._end_temperature / temperature) ** (1 / left)
                anneal(net, plans, self._work, Schedule(count, temperature * arc, cooling, arc))
                temperature, left = temperature * cooling**count, left - count
                pace.done += count
                pace.seconds += budget.elapsed - started
                if started > reported + _SECONDS_BETWEEN_REPORTS:
                    reported = started
                    self._incumbent.consider(best.columns(net))
        finally:
            self._keep(with_best_offers(data, best.columns(net)))

    def _typical_arc(self) -> float:
        """The mean cost of an arc on the best routes so far. It is the unit of the temperatures."""
        if not (plan := self._incumbent.plan or self.routes()):
            return _FIRST_ARC_SHARE * self._data.best_prize
        prizes = sum(self._data.prize[route.customers, route.offers].sum() for route in plan)
        travel = prizes - sum(map(self._data.profit, plan))
        arcs = sum(len(route.customers) + 1 for route in plan)
        return float(max(travel, _MIN_TRAVEL_SHARE * prizes) / arcs)

    def _keep(self, plan: list[Column]) -> None:
        self._incumbent.consider(plan)
        profit = self._data.plan_profit(plan)
        for route in plan:
            key = route.depot, frozenset(zip(route.customers, route.offers, strict=True))
            self._pool[key] = max(self._pool.get(key, (-np.inf, route)), (profit, route))
