"""The whole heuristic, in three rounds.

In each, short searches try other depots. A set-packing model then combines their routes into the
best plan, and a long search starts from that.
"""

from random import Random

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.interface.pace import Pace
from lrpbench.algorithms.pricing.data import PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent
from lrpbench.algorithms.pricing.ours.lns.lns_settings import LnsSettings
from lrpbench.algorithms.pricing.ours.lns.packing import solve_set_packing
from lrpbench.algorithms.pricing.ours.lns.searcher import ITERATIONS_PER_CALL, Searcher

_ROUNDS = [(0.25, 0.08), (0.55, 0.12), (0.8, 0.2)]
"""For each round, the share of the run by which its short searches end, and its long one's."""
_SHORT_SEARCHES, _MAX_SHORT_SHARE = 100, 0.1
"""A short search aims to be one of so many in the run, and is never more than this share of it."""
_MIN_PER_STOP, _MAX_PER_STOP, _MIN_STOPS = 30, 300, 5
"""It also has between so many iterations for each stop of the best plan, counted as at least 5."""
_RANDOM_DEPOTS_RATE = 0.25
"""The probability that a short search takes random depots, and not a change of the best plan's."""
_DROP_BELOW, _ADD_BETWEEN = 0.65, (0.15, 0.8)
"""One random number decides both, so half of the changes are swaps and a fifth change nothing."""
_KEEP_ROUTES_RATE = 0.6
"""The probability that a short search starts from the best plan's routes, and not from nothing."""


def solve_by_lns(
    data: PricingData, incumbent: Incumbent, budget: Budget, settings: LnsSettings
) -> None:
    if data.vehicles and data.best_prize > 0:
        n = data.customers
        pace = Pace(settings.iterations or 10_000 + 1500 * min(n, 25) ** 2 + 6000 * n, budget)
        try:
            Rounds(data, incumbent, settings, budget, pace).run()
        finally:
            budget.record(iterations=pace.done)


class Rounds:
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
        self._settings = settings
        self._budget = budget
        self._pace = pace
        self._random = Random(budget.seed)
        self._depots_to_add: list[int] = []
        """Depots are added in a random order, so that each is tried before any is tried again."""
        self.searcher = Searcher(data, incumbent, settings, budget, pace)

    def run(self) -> None:
        data, pace, incumbent, settings = self._data, self._pace, self._incumbent, self._settings
        # A first search with every depot free gives a plan at once, and the size of a typical arc.
        first = min(10 * data.customers + 2000, pace.left / 4)
        self.searcher.search([], first, settings.start_temperature, range(data.depots))
        for until, share in _ROUNDS:
            stops = max(_MIN_STOPS, sum(len(route.customers) for route in incumbent.plan))
            short = max(_MIN_PER_STOP * stops, pace.total / _SHORT_SEARCHES)
            while pace.progress < until:
                self._try_depots(min(short, _MAX_PER_STOP * stops, _MAX_SHORT_SHARE * pace.total))
            routes = self.searcher.routes()[: settings.max_packed_routes]
            solve_set_packing(data, routes, incumbent, self._budget)
            self.searcher.search(incumbent.plan, share * pace.total, settings.start_temperature)
        # A run that the clock has shortened cannot be repeated. It goes on to its limit, so that
        # its result says `time_limit`.
        while pace.hurried:
            self.searcher.search(incumbent.plan, ITERATIONS_PER_CALL, settings.end_temperature)

    def _try_depots(self, iterations: float) -> None:
        """Search with random depots, or with the best plan's after a drop, an add or a swap."""
        random, plan, depots = self._random, self._incumbent.plan, range(self._data.depots)
        chosen = sorted({route.depot for route in plan})
        if not plan or random.random() < _RANDOM_DEPOTS_RATE:
            chosen = random.sample(depots, random.randint(1, min(len(depots), len(chosen) + 2)))
        else:
            kind = random.random()
            if kind < _DROP_BELOW:
                chosen.remove(random.choice(chosen))
            if _ADD_BETWEEN[0] < kind < _ADD_BETWEEN[1]:
                self._depots_to_add = self._depots_to_add or random.sample(depots, len(depots))
                chosen.append(self._depots_to_add.pop())
        start = []
        if random.random() < _KEEP_ROUTES_RATE:
            start = [route for route in plan if route.depot in chosen]
        self.searcher.search(start, iterations, self._settings.trial_temperature, chosen)
