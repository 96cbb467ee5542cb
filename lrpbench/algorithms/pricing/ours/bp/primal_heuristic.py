"""Primal heuristics, for a search that is slow to find plans: `lns`, and an integer master."""

from contextlib import suppress

import numpy as np

from lrpbench.algorithms.interface.budget import Budget, TimeUpError
from lrpbench.algorithms.interface.pace import Pace
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent
from lrpbench.algorithms.pricing.ours.bp.relaxed_routes import is_elementary
from lrpbench.algorithms.pricing.ours.lns.lns_settings import LnsSettings
from lrpbench.algorithms.pricing.ours.lns.packing import solve_set_packing
from lrpbench.algorithms.pricing.ours.lns.rounds import Rounds
from lrpbench.algorithms.pricing.ours.lns.searcher import Searcher
from lrpbench.algorithms.pricing.paper.branch_and_price.master import Master, Relaxation

_FIRST_RUN, _LATER_RUNS = 2000, 1000
"""The iterations of `lns` for each stop that the relaxation makes."""
_MAX_LATER_RUNS = 5
_MAX_POOLED_ROUTES = 300
"""The integer master takes this many routes of the best reduced profit, so that it stays quick."""
_LNS = LnsSettings()


class PrimalHeuristic:
    def __init__(
        self, data: PricingData, incumbent: Incumbent, budget: Budget, time_share: float
    ) -> None:
        self._data = data
        self._incumbent = incumbent
        self._budget = budget
        self._time_share = time_share
        self._tried: set[tuple[int, ...]] = set()
        self.has_run_lns = False

    def run_lns(self, relaxation: Relaxation) -> list[Column]:
        """Make a whole run of `lns`, and return the routes that it has found."""
        self.has_run_lns, budget = True, self._budget_of_a_run()
        pace = Pace(_FIRST_RUN * max(1, round(stops_of(relaxation))), budget)
        rounds = Rounds(self._data, self._incumbent, _LNS, budget, pace)
        with suppress(TimeUpError):
            rounds.run()
        return [*self._incumbent.plan, *rounds.searcher.routes()]

    def search_open_depots(self, relaxation: Relaxation) -> None:
        """Anneal once with the depots that the relaxation opens, unless they have been tried."""
        depots = tuple(np.flatnonzero(relaxation.opened > 0.5).tolist())
        if depots in self._tried or len(self._tried) == _MAX_LATER_RUNS:
            return
        self._tried.add(depots)
        budget = self._budget_of_a_run()
        iterations = _LATER_RUNS * max(1, round(stops_of(relaxation)))
        searcher = Searcher(self._data, self._incumbent, _LNS, budget, Pace(iterations, budget))
        start = [route for route in self._incumbent.plan if route.depot in depots]
        with suppress(TimeUpError):
            searcher.search(start, iterations, _LNS.trial_temperature, depots)

    def solve_integer_master(self, master: Master, relaxation: Relaxation) -> None:
        """Look for a better plan among the master's most promising routes."""
        reduced = master.reduced_profits()
        best = np.argsort(-reduced, kind="stable")[:_MAX_POOLED_ROUTES]
        useful = best[relaxation.value + reduced[best] > self._incumbent.profit]
        routes = filter(is_elementary, (master.pool.columns[number] for number in useful))
        solve_set_packing(self._data, list(routes), self._incumbent, self._budget)

    def _budget_of_a_run(self) -> Budget:
        return Budget(self._time_share * self._budget.remaining, self._budget.seed)


def stops_of(relaxation: Relaxation) -> float:
    """The number of stops on the relaxation's routes, each counted by its route's weight."""
    return float(relaxation.weights @ [len(column.customers) for column in relaxation.columns])
