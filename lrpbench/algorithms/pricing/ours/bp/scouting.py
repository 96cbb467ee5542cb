"""Plans from `lns`, for a search that is slow to find its own."""

from contextlib import suppress

import numpy as np

from lrpbench.algorithms.interface.budget import Budget, TimeUpError
from lrpbench.algorithms.interface.pace import Pace
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent
from lrpbench.algorithms.pricing.ours.lns.rounds import Rounds
from lrpbench.algorithms.pricing.ours.lns.searcher import HOT, Searcher
from lrpbench.algorithms.pricing.paper.branch_and_price.master import Relaxation

_FIRST_RUN, _LATER_RUNS = 2000, 1000
"""Iterations for each stop of the relaxation."""
_MOST_TIME = 0.15
"""Of what is left, for one run."""
_MOST_RUNS = 5


class Scout:
    def __init__(self, data: PricingData, incumbent: Incumbent, budget: Budget) -> None:
        self._data = data
        self._incumbent = incumbent
        self._budget = budget
        self._tried: set[tuple[int, ...]] = set()
        self.has_run = False

    def explore(self, relaxation: Relaxation) -> list[Column]:
        """A whole run. Returns its routes."""
        self.has_run, share = True, self._share()
        pace = Pace(_FIRST_RUN * max(1, round(stops_of(relaxation))), share)
        rounds = Rounds(self._data, self._incumbent, share, pace)
        with suppress(TimeUpError):
            rounds.run()
        return [*self._incumbent.plan, *rounds.searcher.routes()]

    def follow(self, relaxation: Relaxation) -> None:
        """One search with the depots that a relaxation opens, unless they have had one."""
        depots = tuple(np.flatnonzero(relaxation.opened > 0.5).tolist())
        if depots in self._tried or len(self._tried) == _MOST_RUNS:
            return
        self._tried.add(depots)
        share, iterations = self._share(), _LATER_RUNS * max(1, round(stops_of(relaxation)))
        searcher = Searcher(self._data, self._incumbent, share, Pace(iterations, share))
        start = [route for route in self._incumbent.plan if route.depot in depots]
        with suppress(TimeUpError):
            searcher.search(start, iterations, HOT, depots)

    def _share(self) -> Budget:
        return Budget(_MOST_TIME * self._budget.remaining, self._budget.seed)


def stops_of(relaxation: Relaxation) -> float:
    return float(relaxation.weights @ [len(column.customers) for column in relaxation.columns])
