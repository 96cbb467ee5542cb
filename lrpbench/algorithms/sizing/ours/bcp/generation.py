"""Column generation for one node, and what its reduced costs rule out."""

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Floats
from lrpbench.algorithms.sizing.ours.bcp.labelling.pricer import CAREFUL, EXACT, QUICK, Pricer
from lrpbench.algorithms.sizing.ours.bcp.master import Master, Prices, Relaxation
from lrpbench.algorithms.sizing.ours.bcp.node import Node
from lrpbench.algorithms.sizing.ours.bcp.routes import HOME, Routes

_NEW_COLUMNS = 100
_TOLERANCE = 1e-6
"""Of a reduced cost, in the master's unit."""
_SMOOTHING = (0.9, 0.6)
"""The centre's weights, each tried if the last gave no column."""


class Solved(NamedTuple):
    relaxation: Relaxation
    prices: Prices
    bound: float
    """From those prices. Minus infinity unless every route was priced."""


class Generation:
    def __init__(self, master: Master, node: Node, pricer: Pricer, fleet: int) -> None:
        self._master = master
        self._node = node
        self._pricer = pricer
        self._fleet = fleet
        self._fruitful: set[int] = set()
        self._rounds = 0
        self._customers = node.arcs.shape[1] - 1
        self._limit = -_TOLERANCE * master.unit

    def converge(self, cutoff: float, exact: bool, rounds: float = math.inf) -> Solved:
        """Until no route improves the master, its bound reaches `cutoff`, or `rounds` are over."""
        master, node, listed = self._master, self._node, self._node.listed is not None
        efforts = [EXACT] if listed else [QUICK, CAREFUL, EXACT] if exact else [QUICK]
        node.centre, first = node.centre.among(node.rows), True
        while True:
            relaxation = master.solve()
            prices = master.prices(relaxation.duals)
            if (rounds := rounds - 1) < 0 and relaxation.shortfall < 1e-7:
                return Solved(relaxation, prices, -math.inf)
            if node.columns.size > 1000 + 5 * self._customers:
                self.trim(prices, 400 + 3 * self._customers)
            if not listed and self._add_smoothed(relaxation.duals, prices, efforts[0], first):
                first = False
                continue
            for effort in efforts:
                routes, least = self._price(prices, effort)
                bound = prices.base + self._customers * least
                self._node.bound = max(self._node.bound, bound)
                if bound < cutoff and master.add_routes(routes):
                    break
            else:
                short = -math.inf < bound < cutoff and relaxation.shortfall > 1e-7
                if not (short and master.raise_penalty()):
                    return Solved(relaxation, prices, bound)
            efforts = efforts[min(efforts.index(effort), 1) :]

    def _add_smoothed(self, duals: Floats, prices: Prices, effort: int, first: bool) -> bool:
        """Three rounds in four leave out the depots that last gave nothing."""
        added = 0
        for weight in (1.0,) * first + _SMOOTHING:
            between = self._node.centre.towards(duals, weight)
            smooth = self._master.prices(between)
            routes, _ = self._price(smooth, effort, self._fruitful)
            least = _costs(smooth, routes).min(initial=0.0)
            self._node.centre.consider(between, smooth.base + self._fleet * least)
            better = routes.chosen(_costs(prices, routes) < self._limit)
            self._rounds += 1
            self._fruitful = set(better.depot.tolist()) if self._rounds % 4 else set()
            added += self._master.add_routes(better)
            if added and weight < 1:
                break
        return added > 0

    def trim(self, prices: Prices, most: int) -> None:
        costs = _costs(prices, self._node.columns)
        if len(costs) > most:
            self._master.keep_routes(costs <= max(np.partition(costs, most)[most], -self._limit))
            if (node := self._node).listed is None:
                self._master.add_routes(node.anchors.chosen(node.anchors.total(~node.arcs) == 0))

    def narrow(self, prices: Prices, gap: float, most_listed: int) -> bool:
        """Drop what is on no route within `gap`. Returns whether that newly lists the routes."""
        node = self._node
        if node.listed is not None:
            node.listed = node.listed.chosen(_costs(prices, node.listed) < gap)
            self._master.keep_routes(_costs(prices, node.columns) < gap)
            return False
        arcs, parts = node.arcs.copy(), []
        for depot in self._depots():
            arcs[depot], routes = self._pricer.narrow(prices, depot, gap, most_listed)
            most_listed = 0 if routes is None else most_listed - routes.size
            parts.append(routes)
        if all(part is not None for part in parts):
            node.listed = listed = Routes.joined([part for part in parts if part is not None])
            node.columns = listed.chosen(np.argsort(_costs(prices, listed), kind="stable")[:500])
        else:
            self._master.keep_routes(node.columns.total(~arcs) == 0)
        node.arcs = arcs
        return node.listed is not None

    def _depots(self) -> list[int]:
        return np.flatnonzero(self._node.arcs[:, HOME].any(axis=1)).tolist()

    def _price(
        self, prices: Prices, effort: int, only: Collection[int] = ()
    ) -> tuple[Routes, float]:
        if (listed := self._node.listed) is not None:
            costs = _costs(prices, listed)
            better = np.flatnonzero(costs < self._limit)
            best = better[np.argsort(costs[better], kind="stable")[:_NEW_COLUMNS]]
            return listed.chosen(best), float(costs.min(initial=0.0))
        depots = [depot for depot in self._depots() if depot in only or not only]
        most = max(15, _NEW_COLUMNS // max(1, len(depots)))
        priced = [self._pricer.price(prices, j, effort, most, self._limit) for j in depots]
        least = min((each.least for each in priced), default=0.0 if effort == EXACT else -math.inf)
        return Routes.joined([each.routes for each in priced]), least


def _costs(prices: Prices, routes: Routes) -> Floats:
    return prices.subsets.reduced_costs(routes, prices.arcs)
