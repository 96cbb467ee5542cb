"""Steps BP.3 and BP.4: the best-bound search."""

import heapq
import random
from collections import Counter
from typing import NamedTuple

from lrpbench.algorithms.budget import Budget
from lrpbench.algorithms.pricing.bp.branching import RULES, Decision, choose_branch
from lrpbench.algorithms.pricing.bp.column_generation import ColumnGeneration
from lrpbench.algorithms.pricing.bp.integer_master import solve_integer_master
from lrpbench.algorithms.pricing.bp.restrictions import Restrictions
from lrpbench.algorithms.pricing.bp.settings import Settings
from lrpbench.algorithms.pricing.data import PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent


class Unexplored(NamedTuple):
    """A solved node that waits to be branched on. The least has the largest bound."""

    negated_bound: float
    number: int
    decisions: tuple[Decision, ...]
    children: list[Decision]


def branch_and_price(
    data: PricingData, incumbent: Incumbent, budget: Budget, settings: Settings
) -> None:
    tree = Tree(data, incumbent, budget, settings)
    try:
        tree.solve_root()
        if not settings.root_only:
            tree.explore()
    finally:
        tree.record_progress()


class Tree:
    def __init__(
        self, data: PricingData, incumbent: Incumbent, budget: Budget, settings: Settings
    ) -> None:
        self._data = data
        self._budget = budget
        self._random = random.Random(budget.seed)
        self._incumbent = incumbent
        self._generation = ColumnGeneration(data, settings, self._incumbent, budget)
        self._unexplored: list[Unexplored] = []
        self._nodes = 0
        self._branchings: Counter[int] = Counter()

    def solve_root(self) -> None:
        self._budget.report(bound=self._data.profit_ceiling())
        self._generation.add_single_stop_routes()
        bound = self._solve_node(())
        self._budget.report(bound=max(bound, self._incumbent.profit))
        self._budget.record(root_bound=bound)
        if self._promising(bound):
            master = self._generation.master
            solve_integer_master(self._data, master, bound, self._incumbent, self._budget)
        self._budget.record(
            root_objective=self._incumbent.profit, root_seconds=self._budget.elapsed
        )

    def explore(self) -> None:
        while self._unexplored and self._promising(-self._unexplored[0].negated_bound):
            node = heapq.heappop(self._unexplored)
            self._budget.report(bound=-node.negated_bound)
            self._branchings[node.children[0].rule] += 1
            self.record_progress()
            for child in sorted(node.children, key=lambda _: self._random.random()):
                self._solve_node((*node.decisions, child))
        self._budget.report(bound=self._incumbent.profit)

    def record_progress(self) -> None:
        self._budget.record(
            nodes=self._nodes,
            columns=len(self._generation.master.pool.columns),
            column_generation_seconds=self._generation.seconds,
            **{f"branchings_br{rule}": self._branchings[rule] for rule in RULES},
        )

    def _solve_node(self, decisions: tuple[Decision, ...]) -> float:
        """Solve a node, queue it if it stays open, and return its bound."""
        restrictions = Restrictions.at_root(self._data)
        for decision in decisions:
            RULES[decision.rule](restrictions, decision)
        relaxation = self._generation.solve(restrictions, is_root=not decisions)
        self._nodes += 1
        bound = relaxation.value
        if self._promising(bound) and (children := choose_branch(restrictions, relaxation)):
            heapq.heappush(self._unexplored, Unexplored(-bound, self._nodes, decisions, children))
        return bound

    def _promising(self, bound: float) -> bool:
        profit = self._incumbent.profit
        return bound > profit + max(1e-9 * profit, 0.01 * self._generation.tolerance)
