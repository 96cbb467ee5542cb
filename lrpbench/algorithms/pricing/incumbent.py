"""The best plan found so far."""

from collections.abc import Sequence

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.pricing.data import Column, PricingData


class Incumbent:
    """The best plan so far. It starts by serving no one, and reports every improvement."""

    def __init__(self, data: PricingData, budget: Budget) -> None:
        self._data = data
        self._budget = budget
        self.profit = 0.0
        self.plan: Sequence[Column] = ()
        budget.report(data.solution(self.plan))

    def consider(self, plan: Sequence[Column]) -> None:
        """Keep `plan`, whose routes share no customer, if it is better and not overloaded."""
        profit = self._data.plan_profit(plan)
        # A solver's tolerance can let a load slip past a large capacity, so check it here.
        if profit > self.profit and self._data.respects_capacities(plan):
            self.profit, self.plan = profit, plan
            self._budget.report(self._data.solution(plan))
