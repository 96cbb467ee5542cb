"""Running the labelling for one depot: to price routes, to fix arcs, or to enumerate routes."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.engines.branch_cut_and_price.aggregates import Aggregates
from lrpbench.algorithms.engines.branch_cut_and_price.bcp_settings import BcpSettings
from lrpbench.algorithms.engines.branch_cut_and_price.labelling.enumeration import (
    Paths,
    enumerate_paths,
)
from lrpbench.algorithms.engines.branch_cut_and_price.labelling.extension import (
    OUT_OF_ROOM,
    Limits,
    extend,
)
from lrpbench.algorithms.engines.branch_cut_and_price.labelling.joining import (
    JOINED,
    join,
    mark_arcs,
    write_routes,
)
from lrpbench.algorithms.engines.branch_cut_and_price.labelling.labels import Graph, Labels
from lrpbench.algorithms.engines.branch_cut_and_price.labelling.ng_sets import NgSets
from lrpbench.algorithms.engines.branch_cut_and_price.master import Prices
from lrpbench.algorithms.engines.branch_cut_and_price.routes import DEPOT, Routes
from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Flags, Records

QUICK, CAREFUL, EXACT = 1, 6, 10**9
"""The three efforts of pricing, each as the most labels that a bucket keeps."""
_QUICK_ARCS = 12
"""Quick pricing uses only about this many of the cheapest arcs from each place."""
_MAX_LABELS = 600_000
"""A labelling that needs more is given up, and gives no bound."""
_PATHS_PER_ROUTE = 4
"""Enumeration is given up once it has this many paths for each route that it may keep."""
_MIN_LEVELS = 48
"""The capacity is divided into at least this many levels. Fewer make the buckets too large."""
_LOAD_BITS = 29
"""Loads are scaled to whole numbers of this many bits, so that their sums fit into 32."""
_MIN_STOPS, _STOPS_PER_CUSTOMER = 256, 8
"""Light customers are made so heavy that the larger of these numbers of stops fills a vehicle."""

_Pair = tuple[Labels, Labels]
"""The forward and the backward labels. With symmetric costs they are the same."""


class Priced(NamedTuple):
    routes: Routes
    least: float
    """No route has a lower reduced cost. This is minus infinity unless the pricing was exact."""


class Pricer:
    def __init__(self, aggregates: Aggregates, settings: BcpSettings, budget: Budget) -> None:
        n, capacity = aggregates.data.customers, aggregates.vehicle_capacity or 1.0
        self._aggregates = aggregates
        self._budget = budget
        among_customers = aggregates.travel[0, :DEPOT, :DEPOT]
        self.ng_sets = NgSets(among_customers, settings.ng_size, settings.max_ng_size)
        self.most_labels = 0
        """The most labels that one pricing has made, since the caller last set this to 0."""

        # Loads are whole numbers, rounded down. Very light customers are made heavier, so that
        # cycles end, and the vehicle grows by as much. The tree cuts off what that lets through.
        scale = 2.0 ** (_LOAD_BITS - math.ceil(math.log2(capacity)))
        demand = np.floor(aggregates.data.demand * scale).astype(np.int64)
        lightest = int(capacity * scale) // max(_MIN_STOPS, _STOPS_PER_CUSTOMER * n)
        self._demand = np.maximum(demand, lightest)
        self._capacity = int(capacity * scale) + int((self._demand - demand).sum())
        self._bucket_width = min(int(self._demand.min()), self._capacity // _MIN_LEVELS)
        shape = n + 1, self._capacity // self._bucket_width + 1, _MAX_LABELS
        self._arrays: dict[str, Labels] = defaultdict(lambda: Labels.empty(*shape))

    def price(self, prices: Prices, depot: int, effort: int, most: int, limit: float) -> Priced:
        """Find the best routes whose reduced cost is below `limit`, and no more than `most`."""
        graph = self._graph(prices, depot, effort)
        found = np.zeros(most, JOINED)
        found["cost"] = limit
        if (halves := self._label_to_half(graph, effort)) is None:
            return Priced(Routes.of([]), -math.inf)
        join(graph, *halves, found)
        routes = _routes(depot, halves[0].all, halves[1].all, found[found["forward"] > 0])
        return Priced(routes, float(found[0]["cost"]) if effort == EXACT else -math.inf)

    def fix_and_enumerate(
        self, prices: Prices, depot: int, gap: float, most: int
    ) -> tuple[Flags, Routes | None]:
        """Find the arcs of all routes within `gap`, and the routes if they are at most `most`."""
        graph = self._graph(prices, depot, EXACT)
        if (labels := self._label_to_capacity(graph, gap)) is None:
            return graph.arc < np.inf, None
        useful = np.zeros(graph.arc.shape, bool)
        mark_arcs(graph, *labels, gap, useful)
        if self._aggregates.symmetric:
            useful = useful | useful.T
        if most <= 0:
            return useful, None
        graph = graph._replace(arc=np.where(useful, graph.arc, np.inf))
        return useful, self._enumerate(graph, depot, labels[1], gap, most)

    def _graph(self, prices: Prices, depot: int, effort: int) -> Graph:
        arc, cuts = prices.arcs[depot], prices.subset_rows
        if effort == QUICK and len(arc) > 2 * _QUICK_ARCS:
            cheap = arc <= np.partition(arc, _QUICK_ARCS, axis=1)[:, _QUICK_ARCS, None]
            cheap[DEPOT] = True
            arc = np.where(cheap | cheap.T, arc, np.inf)
        return Graph(
            arc=arc,
            demand=self._demand,
            capacity=self._capacity,
            bucket_width=self._bucket_width,
            ng_sets=self.ng_sets.members,
            ng_bit=self.ng_sets.bit,
            subset_members=cuts.members,
            subset_memory=cuts.memory,
            subset_penalty=cuts.penalty,
        )

    def _label_to_half(self, graph: Graph, effort: int) -> _Pair | None:
        unread = self._arrays["half"]  # No label goes past half, so none needs a completion.
        return self._label_both_ways(graph, Limits(effort, -math.inf), "half", (unread, unread))

    def _label_to_capacity(self, graph: Graph, gap: float) -> _Pair | None:
        """Label all paths within `gap`. The labels up to half serve as completion bounds."""
        if (halves := self._label_to_half(graph, EXACT)) is None:
            return None
        return self._label_both_ways(graph, Limits(EXACT, gap), "full", halves)

    def _label_both_ways(
        self, graph: Graph, limits: Limits, name: str, halves: _Pair
    ) -> _Pair | None:
        """Label into the arrays of that name. Return None if the labels are too many."""
        forward = backward = self._arrays[name]
        if not self._label(graph, forward, halves[1], limits):
            return None
        if not self._aggregates.symmetric:
            backward = self._arrays[f"{name}, backward"]
            reverse = graph._replace(arc=np.ascontiguousarray(graph.arc.T))
            if not self._label(reverse, backward, halves[0], limits):
                return None
        return forward, backward

    def _label(self, graph: Graph, labels: Labels, opposite: Labels, limits: Limits) -> bool:
        level = 0
        while level not in (OUT_OF_ROOM, labels.buckets.shape[1]):
            self._budget.check()
            level = extend(graph, labels, opposite, limits, level)
        if limits.gap == -math.inf:
            self.most_labels = max(self.most_labels, int(labels.size[0]))
        return level != OUT_OF_ROOM

    def _enumerate(
        self, graph: Graph, depot: int, backward: Labels, gap: float, most: int
    ) -> Routes | None:
        """Find the shortest route through each set of customers that has one within `gap`."""
        travel = self._aggregates.travel[depot]
        paths, done = Paths.starting(len(graph.demand), _PATHS_PER_ROUTE * most), 0
        while done < paths.size[0]:
            self._budget.check()
            if (done := enumerate_paths(graph, travel, backward, paths, gap, done)) == OUT_OF_ROOM:
                return None
        ends = paths.all["place"][:done]
        closing = np.flatnonzero(paths.all["cost"][:done] + graph.arc[ends, DEPOT] < gap)
        lengths = paths.travel[closing] + travel[ends[closing], DEPOT]
        closing = closing[np.lexsort((lengths, *paths.visited[closing].T))]
        sets = paths.visited[closing]
        shortest = np.append(True, (sets[1:] != sets[:-1]).any(axis=1))[: len(closing)]
        if shortest.sum() > most:
            return None
        found = np.zeros(shortest.sum(), JOINED)
        found["forward"] = closing[shortest]
        return _routes(depot, paths.all, paths.all, found)


def _routes(depot: int, forward: Records, backward: Records, found: Records) -> Routes:
    longest = write_routes(forward, backward, found, np.empty((0, 0), np.int16))
    stops = np.full((len(found), longest + 1), DEPOT, np.int16)
    write_routes(forward, backward, found, stops)
    return Routes(np.full(len(found), depot), stops)
