"""One depot's labelling: for new routes, for the arcs that matter, and for the list of routes."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Flags, Records
from lrpbench.algorithms.sizing.ours.bcp.labelling.extension import FULL, Reach, extend
from lrpbench.algorithms.sizing.ours.bcp.labelling.joining import (
    JOINED,
    join,
    mark_arcs,
    write_routes,
)
from lrpbench.algorithms.sizing.ours.bcp.labelling.labels import Graph, Labels
from lrpbench.algorithms.sizing.ours.bcp.labelling.listing import Paths, list_paths
from lrpbench.algorithms.sizing.ours.bcp.labelling.neighbourhoods import Neighbourhoods
from lrpbench.algorithms.sizing.ours.bcp.master import Prices
from lrpbench.algorithms.sizing.ours.bcp.quantities import Quantities
from lrpbench.algorithms.sizing.ours.bcp.routes import HOME, Routes

QUICK, CAREFUL, EXACT = 1, 6, 10**9
"""Efforts, as the most labels in a cell."""
_MOST_LABELS = 600_000
_QUICK_ARCS = 12
_BUCKETS = 48


class Priced(NamedTuple):
    routes: Routes
    least: float
    """No route has a lower reduced cost. Minus infinity unless the search was exact."""


class Pricer:
    def __init__(self, quantities: Quantities, budget: Budget) -> None:
        n, capacity = quantities.data.customers, quantities.vehicle_capacity or 1.0
        self._quantities = quantities
        self._budget = budget
        self.neighbourhoods = Neighbourhoods(quantities.travel[0, :HOME, :HOME])
        self.most_labels = 0
        """Of one labelling, since the caller last set it."""

        # Loads are whole numbers, rounded down. Very light customers are made heavier, and the
        # vehicle larger by as much, so that cycles end. The master cuts off what that lets through.
        scale = 2.0 ** (29 - math.ceil(math.log2(capacity)))
        weight = np.floor(quantities.data.demand * scale).astype(np.int64)
        self._weight = np.maximum(weight, int(capacity * scale) // max(256, 8 * n))
        self._capacity = int(capacity * scale) + int((self._weight - weight).sum())
        self._bucket = min(int(self._weight.min()), self._capacity // _BUCKETS)
        shape = n + 1, self._capacity // self._bucket + 1, _MOST_LABELS
        self._stores: dict[str, Labels] = defaultdict(lambda: Labels.empty(*shape))

    def price(self, prices: Prices, depot: int, effort: int, most: int, limit: float) -> Priced:
        """The `most` best routes whose reduced cost is below `limit`."""
        graph = self._graph(prices, depot, effort)
        found = np.zeros(most, JOINED)
        found["cost"] = limit
        if (halves := self._halves(graph, effort)) is None:
            return Priced(Routes.of([]), -math.inf)
        join(graph, *halves, found)
        routes = _routes(depot, halves[0].all, halves[1].all, found[found["forward"] > 0])
        return Priced(routes, float(found[0]["cost"]) if effort == EXACT else -math.inf)

    def narrow(
        self, prices: Prices, depot: int, gap: float, most: int
    ) -> tuple[Flags, Routes | None]:
        """The arcs of all routes within `gap`, and those routes unless there are over `most`."""
        graph = self._graph(prices, depot, EXACT)
        if (wholes := self._wholes(graph, gap)) is None:
            return graph.arc < np.inf, None
        useful = np.zeros(graph.arc.shape, bool)
        mark_arcs(graph, *wholes, gap, useful)
        useful |= useful.T & self._quantities.symmetric
        graph = graph._replace(arc=np.where(useful, graph.arc, np.inf))
        return useful, self._list(graph, depot, wholes[1], gap, most) if most > 0 else None

    def _graph(self, prices: Prices, depot: int, effort: int) -> Graph:
        arc, near, subsets = prices.arcs[depot], self.neighbourhoods, prices.subsets
        if effort == QUICK and len(arc) > 2 * _QUICK_ARCS:
            cheap = arc <= np.partition(arc, _QUICK_ARCS, axis=1)[:, _QUICK_ARCS, None]
            cheap[HOME] = True
            arc = np.where(cheap | cheap.T, arc, np.inf)
        return Graph(
            arc, self._weight, self._capacity, self._bucket, near.neighbours, near.bit,
            subsets.members, subsets.memory, subsets.penalty,
        )  # fmt: skip

    def _halves(self, graph: Graph, effort: int) -> tuple[Labels, Labels] | None:
        reach = Reach(effort, -math.inf)
        return self._both_ways(graph, reach, "half", (self._stores["half"],) * 2)

    def _wholes(self, graph: Graph, gap: float) -> tuple[Labels, Labels] | None:
        halves = self._halves(graph, EXACT)
        return halves and self._both_ways(graph, Reach(EXACT, gap), "whole", halves)

    def _both_ways(
        self, graph: Graph, reach: Reach, name: str, halves: tuple[Labels, Labels]
    ) -> tuple[Labels, Labels] | None:
        forward = backward = self._stores[name]
        if not self._label(graph, forward, halves[1], reach):
            return None
        if not self._quantities.symmetric:
            backward = self._stores[f"{name}, backward"]
            reverse = graph._replace(arc=np.ascontiguousarray(graph.arc.T))
            if not self._label(reverse, backward, halves[0], reach):
                return None
        return forward, backward

    def _label(self, graph: Graph, labels: Labels, back: Labels, reach: Reach) -> bool:
        bucket = 0
        while bucket not in (FULL, labels.cells.shape[1]):
            self._budget.check()
            bucket = extend(graph, labels, back, reach, bucket)
        if reach.gap == -math.inf:
            self.most_labels = max(self.most_labels, int(labels.size[0]))
        return bucket != FULL

    def _list(self, graph: Graph, depot: int, back: Labels, gap: float, most: int) -> Routes | None:
        travel, paths = self._quantities.travel[depot], Paths.starting(len(graph.weight), 4 * most)
        at = 0
        while at < paths.size[0]:
            self._budget.check()
            if (at := list_paths(graph, travel, back, paths, gap, at)) == FULL:
                return None
        ends = paths.all["place"][:at]
        closing = np.flatnonzero(paths.all["cost"][:at] + graph.arc[ends, HOME] < gap)
        lengths = paths.travel[closing] + travel[ends[closing], HOME]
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
    stops = np.full((len(found), longest + 1), HOME, np.int16)
    write_routes(forward, backward, found, stops)
    return Routes(np.full(len(found), depot), stops)
