"""Column generation by ever wider beams and, where routes are long, by relaxed ones first."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Flags, Floats
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent
from lrpbench.algorithms.pricing.ours.bp.closing import Closer, allowed_by
from lrpbench.algorithms.pricing.ours.bp.long_routes import (
    Centre,
    RelaxedMaster,
    elementary_part,
    reduced_profit,
)
from lrpbench.algorithms.pricing.ours.bp.pricer import EFFORTS, RELAXED, Effort, Pricer
from lrpbench.algorithms.pricing.ours.bp.scouting import Scout, stops_of
from lrpbench.algorithms.pricing.paper.branch_and_price.branching import choose_branch
from lrpbench.algorithms.pricing.paper.branch_and_price.column_generation import ColumnGeneration
from lrpbench.algorithms.pricing.paper.branch_and_price.integer_master import round_greedily
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.subproblem import Subproblem
from lrpbench.algorithms.pricing.paper.branch_and_price.master import Duals, Relaxation
from lrpbench.algorithms.pricing.paper.branch_and_price.restrictions import Restrictions
from lrpbench.algorithms.pricing.paper.branch_and_price.settings import BV
from lrpbench.algorithms.pricing.paper.branch_and_price.tree import Tree

_SETTINGS = BV._replace(depot_inequalities=True)
_SMOOTHING = (0.6, 0.0)
"""For relaxed routes: the weights of the best duals so far, each tried if the last gave nothing."""
_TAIL = 0.15
"""With relaxed routes, a node is split once pricing can close at most this share of its gap."""
_MANY_NODES = 60
"""After them, `lns` is called."""


class Options(NamedTuple):
    list_from: int
    cross_check: bool
    long_from: int
    patience: float


def solve_tuned(data: PricingData, incumbent: Incumbent, budget: Budget, options: Options) -> None:
    Tree(data, incumbent, budget, TunedGeneration(data, incumbent, budget, options)).search()


class TunedGeneration(ColumnGeneration):
    master_type = RelaxedMaster
    master: RelaxedMaster

    def __init__(
        self, data: PricingData, incumbent: Incumbent, budget: Budget, options: Options
    ) -> None:
        super().__init__(data, _SETTINGS, incumbent, budget)
        self._options = options
        self._pricer = Pricer(data, self.tolerance)
        self._closer = Closer(data, incumbent, budget, self._pricer)
        self._scout = Scout(data, incumbent, budget)
        self._next_packing = options.list_from
        self._nodes = 0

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
        centre = Centre()
        while True:
            relaxation = self._solve_with_help(node)
            for effort, columns, ceilings in self._attempts(node, relaxation, centre):
                if is_root:
                    self._budget.report(bound=max(centre.bound, self._incumbent.profit))
                elif centre.bound <= self._incumbent.profit:
                    return relaxation._replace(value=centre.bound)
                if effort is RELAXED and self._tails_off(node, relaxation, centre.bound):
                    return relaxation._replace(value=centre.bound)
                if self.master.add(columns):
                    break
                undecided = ceilings > self.tolerance
            else:
                if not self._price_as_the_paper(node, relaxation.duals, undecided):
                    return relaxation

    def settle(self, node: Restrictions, relaxation: Relaxation, nodes: int) -> bool:
        """Most trees are small. In the others, list the routes within the gap, and pack them."""
        self._nodes = nodes
        fractional = np.abs(relaxation.opened - relaxation.opened.round()).max() > 1e-6
        if nodes >= self._next_packing * (4 if fractional else 1):
            self._next_packing = 4 * nodes
            self._closer.pack_the_pool(self.master, relaxation)
        if self._scout.has_run and (nodes == 1 or not fractional):
            self._scout.follow(relaxation)
        if self.master.repeats or nodes < self._options.list_from or fractional:
            return False
        return self._closer.close(node, relaxation)

    def _solve_with_help(self, node: Restrictions) -> Relaxation:
        """Once the search turns out slow, `lns` adds its routes, and long ones are relaxed."""
        relaxation = self.master.solve()
        round_greedily(self._data, elementary_part(relaxation), self._incumbent)
        work, (_, _, long_from, patience) = self._pricer.work / 1e9, self._options
        if work >= 10 * patience > 0 and not self._nodes:
            long_from //= 2  # A root that takes so long may never end, and would leave no bound.
        slow = work >= patience
        if slow and stops_of(relaxation) >= long_from * relaxation.weights.sum() > 0:
            self.master.repeats = True
        hard = slow or self._nodes > _MANY_NODES
        if self._scout.has_run or not (hard and relaxation.columns):
            return relaxation
        self.master.add(self._scout.explore(relaxation))
        self.master.restrict(node)
        return self.master.solve()

    def _attempts(
        self, node: Restrictions, relaxation: Relaxation, centre: Centre
    ) -> Iterator[tuple[Effort, list[Column], Floats]]:
        """Ever harder. Each gives improving columns and, by depot, the most that one can gain."""
        data, allowed = self._data, allowed_by(node)
        for weight in _SMOOTHING if self.master.repeats else ():
            duals, value = centre.towards(relaxation, weight)
            promise = self._pricer.promise(duals, allowed)
            ceilings = promise.max(axis=(1, 2), initial=0.0)
            found = self._price(node, duals, promise > self.tolerance, ceilings, RELAXED)
            centre.consider(duals, value, value + data.vehicles * float(ceilings.max()))
            gains = (reduced_profit(data, relaxation.duals, column) for column in found)
            better = [c for c, gain in zip(found, gains, strict=True) if gain > self.tolerance]
            yield RELAXED, better, ceilings
        duals, value = relaxation.duals, relaxation.value
        promise = self._pricer.promise(duals, allowed)
        if not self.master.repeats:
            ceilings = promise.max(axis=(1, 2), initial=0.0)
        for effort in EFFORTS:
            found = self._price(node, duals, promise > self.tolerance, ceilings, effort)
            centre.consider(duals, value, value + data.vehicles * float(ceilings.max()))
            yield effort, found, ceilings

    def _price(
        self, node: Restrictions, duals: Duals, wanted: Flags, ceilings: Floats, effort: Effort
    ) -> list[Column]:
        """The depots whose `ceilings` are positive. It lowers them."""
        columns: list[Column] = []
        depots = np.flatnonzero(ceilings > self.tolerance).tolist()
        shortcuts = bool(depots) and self._pricer.shortcuts_pay(node)
        for depot in depots:
            self._budget.check()
            if effort is EFFORTS[0] or effort.affordable(wanted[depot].any(axis=1).sum()):
                found, ceiling = self._pricer.price(
                    depot, duals, wanted[depot], node.arcs, shortcuts, effort
                )
                columns += found
                ceilings[depot] = min(ceilings[depot], ceiling)
        return columns

    def _tails_off(self, node: Restrictions, relaxation: Relaxation, bound: float) -> bool:
        """Only where there is something to branch on."""
        near = bound - relaxation.value < _TAIL * (bound - self._incumbent.profit)
        return near and relaxation.shortfall < 1e-7 and bool(choose_branch(node, relaxation))

    def _price_as_the_paper(self, node: Restrictions, duals: Duals, undecided: Flags) -> int:
        """For the depots that even the widest beam could not settle."""
        return self.master.add(
            column
            for depot in node.usable_depots()
            if undecided[depot] or self._options.cross_check
            for column in Subproblem(
                self._data, depot, node, _SETTINGS, self.tolerance, self._budget
            ).exact(duals)
        )
