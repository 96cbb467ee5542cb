"""The entry to the rich search. It is a `Router`, so the race among layouts can use either."""

import copy
import math
from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from numpy.random import Generator

from lrpbench.algorithms.engines.rich_routing.itineraries import RICH_NODE, Itineraries
from lrpbench.algorithms.engines.rich_routing.rich_annealing import anneal_rich, construct_rich
from lrpbench.algorithms.engines.rich_routing.rich_segments import anneal_rich_segments
from lrpbench.algorithms.engines.routing_search.annealing import Schedule
from lrpbench.algorithms.engines.routing_search.cross_exchange import Tariff
from lrpbench.algorithms.engines.routing_search.decomposition import shared_out
from lrpbench.algorithms.engines.routing_search.penalties import PenaltyTargets
from lrpbench.algorithms.engines.routing_search.penalty_scale import PenaltyScale
from lrpbench.algorithms.engines.routing_search.routed_layout import OpenDepots, Routing
from lrpbench.algorithms.engines.routing_search.router import ITERATIONS_PER_CALL, Router, Search
from lrpbench.algorithms.engines.routing_search.segment_search import SegmentSchedule
from lrpbench.algorithms.engines.routing_search.state import State
from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.routing.location_routing import Tour
from lrpbench.algorithms.routing.route_limits import RouteLimits

_LEAST_CALLS = 10
"""A shorter search is too short to gain from a limit on its penalties."""
_NO_LIMIT = 1e300
"""The capacity that the linked lists see. With infinity, their differences would be no numbers."""


class RichRouting(Routing):
    def __init__(
        self, state: State, opening_cost: float, order: Ints, penalties: Floats, limits: RouteLimits
    ) -> None:
        super().__init__(state, opening_cost, order)
        self.penalties = penalties
        """By resource."""
        self.limits = limits

    @property
    def route_count(self) -> int:
        return max(1, super().route_count)

    def best_tours(self) -> list[Tour]:
        types = self.state.best["vehicle"][len(self._order) + self._best_slots()].tolist()
        return [t._replace(vehicle=k) for t, k in zip(super().best_tours(), types, strict=True)]

    def share_fleets(self, parts: Sequence[Self], random: Generator) -> None:
        first, limits = len(self._order), self.limits
        by_depot, by_type = [], []
        for part in parts:
            slots = np.flatnonzero(part.state.routes["stops"] > 0)
            depots, types = (
                part.state.routes["depot"][slots],
                part.state.nodes["vehicle"][first + slots],
            )
            by_depot.append(np.bincount(depots, minlength=len(limits.sites)))
            by_type.append(np.bincount(types, minlength=len(limits.vehicles)))
        routes = _fleets(by_depot, limits.sites["max_routes"], first, random)
        counts = _fleets(by_type, limits.vehicles["count"], first, random)
        for part, most, count in zip(parts, routes, counts, strict=True):
            part.penalties = self.penalties.copy()
            part.limits = limits._replace(
                sites=limits.sites.copy(), vehicles=limits.vehicles.copy()
            )
            part.limits.sites["max_routes"], part.limits.vehicles["count"] = most, count

    def adopt_penalties(self, parts: Sequence[Self]) -> None:
        super().adopt_penalties(parts)
        self.penalties = np.exp(np.log([part.penalties for part in parts]).mean(axis=0))

    def return_to_best(self, penalty_factor: float = 1.0) -> None:
        super().return_to_best(penalty_factor)
        if self.cost < math.inf:
            self.penalties *= penalty_factor


def _fleets(used: Sequence[Ints], limits: Ints, customers: int, random: Generator) -> Floats:
    """Each part's numbers of vehicles. A limit that no plan can reach holds for every part."""
    shares = shared_out(np.array(used, float), limits.astype(float), random)
    return np.where(limits >= customers, limits, shares)


class RichRouter(Router):
    node_type = RICH_NODE

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        data, typical_arc = self._data, self._geography.typical_arc
        assert data.limits is not None
        self._limits = limits = self._renumbered(data.limits)
        dearest = self.net._replace(vehicle_cost=float(limits.vehicles["fixed_cost"].max()))
        self._penalties = PenaltyScale(dearest, typical_arc)
        self.net = self.net._replace(vehicle_capacity=_NO_LIMIT, vehicle_cost=0.0)
        # A typical arc's distance, and a typical stop's time, weigh as much as a mean demand.
        stop = self._typical_travel_time() + float(limits.visits["service"].mean())
        demand = float(data.demand.mean()) or 1.0
        self._units = np.array([1.0, demand / typical_arc, demand / (stop or 1.0)])
        self._scales = [copy.copy(self._penalties) for _ in self._units]

    def _allocate(self) -> None:
        super()._allocate()
        self._scratch = np.zeros(
            len(self._data.limits.vehicles) if self._data.limits else 0, np.int64
        )
        self._itineraries: Itineraries | None = None
        """All layouts share these, since each search starts by computing them."""

    def _renumbered(self, limits: RouteLimits) -> RouteLimits:
        """Number the places as the network does. No vehicle may go as far as a missing road."""
        data, vehicles = self._data, limits.vehicles.copy()
        places = np.append(self._geography.order, data.customers + np.arange(data.depots))
        times = limits.times[np.ix_(places, places)] if len(limits.times) else limits.times
        vehicles["max_distance"] = np.minimum(vehicles["max_distance"], data.ceiling)
        return limits._replace(vehicles=vehicles, visits=limits.visits[places], times=times)

    def _typical_travel_time(self) -> float:
        if not len(times := self._limits.times):
            return self._geography.typical_arc * self._limits.time_per_cost
        near = self._geography.neighbours[:, :5]
        return float(np.median(times[np.arange(len(near))[:, None], near]))

    def _with_penalties(self, state: State, penalties: Floats) -> Itineraries:
        self._itineraries = self._itineraries or Itineraries.empty(self._limits, state)
        return self._itineraries._replace(penalties=penalties)

    def _has_vehicles(self, state: State) -> bool:
        return bool(self._limits.allowed()[state.opened].any())

    def _completed(
        self, state: State, depots: OpenDepots, tours: Sequence[Tour], order: Ints
    ) -> Routing:
        first = self._data.customers  # Given routes fill the slots in their order.
        state.nodes["vehicle"][first : first + len(tours)] = [tour.vehicle for tour in tours]
        if not tours and self._has_vehicles(state):
            its = self._with_penalties(state, self._penalties.prohibitive * self._units)
            construct_rich(self.net, state, self._log, its, self._settings, order)
        penalties = self._units * [scale.starting for scale in self._scales]
        return RichRouting(
            state, depots.opening_cost, self._geography.order, penalties, self._limits
        )

    def _anneal(self, routing: Routing, schedule: Schedule, exchanges: SegmentSchedule) -> None:
        assert isinstance(routing, RichRouting)
        if not self._has_vehicles(state := routing.state):
            return
        its = self._with_penalties(state, routing.penalties)._replace(limits=routing.limits)
        vehicles = self._limits.vehicles
        route = vehicles["fixed_cost"].min() + state.totals[0]["route_penalty"]
        tariff = Tariff(*map(float, (vehicles["capacity"].max(), its.penalties[0], route)))
        anneal_rich_segments(self.net, state, self._log, its, self._segments, exchanges, tariff)
        further = self._settings, schedule, self._units, self._scratch
        anneal_rich(self.net, state, self._log, its, self._components, *further)

    def _penalty_targets(self, search: Search, iterations: int) -> PenaltyTargets:
        targets = super()._penalty_targets(search, iterations)
        if search.routing.cost < math.inf or iterations < _LEAST_CALLS * ITERATIONS_PER_CALL:
            return targets
        return targets._replace(max_penalty=self._penalties.ceiling(search.done / iterations))

    def _learn_penalties(self, routing: Routing) -> None:
        assert isinstance(routing, RichRouting)
        for scale, needed in zip(self._scales, routing.penalties / self._units, strict=True):
            scale.learn(float(needed))
