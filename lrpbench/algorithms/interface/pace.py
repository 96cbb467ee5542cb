"""Sharing out the iterations, and shrinking them where the time would not suffice."""

import math

from lrpbench.algorithms.interface.budget import Budget

_LEAST_MEASURED = 2000


class Pace:
    def __init__(self, iterations: int, budget: Budget) -> None:
        self._planned = iterations
        self._budget = budget
        self.done = 0
        self.seconds = 0.0
        """The time that those iterations took, without the rest of the run."""
        self.hurried = False
        """Whether the clock has shaped the run, which then cannot be repeated."""

    @property
    def total(self) -> float:
        """The iterations that the whole run will have."""
        if self.done < _LEAST_MEASURED:
            return min(self._planned, 1e6)
        affordable = self.done * (1 + 0.99 * self._budget.remaining / self.seconds)
        self.hurried |= affordable < self._planned
        return min(self._planned, affordable)

    def extend(self, share: float) -> None:
        self._planned += math.ceil(share * self._planned)

    @property
    def left(self) -> float:
        return self.total - self.done

    @property
    def progress(self) -> float:
        return self.done / self.total
