"""One search by annealing: from a plan, under the clock, and with its routes kept."""

from collections.abc import Sequence

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.interface.pace import Pace
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent
from lrpbench.algorithms.pricing.ours.lns.annealing import Heat, Walk, anneal
from lrpbench.algorithms.pricing.ours.lns.catalogue import Catalogue
from lrpbench.algorithms.pricing.ours.lns.knapsack import with_best_offers
from lrpbench.algorithms.pricing.ours.lns.ruining import Bench
from lrpbench.algorithms.pricing.ours.lns.sales import Sales

HOT, WARM, COLD = 1.3, 0.8, 0.03
"""Temperatures, in typical arcs."""
BETWEEN_LOOKS = 2000
"""Iterations."""
_SECONDS_BETWEEN_REPORTS = 1.0


class Searcher:
    def __init__(self, data: PricingData, incumbent: Incumbent, budget: Budget, pace: Pace) -> None:
        self._data = data
        self._incumbent = incumbent
        self._budget = budget
        self._pace = pace
        self._catalogue = Catalogue.of(data)
        self._bench = Bench.empty(data.customers, budget.seed)
        self._found: dict[tuple[int, frozenset[tuple[int, int]]], tuple[float, Column]] = {}

    def routes(self) -> list[Column]:
        """Those that the searches ended with, from the best plan's to the worst's."""
        return [route for _, route in sorted(self._found.values(), reverse=True)]

    def search(
        self, start: Sequence[Column], iterations: float, hot: float, paid: Sequence[int] = ()
    ) -> None:
        """`paid` depots count as free, since one may cost more than any one route earns."""
        data, budget, pace = self._data, self._budget, self._pace
        opening, arc, left = data.opening_cost.copy(), self._typical_arc(), max(1, int(iterations))
        opening[list(paid)] = 0.0
        catalogue = self._catalogue._replace(opening_cost=opening)
        trial, current, best = (Sales.of(data, catalogue, start) for _ in range(3))
        walk, reported = Walk(trial, current, best, np.arange(data.vehicles)), budget.elapsed
        try:
            while left := min(left, max(int(pace.left), BETWEEN_LOOKS)):
                budget.check()
                count, started = min(left, BETWEEN_LOOKS), budget.elapsed
                cooling = (COLD / hot) ** (1 / left)
                anneal(catalogue, walk, self._bench, Heat(hot * arc, cooling, arc), count)
                hot, left = hot * cooling**count, left - count
                pace.done += count
                pace.seconds += budget.elapsed - started
                if started > reported + _SECONDS_BETWEEN_REPORTS:
                    reported = started
                    self._incumbent.consider(best.plan(catalogue))
        finally:
            self._keep(with_best_offers(data, best.plan(catalogue)))

    def _typical_arc(self) -> float:
        """The mean of the best routes so far, but no less than a share of their mean prize."""
        if not (plan := self._incumbent.plan or self.routes()):
            return 0.1 * self._data.best_prize
        prizes = sum(self._data.prize[route.customers, route.offers].sum() for route in plan)
        travel = prizes - sum(map(self._data.profit, plan))
        return float(max(travel, 0.05 * prizes) / sum(len(route.customers) + 1 for route in plan))

    def _keep(self, plan: list[Column]) -> None:
        self._incumbent.consider(plan)
        profit = self._data.plan_profit(plan)
        for route in plan:
            key = route.depot, frozenset(zip(route.customers, route.offers, strict=True))
            self._found[key] = max(self._found.get(key, (-np.inf, route)), (profit, route))
