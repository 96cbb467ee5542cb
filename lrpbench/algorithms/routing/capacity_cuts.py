"""Sets of customers that a fractional solution gives fewer vehicles than their demand needs."""

import math

import numpy as np

from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.kernels.jit import kernel

_LEAST_VIOLATION = 0.01
_CAUTION = 1 - 1e-12
"""A sum of demands may be too high by this much, through rounding error."""


def fewest_vehicles(load: float, capacity: float) -> int:
    return max(1, math.ceil(load / capacity * _CAUTION)) if capacity else 1


def underserved_sets(edges: Floats, demand: Floats, capacity: float) -> list[Ints]:
    """Find sets that violate their capacity cut, worst first, by a greedy search from each
    customer.

    `edges` is the symmetric flow among the customers, each of whom is visited once.
    """
    n = len(demand)
    orders, sizes, excess = np.empty((n, n), np.int64), np.zeros(n, np.int64), np.zeros(n)
    shares = demand / capacity * _CAUTION if capacity else np.zeros(n)
    _grow(np.ascontiguousarray(edges), shares, np.empty(n), orders, sizes, excess)
    seeds = (seed for seed in np.lexsort((sizes, -excess.round(6))) if sizes[seed])
    distinct = dict.fromkeys(tuple(sorted(orders[seed, : sizes[seed]].tolist())) for seed in seeds)
    return [np.array(each) for each in distinct]


@kernel
def _grow(
    edges: Floats, shares: Floats, pull: Floats, orders: Ints, sizes: Ints, excess: Floats
) -> None:
    """From each seed, add the customer most tied to the set, and keep the most violated prefix."""
    n = len(shares)
    for seed in range(n):
        pull[:], excess[seed] = 0.0, _LEAST_VIOLATION
        inner, load, customer = 0.0, 0.0, seed
        for size in range(1, n + 1):
            orders[seed, size - 1] = customer
            inner, load, pull[customer] = inner + pull[customer], load + shares[customer], -np.inf
            violation = inner - size + max(1.0, np.ceil(load))
            if violation > excess[seed] + 1e-6:
                excess[seed], sizes[seed] = violation, size
            ties, most = edges[customer], 0.0
            for other in range(n):
                pull[other] += ties[other]
                appeal = pull[other] + shares[other] * (seed % 2 + 1e-3)
                if pull[other] > 1e-6 and appeal > most:
                    most, customer = appeal, other
            if most == 0.0:
                break
