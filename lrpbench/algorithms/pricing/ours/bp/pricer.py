"""Pricing one depot: which offers matter, their completion bounds, and a beam of some width."""

from functools import cache, partial
from typing import NamedTuple

import numpy as np
from msgspec import UNSET

from lrpbench.algorithms.interface.budget import TooLargeError
from lrpbench.algorithms.kernels.arrays import Flags, Floats
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.ours.bp.beam import search, write_routes
from lrpbench.algorithms.pricing.ours.bp.beam_graph import Graph, Market, fill_graph
from lrpbench.algorithms.pricing.ours.bp.beam_state import BEST, LOADS, SETS, Beam
from lrpbench.algorithms.pricing.ours.bp.completion import Completions, best_through, complete
from lrpbench.algorithms.pricing.ours.bp.tracing import trace
from lrpbench.algorithms.pricing.paper.branch_and_price.master import Duals
from lrpbench.algorithms.pricing.paper.branch_and_price.restrictions import Restrictions


class Effort(NamedTuple):
    steps: int
    """Into which the completion bounds divide a vehicle's capacity."""
    width: int
    """Of the beam. With none, the routes are those of the completion bounds."""
    labels: int
    """Of one path."""

    def affordable(self, customers: int) -> bool:
        """A kernel cannot look at the clock, so none should take much above half a second."""
        return customers * (customers * self.steps + 200 * self.width) < 10**9


EFFORTS = [
    Effort(200, 24, 6),
    Effort(200, 200, 32),
    Effort(1500, 1000, 128),
    Effort(6000, 20_000, 256),
]
RELAXED = Effort(1500, 0, 0)

_COLUMNS, _RELAXED_COLUMNS = 20, 16
_WORK_OF_A_LABEL = 10
_MOST_CEILINGS = 40_000_000
_NOTHING = -1e300
_LISTING = Effort(1500, 5000, 256)
MOST_LISTED = 3000


class Priced(NamedTuple):
    columns: list[Column]
    ceiling: float
    """No route has a higher reduced profit."""


class Pricer:
    def __init__(self, data: PricingData, tolerance: float) -> None:
        if (offers := data.depots * data.demand.size) > _MOST_CEILINGS:
            raise TooLargeError(f"{offers:,} offers at all depots; the limit is {_MOST_CEILINGS:,}")
        self._data = data
        self.tolerance = tolerance
        self.work = 0
        """About the arcs that pricing has looked at: a clock that can be repeated."""
        self._graph = Graph.empty(data.customers, data.demand.size)
        self._tables = cache(self._new_tables)
        self._beam = cache(partial(Beam.empty, data.customers + 1))
        self._all_arcs = Restrictions.at_root(data).arcs
        distance = data.instance.distance
        self._symmetric = distance.matrix is UNSET
        self._metric = self._symmetric and distance.rounding in ("none", "ceil")
        margins = data.prize / np.where(data.demand > 0, data.demand, 1.0)
        self._best_margin = margins.max(where=data.fits, initial=1e-300)
        self._round_trips = 2 * self._metric * data.travel[data.customers :, : data.customers]
        self._ceilings = np.zeros((data.depots, *data.demand.shape))
        """The most that a route with this offer earns from this depot, before any duals."""

    def screen(self, depot: int) -> None:
        """Set the depot's ceilings. They rule out most offers in every later round."""
        (market, bounds), graph, data = self._tables(EFFORTS[0].steps), self._graph, self._data
        no_duals = np.zeros(data.customers)
        fill_graph(market, graph, depot, data.fits, no_duals, 0.0, -np.inf, False, self._all_arcs)
        before = bounds.leaving.value
        if not self._symmetric:
            complete(market, graph._replace(arc=np.ascontiguousarray(graph.arc.T)), bounds)
            before = before.copy()
        complete(market, graph, bounds)
        ceilings = np.full(data.demand.shape, _NOTHING)
        best_through(market, graph, before, bounds, ceilings)
        # An offer that is not in the graph earns no more than a lighter one that is.
        best = ceilings.max(axis=1, keepdims=True)
        self._ceilings[depot] = np.where(ceilings == _NOTHING, best, ceilings)

    def promise(self, duals: Duals, allowed: Flags) -> Floats:
        """By depot, customer and offer: a bound on the reduced profit of a route with it."""
        # Of the other customers' duals, only those below zero can raise a route's profit.
        rebates = np.minimum(duals.visit, 0.0).sum(axis=1)
        rebates += np.minimum(duals.load, 0.0) * self._data.vehicle_capacity
        charged = np.maximum(duals.visit, 0.0) + (duals.route + rebates)[:, None]
        # To earn what it does, a route must carry a load, of which the load's dual takes a share.
        kept = 1 - np.clip(duals.load / self._best_margin, 0.0, 1.0)[:, None]
        charged += (1 - kept) * self._round_trips
        return np.where(allowed, kept[:, :, None] * self._ceilings - charged[:, :, None], -np.inf)

    def shortcuts_pay(self, node: Restrictions) -> bool:
        """Whether leaving a customer out of a route never lengthens it."""
        return self._metric and node.arcs.sum() == self._all_arcs.sum()

    def price(
        self, depot: int, duals: Duals, wanted: Flags, arcs: Flags, shortcuts: bool, effort: Effort
    ) -> Priced:
        (market, bounds), graph = self._tables(effort.steps), self._graph
        route_cost = float(duals.route[depot])
        least_worth = 0.0 if shortcuts and route_cost >= 0 else -np.inf
        visit, load = duals.visit[depot], float(duals.load[depot])
        fill_graph(market, graph, depot, wanted, visit, load, least_worth, False, arcs)
        self.work += int(graph.size[0]) ** 2 * len(bounds.leaving.value)
        ceiling = complete(market, graph, bounds) - route_cost
        if ceiling <= self.tolerance:
            return Priced([], self.tolerance)
        if not effort.width:
            return Priced(self._relaxed_routes(depot, market, bounds), ceiling)
        beam = self._beam(effort.width, effort.labels, _COLUMNS, BEST)
        ceiling = min(ceiling, search(market, graph, bounds, beam, route_cost, self.tolerance))
        self.work += _WORK_OF_A_LABEL * int(graph.size[0] * beam.tally[0]["labels"])
        return Priced(self._columns(depot, beam), ceiling)

    def list_routes(
        self, depot: int, duals: Duals, wanted: Flags, arcs: Flags, gap: float
    ) -> list[Column] | None:
        """Routes that match or beat any whose reduced profit is above `-gap`. None if too many."""
        (market, bounds), graph, data = self._tables(_LISTING.steps), self._graph, self._data
        visit, load = duals.visit[depot], float(duals.load[depot])
        fill_graph(market, graph, depot, wanted, visit, load, -np.inf, True, arcs)
        if not _LISTING.affordable(graph.size[0]):
            return None
        complete(market, graph, bounds)
        roomy = data.depot_capacity[depot] >= data.vehicles * data.instance.vehicles.capacity
        beam = self._beam(_LISTING.width, _LISTING.labels, MOST_LISTED, SETS if roomy else LOADS)
        search(market, graph, bounds, beam, float(duals.route[depot]), -gap)
        return None if beam.tally[0]["lost"] > -gap else self._columns(depot, beam)

    def _relaxed_routes(self, depot: int, market: Market, bounds: Completions) -> list[Column]:
        graph, top = self._graph, len(bounds.leaving.value) - 2
        size, vertices, columns = graph.size[0], np.empty(top + 2, np.int64), []
        profits = bounds.arriving.value[top, :size] - graph.arc[size, :size]
        for first in np.argsort(-profits, kind="stable")[:_RELAXED_COLUMNS].tolist():
            if profits[first] > -np.inf and (
                length := trace(market, graph, bounds, first, vertices)
            ):
                customers = graph.customer[graph.place[vertices[:length]]].tolist()
                offers = graph.offer[vertices[:length]].tolist()
                columns.append(Column(depot, tuple(customers), tuple(offers)))
        return columns

    def _new_tables(self, steps: int) -> tuple[Market, Completions]:
        market = Market.of(self._data, steps)
        return market, Completions.empty(market)

    def _columns(self, depot: int, beam: Beam) -> list[Column]:
        out = np.empty(len(beam.found) * (2 * self._graph.size[0] + 1), np.int64)
        numbers = tuple(out[: write_routes(self._graph, beam, out)].tolist())
        columns, at = [], 0
        while at < len(numbers):
            middle = at + 1 + numbers[at]
            end = middle + numbers[at]
            columns.append(Column(depot, numbers[at + 1 : middle], numbers[middle:end]))
            at = end
        return columns
