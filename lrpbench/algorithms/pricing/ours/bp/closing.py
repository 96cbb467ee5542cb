"""Closing a node without branching, by an integer model of the routes within its gap."""

import math

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Flags
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent
from lrpbench.algorithms.pricing.ours.bp.long_routes import is_elementary
from lrpbench.algorithms.pricing.ours.bp.pricer import MOST_LISTED, Pricer
from lrpbench.algorithms.pricing.ours.lns.packing import pack
from lrpbench.algorithms.pricing.paper.branch_and_price.master import Duals, Master, Relaxation
from lrpbench.algorithms.pricing.paper.branch_and_price.restrictions import Restrictions

_PACKED_FROM_POOL = 300


class Closer:
    def __init__(
        self, data: PricingData, incumbent: Incumbent, budget: Budget, pricer: Pricer
    ) -> None:
        self._data = data
        self._incumbent = incumbent
        self._budget = budget
        self._pricer = pricer
        self._widest_gap = math.inf
        """Routes are listed only within a narrower gap than the last that had too many."""
        self._closed = 0

    def pack_the_pool(self, master: Master, relaxation: Relaxation) -> None:
        reduced = np.array(master.solver.getSolution().col_dual[master.first_column :])
        best = np.argsort(-reduced, kind="stable")[:_PACKED_FROM_POOL]
        useful = best[relaxation.value + reduced[best] * master.unit > self._incumbent.profit]
        routes = filter(is_elementary, (master.pool.columns[number] for number in useful))
        pack(self._data, list(routes), self._incumbent, self._budget)

    def close(self, node: Restrictions, relaxation: Relaxation) -> bool:
        """No route may improve the relaxation. Returns whether that settles the node."""
        if (gap := relaxation.value - self._incumbent.profit) >= self._widest_gap:
            return False
        routes = self._routes_within(node, relaxation.duals, gap)
        if routes is None or not pack(self._data, routes, self._incumbent, self._budget):
            self._widest_gap = 0.7 * gap
            return False
        self._closed += 1
        self._budget.record(closed_by_listing=self._closed)
        return True

    def _routes_within(self, node: Restrictions, duals: Duals, gap: float) -> list[Column] | None:
        """A plan earns at most the LP value plus the reduced profits of its routes."""
        gap += self._data.vehicles * self._pricer.tolerance
        wanted = self._pricer.promise(duals, allowed_by(node)) > -gap
        routes: list[Column] = []
        for depot in np.flatnonzero(wanted.any(axis=(1, 2))).tolist():
            self._budget.check()
            found = self._pricer.list_routes(depot, duals, wanted[depot], node.arcs, gap)
            if found is None or len(routes) + len(found) > MOST_LISTED:
                return None
            routes += found
        return routes


def allowed_by(node: Restrictions) -> Flags:
    """By depot, customer and offer."""
    usable = np.zeros((len(node.opened), 1), bool)
    usable[node.usable_depots()] = True
    return np.asarray((usable & node.assignable)[:, :, None] & node.offers)
