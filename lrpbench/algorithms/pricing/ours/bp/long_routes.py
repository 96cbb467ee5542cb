"""What relaxed routes need: a master that takes them, and duals that move steadily.

The master then holds more routes than exist, so its value is still a bound, but a weaker one.
"""

import math
from itertools import compress

import numpy as np

from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.paper.branch_and_price.master import (
    Duals,
    Entries,
    Master,
    Relaxation,
)


class RelaxedMaster(Master):
    repeats = False
    """Whether routes may come back to a customer, and so have two entries in a row."""

    def _add_variables(self, profits: Floats, *entries: Entries) -> Ints:
        return super()._add_variables(
            profits, *(map(_summed, entries) if self.repeats else entries)
        )


def _summed(entries: Entries) -> Entries:
    columns, rows, values = entries
    cells, which = np.unique(columns << 32 | rows, return_inverse=True)
    sums = np.bincount(which, np.broadcast_to(values, len(rows))).astype(float)
    return cells >> 32, cells & (2**32 - 1), sums


def is_elementary(column: Column) -> bool:
    return len(set(column.customers)) == len(column.customers)


def elementary_part(relaxation: Relaxation) -> Relaxation:
    kept = np.array([is_elementary(column) for column in relaxation.columns], bool)
    columns = list(compress(relaxation.columns, kept))
    return relaxation._replace(columns=columns, weights=relaxation.weights[kept])


def reduced_profit(data: PricingData, duals: Duals, column: Column) -> float:
    depot = column.depot
    charged = duals.visit[depot, list(column.customers)].sum() + duals.route[depot]
    return float(data.profit(column) - charged - duals.load[depot] * data.load(column))


class Centre:
    """The duals that have given a node's best bound (Wentges, 1997)."""

    def __init__(self) -> None:
        self.bound = math.inf
        self._point: tuple[Duals, float] | None = None

    def towards(self, relaxation: Relaxation, weight: float) -> tuple[Duals, float]:
        """Duals and their value in the master, between the relaxation's and the best."""
        best, value = self._point or (relaxation.duals, relaxation.value)
        parts = (weight * a + (1 - weight) * b for a, b in zip(best, relaxation.duals, strict=True))
        return Duals(*parts), weight * value + (1 - weight) * relaxation.value

    def consider(self, duals: Duals, value: float, bound: float) -> None:
        if bound < self.bound:
            self.bound, self._point = bound, (duals, value)
