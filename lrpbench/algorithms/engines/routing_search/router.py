"""The entry to the routing search: `Router.start` builds routes, and `improve` anneals them."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from lrpbench.algorithms.engines.routing_search.annealing import Schedule, anneal
from lrpbench.algorithms.engines.routing_search.geography import Geography
from lrpbench.algorithms.engines.routing_search.network import Network
from lrpbench.algorithms.engines.routing_search.penalties import PenaltyTargets
from lrpbench.algorithms.engines.routing_search.penalty_scale import PenaltyScale
from lrpbench.algorithms.engines.routing_search.recombination import Components
from lrpbench.algorithms.engines.routing_search.recreate import construct
from lrpbench.algorithms.engines.routing_search.routed_layout import OpenDepots, Routing
from lrpbench.algorithms.engines.routing_search.routing_settings import RoutingSettings
from lrpbench.algorithms.engines.routing_search.segment_search import (
    Segments,
    SegmentSchedule,
    anneal_segments,
)
from lrpbench.algorithms.engines.routing_search.state import NODE, State, add_routes
from lrpbench.algorithms.engines.routing_search.undo_log import UndoLog
from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.interface.pace import Pace
from lrpbench.algorithms.kernels.arrays import Ints
from lrpbench.algorithms.kernels.random_numbers import new_stream
from lrpbench.algorithms.routing.location_routing import LocationRouting, Tour

_ITERATIONS_PER_CALL = 4000
"""A kernel cannot read the clock, so it returns after this many iterations."""
_MIN_RECOMBINATION_INTERVAL = 100
"""Recombination reads every customer, so it waits half as many iterations, and at least these."""
_TIE_BREAK = 1e-7
"""The share of a typical arc by which a plan with one route fewer is preferred."""


class Router:
    """One router serves all layouts of a run. It calls `on_progress` between kernel calls."""

    node_type = NODE

    def __init__(
        self,
        data: LocationRouting,
        geography: Geography,
        settings: RoutingSettings,
        budget: Budget,
        pace: Pace,
        on_progress: Callable[[Routing], None],
    ) -> None:
        self._data = data
        self._geography = geography
        self._settings = settings
        self._budget = budget
        self._pace = pace
        self._on_progress = on_progress
        self._net = Network.of(data, geography)
        self._log = UndoLog.empty(data.customers, settings.distant_routes)
        self._segments = Segments.empty(data.customers)
        self._stream = new_stream(budget.seed)
        self._fewest_routes = math.ceil(data.demand.sum() / (data.vehicle_capacity or 1.0))
        self._penalties = PenaltyScale(self._net, geography.typical_arc)

    def start(self, depots: OpenDepots, tours: Sequence[Tour] = ()) -> Routing:
        """Make a first solution: the given tours, or else one by greedy insertion."""
        cluster, order = self._geography.cluster, self._geography.order
        ranks = np.argsort(depots.allocation_cost + depots.price, axis=1, kind="stable")
        nearest = depots.numbers[ranks[:, : self._settings.nearest_depots]]
        state = State.empty(
            nearest[cluster], depots.numbers, self._data.depots, self._stream, self.node_type
        )
        for field in ("capacity", "use_cost", "price"):
            state.depots[field][depots.numbers] = getattr(depots, field)
        state.totals["load_penalty"] = state.depots["load_penalty"] = self._penalties.prohibitive
        n, position = self._data.customers, np.argsort(order)
        given = [place for j, stops, _ in tours for place in (n + j, *position[list(stops)])]
        # This is called even with no tours, so that the warm-up compiles it.
        add_routes(self._net, state, np.array(given, np.int64))
        farthest_first = np.argsort(-depots.allocation_cost.min(axis=1)[cluster], kind="stable")
        routing = self._completed(state, depots, tours, farthest_first)
        state.totals["load_penalty"] = self._penalties.starting
        state.depots["load_penalty"] = self._penalties.starting + state.depots["price"]
        state.depots["price"] = 0.0
        return routing

    def _completed(
        self, state: State, depots: OpenDepots, tours: Sequence[Tour], order: Ints
    ) -> Routing:
        """Insert the customers in this order, unless the state has the `tours` already."""
        if not tours:
            construct(self._net, state, self._log, self._settings, order)
        return Routing(state, depots.opening_cost, self._geography.order)

    def _anneal(self, routing: Routing, components: Components, schedule: Schedule) -> None:
        anneal(self._net, routing.state, self._log, components, self._settings, schedule)

    def _exchange_segments(self, routing: Routing, schedule: Schedule) -> None:
        s, n, typical = self._settings, self._data.customers, self._geography.typical_arc
        tries = s.cross_exchanges * min(1.0, n / routing.route_count / s.long_route) ** 2
        heat = s.cross_exchange_heat * schedule.temperature / typical * (len(schedule.region) == n)
        plan = SegmentSchedule(
            int(tries * schedule.iterations), heat, 2.5 * typical, schedule.region
        )
        self._anneal_segments(routing, plan)

    def _anneal_segments(self, routing: Routing, plan: SegmentSchedule) -> None:
        anneal_segments(self._net, routing.state, self._log, self._segments, plan)

    def _learn_penalties(self, routing: Routing) -> None:
        self._penalties.learn(float(routing.state.totals[0]["load_penalty"]))

    def improve(
        self,
        routing: Routing,
        share: float,
        temperatures: tuple[float, float],
        region: Ints | None = None,
        minimise_fleet: bool = False,
    ) -> None:
        """Anneal for `share` of the run's iterations, or for as many as are left.

        The temperature falls from the first of `temperatures` to the second, in typical arcs.
        With `minimise_fleet`, a penalty on routes aims at one fewer than the best solution has.
        The others must then be so full that annealing alone seldom gets there.
        """
        state, pace, n = routing.state, self._pace, self._data.customers
        components = Components.like(state)
        region = np.arange(n) if region is None else region
        max_routes = len(state.routes)
        if minimise_fleet and routing.best_route_count > self._fewest_routes:
            max_routes = routing.best_route_count - 1
        interval = min(_ITERATIONS_PER_CALL, max(_MIN_RECOMBINATION_INTERVAL, n // 2))
        (hot, cold), done = temperatures, 0
        # The length is worked out each time, since `pace` shortens the run if time is short.
        while done < (length := max(2, int(min(share * pace.total, done + pace.left)))):
            cooling = (cold / hot) ** (1 / length)
            schedule = Schedule(
                iterations=min(_ITERATIONS_PER_CALL, length - done),
                temperature=hot * cooling**done * self._geography.typical_arc,
                cooling=cooling,
                recombination_interval=interval,
                region=region,
                targets=self._penalty_targets(routing, len(region), length, max_routes),
            )
            started = self._budget.elapsed
            self._exchange_segments(routing, schedule)
            self._anneal(routing, components, schedule)
            pace.seconds += self._budget.elapsed - started
            pace.done += schedule.iterations
            done += schedule.iterations
            self._on_progress(routing)
            self._budget.check()
        state.totals["route_penalty"] = 0.0
        self._learn_penalties(routing)

    def prefer_fewer_routes(self, routing: Routing) -> None:
        """Charge each route a trifle from now on, so that of two equal plans the smaller wins.

        This is for the last search only. Before that, needless routes lead to other solutions.
        """
        trifle = _TIE_BREAK * self._geography.typical_arc
        self._net = self._net._replace(vehicle_cost=self._net.vehicle_cost + trifle)
        routing.charge_each_route(trifle)

    def region_around(self, customer: int, size: int) -> Ints:
        """The customer and its nearest others, numbered as `improve` wants them."""
        order, arcs = self._geography.order, self._data.arcs
        centre = order[[customer]]
        apart = np.minimum(arcs.costs(centre, order), arcs.costs(order, centre))
        apart[customer] = -np.inf
        return np.sort(np.argsort(apart, kind="stable")[:size])

    def _penalty_targets(
        self, routing: Routing, region_size: int, iterations: int, max_routes: int
    ) -> PenaltyTargets:
        """Only the region's vehicles can become overloaded, so their odds are scaled up."""
        overloaded = self._settings.overloaded_vehicles * self._data.customers / region_size
        vehicle_odds, depot_odds = overloaded / routing.route_count, 1 / len(routing.state.opened)
        return self._penalties.targets(min(1.0, vehicle_odds), depot_odds, iterations, max_routes)
