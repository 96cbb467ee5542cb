"""Step BP.2: solving the linear master of one node."""

import math
import random

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent
from lrpbench.algorithms.pricing.paper.branch_and_price.integer_master import (
    round_greedily,
    solve_integer_master,
)
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.subproblem import Subproblem
from lrpbench.algorithms.pricing.paper.branch_and_price.master import Master, Relaxation
from lrpbench.algorithms.pricing.paper.branch_and_price.restrictions import Restrictions
from lrpbench.algorithms.pricing.paper.branch_and_price.settings import Settings

_SHORTFALL = 1e-7
_PENALTY_GROWTH = 8


class ColumnGeneration:
    master_type = Master

    def __init__(
        self, data: PricingData, settings: Settings, incumbent: Incumbent, budget: Budget
    ) -> None:
        self._data = data
        self._settings = settings
        self._incumbent = incumbent
        self._budget = budget
        self._random = random.Random(budget.seed)
        self.master = self.master_type(data, settings, budget)
        self.tolerance = 1e-6 * self.master.unit
        """A column improves the master if its reduced profit is above this."""
        self.seconds = 0.0
        self._labels = 0

    def start(self) -> None:
        """Step BP.1: every route of one stop."""
        offers = list(zip(*(axis.tolist() for axis in self._data.fits.nonzero()), strict=True))
        for depot in range(self._data.depots):
            self._budget.check()
            self.master.add(Column(depot, (customer,), (offer,)) for customer, offer in offers)

    def settle(self, node: Restrictions, relaxation: Relaxation, nodes: int) -> bool:
        """Look for plans at the node just solved. Returns whether it then needs no branching.

        Step BP.3 solves the integer master once, after the root.
        """
        if nodes == 1:
            bound = relaxation.value
            solve_integer_master(self._data, self.master, bound, self._incumbent, self._budget)
        return False

    def solve(self, node: Restrictions, is_root: bool) -> Relaxation:
        """The node's LP optimum or, if it is infeasible, a relaxation below the incumbent."""
        started = self._budget.elapsed
        try:
            return self._solve(node, is_root)
        finally:
            self.seconds += self._budget.elapsed - started

    def _solve(self, node: Restrictions, is_root: bool) -> Relaxation:
        self.master.restrict(node)
        # The paper drops a node whose restricted master is infeasible, but columns not yet
        # priced may make it feasible. We raise the artificials' penalty until either they
        # leave, or the bound, which is valid at any penalty, falls below the incumbent.
        penalty = max(self._data.best_prize, self.master.unit) * _PENALTY_GROWTH
        while True:
            self.master.set_penalty(penalty)
            relaxation = self.converge(node, is_root)
            if relaxation.shortfall <= _SHORTFALL or relaxation.value <= self._incumbent.profit:
                return relaxation
            penalty *= _PENALTY_GROWTH

    def converge(self, node: Restrictions, is_root: bool) -> Relaxation:
        """Add columns until none improves the master."""
        subproblems = [
            Subproblem(self._data, depot, node, self._settings, self.tolerance, self._budget)
            for depot in node.usable_depots()
        ]
        neighbours = math.ceil(self._data.customers / (8 if is_root else 4))
        relaxation = self._price_heuristically(subproblems, neighbours)
        relaxation = self._price_exactly(subproblems, relaxation)
        self._labels += sum(subproblem.labels for subproblem in subproblems)
        self._budget.record(labels=self._labels)
        return relaxation

    def _price_heuristically(self, subproblems: list[Subproblem], neighbours: int) -> Relaxation:
        """Step CG.2: a depot's neighbourhood doubles when it yields nothing, until it is whole."""
        relaxation = self._solve_master()
        active = dict.fromkeys(subproblems, neighbours)
        while active:
            added = 0
            for subproblem, size in list(active.items()):
                if new := self.master.add(subproblem.heuristic(relaxation.duals, size)):
                    added += new
                elif size < self._data.customers:
                    active[subproblem] = 2 * size
                else:
                    del active[subproblem]
            if added:
                relaxation = self._solve_master()
        return relaxation

    def _price_exactly(self, subproblems: list[Subproblem], relaxation: Relaxation) -> Relaxation:
        """Step CG.3: try the depots that were most fruitful first, until none yields a column."""
        last_yield = dict.fromkeys(subproblems, 0)
        while True:
            for subproblem in sorted(
                subproblems, key=lambda s: (-last_yield[s], self._random.random())
            ):
                last_yield[subproblem] = self.master.add(subproblem.exact(relaxation.duals))
                if last_yield[subproblem]:
                    relaxation = self._solve_master()
                    break
            else:
                return relaxation

    def _solve_master(self) -> Relaxation:
        relaxation = self.master.solve()
        round_greedily(self._data, relaxation, self._incumbent)
        return relaxation
