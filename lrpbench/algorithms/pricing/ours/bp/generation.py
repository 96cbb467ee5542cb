"""Column generation by ever wider beams, and closing a node without branching."""

import math

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Flags
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent
from lrpbench.algorithms.pricing.ours.bp.pricer import EFFORTS, MOST_LISTED, Pricer
from lrpbench.algorithms.pricing.ours.packing import pack
from lrpbench.algorithms.pricing.paper.branch_and_price.column_generation import ColumnGeneration
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.subproblem import Subproblem
from lrpbench.algorithms.pricing.paper.branch_and_price.master import Duals, Relaxation
from lrpbench.algorithms.pricing.paper.branch_and_price.restrictions import Restrictions
from lrpbench.algorithms.pricing.paper.branch_and_price.settings import BV
from lrpbench.algorithms.pricing.paper.branch_and_price.tree import Tree

_SETTINGS = BV._replace(depot_inequalities=True)
_PACKED_FROM_POOL = 300


def solve_tuned(
    data: PricingData, incumbent: Incumbent, budget: Budget, list_from: int, cross_check: bool
) -> None:
    generation = TunedGeneration(data, incumbent, budget, list_from, cross_check)
    Tree(data, incumbent, budget, generation).search()


class TunedGeneration(ColumnGeneration):
    def __init__(
        self,
        data: PricingData,
        incumbent: Incumbent,
        budget: Budget,
        list_from: int,
        cross_check: bool,
    ) -> None:
        super().__init__(data, _SETTINGS, incumbent, budget)
        self._pricer = Pricer(data, self.tolerance)
        self._list_from = self._next_packing = list_from
        self._cross_check = cross_check
        self._widest_gap = math.inf
        """Routes are listed only within a narrower gap than the last that had too many."""
        self._closed_by_listing = 0

    def start(self) -> None:
        """Each depot's best route also gives a first plan, should the limit come early."""
        data = self._data
        root = Restrictions.at_root(data)
        no_duals = Duals(np.zeros((data.depots, data.customers)), *np.zeros((2, data.depots)))
        for depot in range(data.depots):
            self._budget.check()
            self._pricer.screen(depot)
            if data.vehicles and not self._incumbent.plan:
                priced = self._pricer.price(
                    depot, no_duals, data.fits, root.arcs, False, EFFORTS[0]
                )
                for column in priced.columns:
                    self._incumbent.consider([column])

    def converge(self, node: Restrictions, is_root: bool) -> Relaxation:
        """It ends early where the Lagrangian bound shows that the node holds no better plan."""
        allowed, shortcuts = self._allowed(node), self._pricer.shortcuts_pay(node)
        while True:
            relaxation = self._solve_master()
            duals = relaxation.duals
            promise = self._pricer.promise(duals, allowed)
            ceilings, wanted = promise.max(axis=(1, 2), initial=0.0), promise > self.tolerance
            for effort in EFFORTS:
                columns: list[Column] = []
                for depot in np.flatnonzero(ceilings > self.tolerance).tolist():
                    self._budget.check()
                    if effort is EFFORTS[0] or effort.affordable(wanted[depot].any(axis=1).sum()):
                        found, ceilings[depot] = self._pricer.price(
                            depot, duals, wanted[depot], node.arcs, shortcuts, effort
                        )
                        columns += found
                bound = relaxation.value + self._data.vehicles * float(ceilings.max())
                if is_root:
                    self._budget.report(bound=max(bound, self._incumbent.profit))
                elif bound <= self._incumbent.profit:
                    return relaxation._replace(value=bound)
                if self.master.add(columns):
                    break
            else:
                if not self._price_as_the_paper(node, duals, ceilings > self.tolerance):
                    return relaxation

    def settle(self, node: Restrictions, relaxation: Relaxation, nodes: int) -> bool:
        """Most trees are small. In the others, list the routes within the gap, and pack them."""
        fractional = np.abs(relaxation.opened - relaxation.opened.round()).max() > 1e-6
        if nodes >= self._next_packing * (4 if fractional else 1):
            self._next_packing = 4 * nodes
            self._pack_the_pool(relaxation)
        gap = relaxation.value - self._incumbent.profit
        if nodes < self._list_from or fractional or gap >= self._widest_gap:
            return False
        routes = self._routes_within(node, relaxation.duals, gap)
        if routes is None or not pack(self._data, routes, self._incumbent, self._budget):
            self._widest_gap = 0.7 * gap
            return False
        self._closed_by_listing += 1
        self._budget.record(closed_by_listing=self._closed_by_listing)
        return True

    def _price_as_the_paper(self, node: Restrictions, duals: Duals, undecided: Flags) -> int:
        """For the depots that even the widest beam could not settle."""
        return self.master.add(
            column
            for depot in node.usable_depots()
            if undecided[depot] or self._cross_check
            for column in Subproblem(
                self._data, depot, node, _SETTINGS, self.tolerance, self._budget
            ).exact(duals)
        )

    def _pack_the_pool(self, relaxation: Relaxation) -> None:
        master = self.master
        reduced = np.array(master.solver.getSolution().col_dual[master.first_column :])
        best = np.argsort(-reduced, kind="stable")[:_PACKED_FROM_POOL]
        useful = best[relaxation.value + reduced[best] * master.unit > self._incumbent.profit]
        pack(self._data, [master.pool.columns[n] for n in useful], self._incumbent, self._budget)

    def _routes_within(self, node: Restrictions, duals: Duals, gap: float) -> list[Column] | None:
        """A plan earns at most the LP value plus the reduced profits of its routes."""
        gap += self._data.vehicles * self.tolerance
        wanted = self._pricer.promise(duals, self._allowed(node)) > -gap
        routes: list[Column] = []
        for depot in np.flatnonzero(wanted.any(axis=(1, 2))).tolist():
            self._budget.check()
            found = self._pricer.list_routes(depot, duals, wanted[depot], node.arcs, gap)
            if found is None or len(routes) + len(found) > MOST_LISTED:
                return None
            routes += found
        return routes

    def _allowed(self, node: Restrictions) -> Flags:
        """By depot, customer and offer."""
        usable = np.zeros((self._data.depots, 1), bool)
        usable[node.usable_depots()] = True
        return np.asarray((usable & node.assignable)[:, :, None] & node.offers)
