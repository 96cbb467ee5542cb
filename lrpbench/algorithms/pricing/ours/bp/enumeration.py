"""Closing a node by route enumeration (Baldacci, Christofides and Mingozzi, 2008).

A plan earns at most the LP value plus the reduced profits of its routes. So a better plan uses only
routes within the gap. If those are few, one integer model of them settles the node.
"""

import math

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent
from lrpbench.algorithms.pricing.ours.bp.pricer import Pricer, allowed_offers
from lrpbench.algorithms.pricing.ours.lns.packing import solve_set_packing
from lrpbench.algorithms.pricing.paper.branch_and_price.master import Duals, Relaxation
from lrpbench.algorithms.pricing.paper.branch_and_price.restrictions import Restrictions

_RETRY_GAP_FACTOR = 0.7
"""After a failure, enumeration is tried again only where the gap is smaller by this factor."""


class Enumerator:
    def __init__(
        self, data: PricingData, incumbent: Incumbent, budget: Budget, pricer: Pricer
    ) -> None:
        self._data = data
        self._incumbent = incumbent
        self._budget = budget
        self._pricer = pricer
        self._max_gap = math.inf
        self._closed = 0

    def close(self, node: Restrictions, relaxation: Relaxation) -> bool:
        """Try to settle a node that has been priced to the end, and return whether that worked."""
        if (gap := relaxation.value - self._incumbent.profit) >= self._max_gap:
            return False
        routes = self._routes_within(node, relaxation.duals, gap)
        if routes is None or not solve_set_packing(
            self._data, routes, self._incumbent, self._budget
        ):
            self._max_gap = _RETRY_GAP_FACTOR * gap
            return False
        self._closed += 1
        self._budget.record(closed_by_listing=self._closed)  # Stored results have this name.
        return True

    def _routes_within(self, node: Restrictions, duals: Duals, gap: float) -> list[Column] | None:
        """Enumerate the routes of all depots, or return None if they are too many."""
        gap += self._data.vehicles * self._pricer.tolerance
        wanted = self._pricer.offer_bounds(duals, allowed_offers(node)) > -gap
        routes: list[Column] = []
        for depot in np.flatnonzero(wanted.any(axis=(1, 2))).tolist():
            self._budget.check()
            found = self._pricer.enumerate_routes(depot, duals, wanted[depot], node.arcs, gap)
            if found is None or len(routes) + len(found) > self._pricer.max_enumerated:
                return None
            routes += found
        return routes
