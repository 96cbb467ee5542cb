"""A master for q-routes (Christofides, Mingozzi and Toth, 1981), which may repeat a customer.

It then holds more routes than exist, so its value is still a bound, but a weaker one.
"""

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
    takes_repeats = False
    """Whether routes may repeat a customer. Their entries in one row must then be summed."""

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
