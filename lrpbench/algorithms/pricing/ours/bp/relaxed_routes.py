"""A master for q-routes (Christofides, Mingozzi and Toth, 1981) and ng-routes, which may cycle.

It then holds more routes than exist, so its value is still a bound, but a weaker one.
"""

from collections.abc import Callable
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
from lrpbench.algorithms.pricing.paper.branch_and_price.restrictions import Restrictions


class RelaxedMaster(Master):
    takes_repeats = False
    """Whether routes may repeat a customer. Their entries in one row must then be summed."""

    _banned: Ints = np.zeros(0, np.int64)

    def keep_only(self, allowed: Callable[[Column], bool]) -> None:
        """Ban the other columns, at this node and at every later one."""
        refused = [not allowed(column) for column in self.pool.columns]
        self._banned = self.first_column + np.flatnonzero(refused)
        self.lp.set_column_bounds(self._banned, 0.0, 0.0)
        self.lp.use_simplex("dual")

    def restrict(self, restrictions: Restrictions) -> None:
        super().restrict(restrictions)
        self.lp.set_column_bounds(self._banned, 0.0, 0.0)

    def _add_variables(self, profits: Floats, *entries: Entries) -> Ints:
        if self.takes_repeats:
            entries = tuple(map(_summed, entries))
        return super()._add_variables(profits, *entries)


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
