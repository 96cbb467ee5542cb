"""Showing the incumbent a layout's best routes, no more often than is worth the time."""

import math

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Ints
from lrpbench.algorithms.routing.successors import follow
from lrpbench.algorithms.sizing.data import Incumbent, SizingData, Tour
from lrpbench.algorithms.sizing.ours.lns.locating.sites import CLOSED
from lrpbench.algorithms.sizing.ours.lns.routed_layout import Routing

_BETWEEN_REPORTS = 30
"""Iterations for each customer."""


class Reporter:
    def __init__(self, data: SizingData, order: Ints, incumbent: Incumbent, budget: Budget) -> None:
        self._data = data
        self._order = order
        self._incumbent = incumbent
        self._budget = budget
        self._leader: Routing | None = None
        self._reported = math.inf
        self._next_report = 0
        self._seconds = 0.0
        """What the last report took."""

    def note(self, routing: Routing, iterations: int) -> None:
        """`iterations` are those of the whole run so far."""
        if routing.cost < (self._leader.cost if self._leader else math.inf):
            self._leader = routing
        # A large solution takes so long to hand over that it would come after the limit.
        if iterations >= self._next_report or self._budget.remaining < 4 * self._seconds:
            self.report()
            if self._leader:
                self._next_report = iterations + _BETWEEN_REPORTS * self._data.customers

    def report(self) -> None:
        if self._leader and self._leader.cost < self._reported:
            self._reported, started = self._leader.cost, self._budget.elapsed
            self._incumbent.consider(*self._plan(self._leader))
            self._seconds = self._budget.elapsed - started

    def _plan(self, routing: Routing) -> tuple[dict[int, int], list[Tour]]:
        """Each depot takes the cheapest size that holds its load, or closes if it has none."""
        data, best, n = self._data, routing.state.best, self._data.customers
        tours = [
            Tour(int(best["place"][home]) - n, self._order[follow(best["next"], home)].tolist())
            for home in (n + np.unique(best["route"][:n])).tolist()
        ]
        cheapest, cost = data.cheapest_sizes(data.shipped_by(tours))
        used, required = {tour.depot for tour in tours}, data.instance.open_depots is not None
        sizes = {
            depot: int(cheapest[depot])
            for depot in np.flatnonzero(routing.layout != CLOSED).tolist()
            if depot in used or cost[depot] < 0 or required
        }
        return sizes, tours
