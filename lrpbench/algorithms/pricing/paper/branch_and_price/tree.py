"""Steps BP.3 and BP.4: the best-bound search."""

import heapq
import random
from collections import Counter
from typing import NamedTuple

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.pricing.data import PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent
from lrpbench.algorithms.pricing.paper.branch_and_price.branching import (
    RULES,
    Decision,
    choose_branch,
)
from lrpbench.algorithms.pricing.paper.branch_and_price.column_generation import ColumnGeneration
from lrpbench.algorithms.pricing.paper.branch_and_price.restrictions import Restrictions
from lrpbench.algorithms.pricing.paper.branch_and_price.settings import Settings


class Unexplored(NamedTuple):
    """A solved node that waits to be branched on. The least has the largest bound."""

    negated_bound: float
    number: int
    decisions: tuple[Decision, ...]
    children: list[Decision]


def branch_and_price(
    data: PricingData, incumbent: Incumbent, budget: Budget, settings: Settings
) -> None:
    generation = ColumnGeneration(data, settings, incumbent, budget)
    Tree(data, incumbent, budget, generation).search(settings.root_only)


class Tree:
    def __init__(
        self, data: PricingData, incumbent: Incumbent, budget: Budget, generation: ColumnGeneration
    ) -> None:
        self._data = data
        self._budget = budget
        self._random = random.Random(budget.seed)
        self._incumbent = incumbent
        self._generation = generation
        self._unexplored: list[Unexplored] = []
        self._nodes = 0
        self._branchings: Counter[int] = Counter()

    def search(self, root_only: bool = False) -> None:
        try:
            self._solve_root()
            if not root_only:
                self._explore()
        finally:
            self._record_progress()

    def _solve_root(self) -> None:
        self._budget.report(bound=self._data.profit_ceiling())
        self._generation.start()
        self._solve_node(())
        self._budget.record(
            root_objective=self._incumbent.profit, root_seconds=self._budget.elapsed
        )

    def _explore(self) -> None:
        while self._unexplored and self._promising(-self._unexplored[0].negated_bound):
            node = heapq.heappop(self._unexplored)
            self._budget.report(bound=-node.negated_bound)
            self._branchings[node.children[0].rule] += 1
            self._record_progress()
            for child in sorted(node.children, key=lambda _: self._random.random()):
                self._solve_node((*node.decisions, child))
        self._budget.report(bound=self._incumbent.profit)

    def _record_progress(self) -> None:
        self._budget.record(
            nodes=self._nodes,
            columns=len(self._generation.master.pool.columns),
            column_generation_seconds=self._generation.seconds,
            **{f"branchings_br{rule}": self._branchings[rule] for rule in RULES},
        )

    def _solve_node(self, decisions: tuple[Decision, ...]) -> None:
        """Solve a node, and queue it if it stays open."""
        restrictions = Restrictions.at_root(self._data)
        for decision in decisions:
            RULES[decision.rule](restrictions, decision)
        relaxation = self._generation.solve(restrictions, is_root=not decisions)
        self._nodes += 1
        bound = relaxation.value
        if not decisions:
            self._budget.report(bound=max(bound, self._incumbent.profit))
            self._budget.record(root_bound=bound)
        if self._promising(bound) and self._generation.settle(
            restrictions, relaxation, self._nodes
        ):
            return
        if self._promising(bound) and (children := choose_branch(restrictions, relaxation)):
            heapq.heappush(self._unexplored, Unexplored(-bound, self._nodes, decisions, children))

    def _promising(self, bound: float) -> bool:
        profit = self._incumbent.profit
        return bound > profit + max(1e-9 * profit, 0.01 * self._generation.tolerance)
