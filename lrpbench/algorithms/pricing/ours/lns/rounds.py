"""Short searches from fresh starts, the best plan of their routes, and long searches from that."""

import os
from collections.abc import Sequence
from random import Random

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.interface.pace import Pace
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent
from lrpbench.algorithms.pricing.ours.lns.annealing import Heat, Walk, anneal
from lrpbench.algorithms.pricing.ours.lns.catalogue import Catalogue
from lrpbench.algorithms.pricing.ours.lns.ruining import Bench
from lrpbench.algorithms.pricing.ours.lns.sales import Sales
from lrpbench.algorithms.pricing.ours.packing import pack

E = lambda k, v: float(os.environ.get(k, v))
_FIRST, _SHORT = 10, E("SHORT", 400)
"""Iterations for each customer: of all in the first search, and then of those served."""
_HOT, _WARM, _COLD = E("HOT", 1.0), E("WARM", 0.4), E("COLD", 0.02)
"""Temperatures, in typical arcs."""
_STAGES = [(0.3, 0.1), (0.65, 0.1), (0.9, 0.1)]
"""The share of the run by which the short searches end, and the share of a long one."""
_BETWEEN_LOOKS = 2000
_MOST_PACKED = 400


def solve_by_lns(data: PricingData, incumbent: Incumbent, budget: Budget, iterations: int) -> None:
    if data.vehicles and data.best_prize > 0:
        Rounds(data, incumbent, budget, iterations).run()


class Rounds:
    def __init__(
        self, data: PricingData, incumbent: Incumbent, budget: Budget, iterations: int
    ) -> None:
        self._data = data
        self._incumbent = incumbent
        self._budget = budget
        self._pace = Pace(iterations, budget)
        self._catalogue = Catalogue.of(data)
        self._bench = Bench.empty(data.customers, budget.seed)
        self._chance = Random(budget.seed)
        self._typical_arc = 0.1 * data.best_prize
        self.routes: dict[tuple[int, frozenset[tuple[int, int]]], tuple[float, Column]] = {}
        """Those that the searches ended with, each with the best plan's profit that it was in."""

    def run(self) -> None:
        pace, incumbent = self._pace, self._incumbent
        everywhere = range(self._data.depots)
        self._search(
            [], min(_FIRST * self._data.customers + 2000, pace.left / 4), _WARM, everywhere
        )
        for until, share in _STAGES:
            self._measure()
            short = _SHORT * max(5, sum(len(route.customers) for route in incumbent.plan))
            if 20 * short > pace.total:
                break
            while pace.progress < until:
                self._try_depots(short)
            self._pack()
            self._search(incumbent.plan, min(share * pace.total, pace.left), _WARM)
        else:
            return self._finish()
        self._search([], 0.1 * pace.left, _HOT, everywhere)
        self._measure()
        self._search(incumbent.plan, pace.left, _HOT)
        return self._finish()

    def _finish(self) -> None:
        """A run that the clock has shaped goes on to its limit: only one that ends is repeatable."""
        while self._pace.hurried:
            self._search(self._incumbent.plan, _BETWEEN_LOOKS, _COLD)

    def _measure(self) -> None:
        """The mean arc of the best plan, but no less than a share of its mean prize."""
        if plan := self._incumbent.plan:
            prizes = sum(self._data.prize[route.customers, route.offers].sum() for route in plan)
            travel = prizes - sum(map(self._data.profit, plan))
            arcs = sum(len(route.customers) + 1 for route in plan)
            self._typical_arc = float(max(travel, 0.05 * prizes) / arcs)

    def _try_depots(self, iterations: float) -> None:
        """Some at random, or those of the best plan, but for one less or one more or both."""
        chance, plan, depots = self._chance, self._incumbent.plan, range(self._data.depots)
        chosen = sorted({route.depot for route in plan})
        if not plan or chance.random() < 0.3:
            chosen = chance.sample(depots, chance.randint(1, min(len(depots), len(chosen) + 2)))
        else:
            if chance.random() < 0.5:
                chosen.remove(chance.choice(chosen))
            if chance.random() < 0.5:
                chosen.append(chance.choice(depots))
        start = [route for route in plan if route.depot in chosen] * (chance.random() < 0.5)
        self._search(start, iterations, _HOT, chosen)

    def _search(
        self,
        start: Sequence[Column],
        iterations: float,
        temperature: float,
        paid: Sequence[int] = (),
    ) -> None:
        """`paid` depots count as free, since one may cost more than any one route earns."""
        pace, left, opening = self._pace, max(1, int(iterations)), self._data.opening_cost.copy()
        opening[list(paid)] = 0.0
        catalogue = self._catalogue._replace(opening_cost=opening)
        trial, current, best = (Sales.of(self._data, catalogue, list(start)) for _ in range(3))
        walk = Walk(trial, current, best, np.arange(self._data.vehicles))
        reported = self._budget.elapsed
        try:
            while (left := min(left, max(int(pace.left), _BETWEEN_LOOKS))) > 0:
                self._budget.check()
                count, started = min(left, _BETWEEN_LOOKS), self._budget.elapsed
                cooling = (_COLD / temperature) ** (1 / left)
                heat = Heat(temperature * self._typical_arc, cooling, self._typical_arc)
                anneal(catalogue, walk, self._bench, heat, count)
                temperature, left = temperature * cooling**count, left - count
                pace.done, pace.seconds = (
                    pace.done + count,
                    pace.seconds + self._budget.elapsed - started,
                )
                if started > reported + 1:
                    reported = started
                    self._incumbent.consider(best.plan(catalogue))
        finally:
            self._keep(best.plan(catalogue))

    def _keep(self, plan: list[Column]) -> None:
        self._incumbent.consider(plan)
        self._budget.record(iterations=self._pace.done)
        profit = self._data.plan_profit(plan)
        for route in plan:
            key = route.depot, frozenset(zip(route.customers, route.offers, strict=True))
            self.routes[key] = max(self.routes.get(key, (-np.inf, route)), (profit, route))

    def _pack(self) -> None:
        best = sorted(self.routes.values(), reverse=True)[:_MOST_PACKED]
        pack(self._data, [route for _, route in best], self._incumbent, self._budget)
