"""Short searches that try depots, the best plan of their routes, and long searches from that."""

from random import Random

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.interface.pace import Pace
from lrpbench.algorithms.pricing.data import PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent
from lrpbench.algorithms.pricing.ours.lns.packing import pack
from lrpbench.algorithms.pricing.ours.lns.searcher import BETWEEN_LOOKS, COLD, HOT, WARM, Searcher

_STAGES = [(0.25, 0.08), (0.55, 0.12), (0.8, 0.2)]
"""The share of the run by which the short searches end, and that of the long one after them."""
_SHORTEST, _LONGEST, _SHORT_SEARCHES = 30, 300, 100
"""A short search is such a part of the run, within so many iterations for each stop."""
_MOST_PACKED = 300


def solve_by_lns(data: PricingData, incumbent: Incumbent, budget: Budget, iterations: int) -> None:
    if data.vehicles and data.best_prize > 0:
        pace = Pace(iterations, budget)
        try:
            Rounds(data, incumbent, budget, pace).run()
        finally:
            budget.record(iterations=pace.done)


class Rounds:
    def __init__(self, data: PricingData, incumbent: Incumbent, budget: Budget, pace: Pace) -> None:
        self._data = data
        self._incumbent = incumbent
        self._budget = budget
        self._pace = pace
        self._chance = Random(budget.seed)
        self._next: list[int] = []
        """The depots that are still to be added in this turn."""
        self.searcher = Searcher(data, incumbent, budget, pace)

    def run(self) -> None:
        data, pace, incumbent, search = (
            self._data,
            self._pace,
            self._incumbent,
            self.searcher.search,
        )
        search([], min(10 * data.customers + 2000, pace.left / 4), WARM, range(data.depots))
        for until, share in _STAGES:
            stops = max(5, sum(len(route.customers) for route in incumbent.plan))
            short = min(max(_SHORTEST * stops, pace.total / _SHORT_SEARCHES), _LONGEST * stops)
            while pace.progress < until:
                self._try_depots(min(short, 0.1 * pace.total))
            pack(data, self.searcher.routes()[:_MOST_PACKED], incumbent, self._budget)
            search(incumbent.plan, share * pace.total, WARM)
        # A run that the clock has shaped goes on to its limit: only one that ends can be repeated.
        while pace.hurried:
            search(incumbent.plan, BETWEEN_LOOKS, COLD)

    def _try_depots(self, iterations: float) -> None:
        """Some at random, or those of the best plan, but for one less or one more or both."""
        chance, plan, depots = self._chance, self._incumbent.plan, range(self._data.depots)
        chosen = sorted({route.depot for route in plan})
        if not plan or chance.random() < 0.25:
            chosen = chance.sample(depots, chance.randint(1, min(len(depots), len(chosen) + 2)))
        else:
            kind = chance.random()
            if kind < 0.65:
                chosen.remove(chance.choice(chosen))
            if 0.15 < kind < 0.8:
                self._next = self._next or chance.sample(depots, len(depots))
                chosen.append(self._next.pop())
        start = [route for route in plan if route.depot in chosen] * (chance.random() < 0.6)
        self.searcher.search(start, iterations, HOT, chosen)
