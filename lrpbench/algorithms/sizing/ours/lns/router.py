"""One layout's routes: building them, annealing them, and reading them."""

import math
from collections.abc import Sequence

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.kernels.random_numbers import new_stream
from lrpbench.algorithms.routing.successors import follow
from lrpbench.algorithms.sizing.data import Incumbent, SizingData, Tour
from lrpbench.algorithms.sizing.ours.lns import state as arrays
from lrpbench.algorithms.sizing.ours.lns.annealing import Heat, anneal
from lrpbench.algorithms.sizing.ours.lns.geography import Geography
from lrpbench.algorithms.sizing.ours.lns.locating.sites import CLOSED, Sites
from lrpbench.algorithms.sizing.ours.lns.network import Network
from lrpbench.algorithms.sizing.ours.lns.pace import Pace
from lrpbench.algorithms.sizing.ours.lns.patching import Parts
from lrpbench.algorithms.sizing.ours.lns.recreate import construct
from lrpbench.algorithms.sizing.ours.lns.ruin import Journal
from lrpbench.algorithms.sizing.ours.lns.state import State

_HOMES = 5
_CHUNK = 4000
"""Iterations between looks at the clock."""
_OVERLOADED = 0.3
"""The vehicles that are overloaded at a time, on average. At 1, one could stay so for ever."""


class Routing:
    def __init__(self, layout: Ints, state: State, opening_cost: float) -> None:
        self.layout = layout
        self.state = state
        self.opening_cost = opening_cost
        self.offered = math.inf
        """The cost when the incumbent was last shown its best solution."""

    @property
    def cost(self) -> float:
        """Of its best feasible solution."""
        return self.opening_cost + float(self.state.totals[0]["best"])

    @property
    def hope(self) -> float:
        """The same, or less with a small overload. A tight layout is slow to become feasible."""
        return self.opening_cost + float(self.state.totals[0]["hope"])

    @property
    def routes(self) -> int:
        return len(self.state.routes) - int(self.state.totals[0]["free"])

    def restored(self, factor: float = 2.0) -> "Routing":
        """Back at its best solution, with penalties that keep it nearby."""
        if self.cost < math.inf:
            arrays.restore_best(self.state)
            self.state.totals["penalty"] *= factor
            self.state.depots["penalty"][self.state.depots["routes"] > 0] *= factor
        return self


class Router:
    def __init__(
        self,
        data: SizingData,
        geography: Geography,
        sites: Sites,
        incumbent: Incumbent,
        budget: Budget,
        pace: Pace,
    ) -> None:
        self._data = data
        self._geography = geography
        self._sites = sites
        self._incumbent = incumbent
        self._budget = budget
        self._pace = pace
        self._net = Network.of(data, geography)
        self._journal = Journal.empty(data.customers)
        self._stream = new_stream(budget.seed)
        self._penalty = geography.unit / (float(data.demand.mean()) or 1.0)
        self._usual_penalty = 3 * self._penalty
        self._between_reports = max(100_000, 50 * data.customers)

    def start(self, layout: Ints, prices: Floats, tours: Sequence[Tour] = ()) -> Routing:
        """From `tours`, or else greedily, with `prices` to steer customers from scarce depots."""
        n, sites, cluster = self._data.customers, self._sites, self._geography.cluster
        opened = np.flatnonzero(layout != CLOSED)
        hauls = sites.haul[:-1, opened]
        homes = opened[np.argsort(hauls + prices[opened], axis=1, kind="stable")[:, :_HOMES]]
        state = State.empty(homes[cluster], opened, len(layout), self._stream)
        state.depots["capacity"][opened] = sites.capacity[opened, layout[opened]]
        state.depots["price"][opened], state.depots["fee"] = prices[opened], sites.fee
        state.totals["penalty"] = state.depots["penalty"] = 1e4 * self._penalty
        # Also with no tours, so that the warm-up compiles it.
        position = np.argsort(self._geography.order)
        given = [place for j, stops in tours for place in (n + j, *position[list(stops)])]
        arrays.add_routes(self._net, state, np.array(given, np.int64))
        if not tours:
            farthest_first = np.argsort(-hauls.min(axis=1)[cluster], kind="stable")
            construct(self._net, state, self._journal, farthest_first)
        state.totals["penalty"] = self._usual_penalty
        state.depots["penalty"] = self._usual_penalty + state.depots["price"]
        state.depots["price"] = 0.0
        return Routing(layout, state, sites.opening_cost(layout))

    def improve(
        self,
        routing: Routing,
        share: float,
        temperatures: tuple[float, float],
        region: Ints | None = None,
    ) -> None:
        """Anneal between two temperatures, for `share` of the run's iterations or what is left."""
        (hot, cold), state, done, pace = temperatures, routing.state, 0, self._pace
        parts = Parts.like(state)
        region = np.arange(self._data.customers) if region is None else region
        try:
            while done < (length := max(2, int(min(share * pace.total, done + pace.left)))):
                count = min(_CHUNK, length - done)
                cooling = (cold / hot) ** (1 / length)
                heat = self._heat(routing, hot * cooling**done, cooling, region)
                started = self._budget.elapsed
                anneal(self._net, state, self._journal, parts, heat, count)
                pace.seconds += self._budget.elapsed - started
                done, pace.done = done + count, pace.done + count
                if done % self._between_reports < _CHUNK <= done:
                    self._offer(routing)
                self._budget.check()
        finally:
            self._offer(routing)
        # The next layout starts from what this one has taught, unless it could not be packed.
        learnt = min(float(state.totals[0]["penalty"]), 10 * self._usual_penalty)
        self._usual_penalty = max(self._penalty, math.sqrt(learnt * self._usual_penalty))

    def _heat(self, routing: Routing, temperature: float, cooling: float, region: Ints) -> Heat:
        geography = self._geography
        return Heat(
            temperature * geography.unit,
            cooling,
            self._penalty,
            vehicle_odds=_OVERLOADED * self._data.customers / len(region) / routing.routes,
            depot_odds=1 / len(routing.state.opened),
            between_patches=min(_CHUNK, max(100, self._data.customers // 2)),
            region=region,
        )

    def region_around(self, customer: int, size: int) -> Ints:
        order, arcs = self._geography.order, self._data.arcs
        apart = np.minimum(
            arcs.costs(order[[customer]], order), arcs.costs(order, order[[customer]])
        )
        return np.sort(np.argsort(apart, kind="stable")[:size])

    def _offer(self, routing: Routing) -> None:
        """Each depot takes the cheapest size that holds its load, or closes if it has none."""
        if routing.cost >= routing.offered:
            return
        routing.offered = routing.cost
        data, best, n = self._data, routing.state.best, self._data.customers
        order = self._geography.order
        tours = [
            Tour(int(best["place"][home]) - n, order[follow(best["next"], home)].tolist())
            for home in (n + np.unique(best["route"][:n])).tolist()
        ]
        cheapest, cost = data.cheapest_sizes(data.shipped_by(tours))
        used = {tour.depot for tour in tours}
        sizes = {
            depot: int(cheapest[depot])
            for depot in np.flatnonzero(routing.layout != CLOSED).tolist()
            if depot in used or cost[depot] < 0 or self._sites.count_is_fixed
        }
        self._incumbent.consider(sizes, tours)
