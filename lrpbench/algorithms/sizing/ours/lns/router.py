"""One layout's routes: building them, and annealing them."""

import math
from collections.abc import Sequence

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.interface.pace import Pace
from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.kernels.random_numbers import new_stream
from lrpbench.algorithms.sizing.data import SizingData, Tour
from lrpbench.algorithms.sizing.ours.lns.annealing import Heat, anneal
from lrpbench.algorithms.sizing.ours.lns.geography import Geography
from lrpbench.algorithms.sizing.ours.lns.locating.sites import CLOSED, Sites
from lrpbench.algorithms.sizing.ours.lns.network import Network
from lrpbench.algorithms.sizing.ours.lns.patching import Parts
from lrpbench.algorithms.sizing.ours.lns.recreate import construct
from lrpbench.algorithms.sizing.ours.lns.reporting import Reporter
from lrpbench.algorithms.sizing.ours.lns.routed_layout import Routing
from lrpbench.algorithms.sizing.ours.lns.ruin import Journal
from lrpbench.algorithms.sizing.ours.lns.state import State, add_routes

_HOMES = 5
_CHUNK = 4000
"""Iterations between looks at the clock."""
_OVERLOADED = 0.3
"""The vehicles that are overloaded at a time, on average. At 1, one could stay so for ever."""


class Router:
    def __init__(
        self,
        data: SizingData,
        geography: Geography,
        sites: Sites,
        reporter: Reporter,
        budget: Budget,
        pace: Pace,
    ) -> None:
        self._data = data
        self._geography = geography
        self._sites = sites
        self._reporter = reporter
        self._budget = budget
        self._pace = pace
        self._net = Network.of(data, geography)
        self._journal = Journal.empty(data.customers)
        self._stream = new_stream(budget.seed)
        self._penalty = geography.unit / (float(data.demand.mean()) or 1.0)
        self._fewest_routes = math.ceil(data.demand.sum() / (data.vehicle_capacity or 1.0))
        self._usual_penalty = 3 * self._penalty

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
        add_routes(self._net, state, np.array(given, np.int64))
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
        squeeze: bool = False,
    ) -> None:
        """Anneal between two temperatures, for `share` of the run's iterations or what is left.

        A `squeeze` aims at one route fewer than the best solution has. The others must then be so
        full that annealing alone seldom gets there.
        """
        state, done, pace = routing.state, 0, self._pace
        parts = Parts.like(state)
        region = np.arange(self._data.customers) if region is None else region
        most_routes = len(state.routes)
        if squeeze and routing.best_routes > self._fewest_routes:
            most_routes = routing.best_routes - 1
        while done < (length := max(2, int(min(share * pace.total, done + pace.left)))):
            count = min(_CHUNK, length - done)
            heat = self._heat(routing, temperatures, done, length, region, most_routes)
            started = self._budget.elapsed
            anneal(self._net, state, self._journal, parts, heat, count)
            pace.seconds += self._budget.elapsed - started
            done, pace.done = done + count, pace.done + count
            self._reporter.note(routing, pace.done)
            self._budget.check()
        state.totals["toll"] = 0.0
        # The next layout starts from the penalty that this one needed, unless that was extreme.
        learnt = min(float(state.totals[0]["penalty"]), 10 * self._usual_penalty)
        self._usual_penalty = max(self._penalty, math.sqrt(learnt * self._usual_penalty))

    def region_around(self, customer: int, size: int) -> Ints:
        order, arcs = self._geography.order, self._data.arcs
        centre = order[[customer]]
        apart = np.minimum(arcs.costs(centre, order), arcs.costs(order, centre))
        apart[customer] = -np.inf
        return np.sort(np.argsort(apart, kind="stable")[:size])

    def _heat(
        self,
        routing: Routing,
        temperatures: tuple[float, float],
        done: int,
        length: int,
        region: Ints,
        most_routes: int,
    ) -> Heat:
        hot, cold = temperatures
        cooling = (cold / hot) ** (1 / length)
        return Heat(
            hot * cooling**done * self._geography.unit,
            cooling,
            self._penalty,
            vehicle_odds=min(
                1.0, _OVERLOADED * self._data.customers / len(region) / routing.routes
            ),
            depot_odds=1 / len(routing.state.opened),
            haste=min(0.05, 15 / length),
            most_routes=most_routes,
            between_patches=min(_CHUNK, max(100, self._data.customers // 2)),
            region=region,
        )
