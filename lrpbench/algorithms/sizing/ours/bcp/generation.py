"""Column generation for one node, and what its reduced costs rule out."""

import math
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
_SMOOTHING = 0.7


class Solved(NamedTuple):
    relaxation: Relaxation
    prices: Prices
    bound: float
    """From those prices. Minus infinity unless every route was priced."""


class Generation:
    def __init__(self, master: Master, node: Node, pricer: Pricer) -> None:
        self._master = master
        self._node = node
        self._pricer = pricer
        self._customers = node.arcs.shape[1] - 1
        self._limit = -_TOLERANCE * master.unit

    def converge(self, cutoff: float, exact: bool) -> Solved:
        """Until no route improves the master, or its bound reaches `cutoff`."""
        master, listed = self._master, self._node.listed is not None
        efforts = [EXACT] if listed else [QUICK, CAREFUL, EXACT] if exact else [QUICK]
        centre: Floats | None = None
        while True:
            relaxation = master.solve()
            prices = master.prices(relaxation.duals)
            if self._node.columns.size > 1500 + 10 * self._customers:
                self.trim(prices, 500 + 5 * self._customers)
            # Duals that move slowly give better columns (Neame, 2000).
            if centre is not None and not listed:
                centre = _SMOOTHING * centre + (1 - _SMOOTHING) * relaxation.duals
                routes, _ = self._price(master.prices(centre), efforts[0])
                if master.add_routes(routes.chosen(_costs(prices, routes) < self._limit)):
                    continue
            centre = relaxation.duals if centre is None else centre
            for effort in efforts:
                routes, least = self._price(prices, effort)
                bound = prices.base + self._customers * least
                self._node.bound = max(self._node.bound, bound)
                if bound < cutoff and master.add_routes(routes):
                    break
            else:
                if bound >= cutoff or relaxation.shortfall < 1e-7 or not master.raise_penalty():
                    return Solved(relaxation, prices, bound)
            efforts = efforts[min(efforts.index(effort), 1) :]

    def trim(self, prices: Prices, most: int) -> None:
        costs = _costs(prices, self._node.columns)
        if len(costs) > most:
            self._master.keep_routes(costs <= max(np.partition(costs, most)[most], -self._limit))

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

    def _price(self, prices: Prices, effort: int) -> tuple[Routes, float]:
        if (listed := self._node.listed) is not None:
            costs = _costs(prices, listed)
            better = np.flatnonzero(costs < self._limit)
            best = better[np.argsort(costs[better], kind="stable")[:_NEW_COLUMNS]]
            return listed.chosen(best), float(costs.min(initial=0.0))
        depots = self._depots()
        most = max(15, _NEW_COLUMNS // max(1, len(depots)))
        priced = [self._pricer.price(prices, j, effort, most, self._limit) for j in depots]
        least = min((each.least for each in priced), default=0.0 if effort == EXACT else -math.inf)
        return Routes.joined([each.routes for each in priced]), least


def _costs(prices: Prices, routes: Routes) -> Floats:
    return prices.subsets.reduced_costs(routes, prices.arcs)
