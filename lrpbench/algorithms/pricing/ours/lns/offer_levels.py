"""The instance as the kernels read it, with each customer's offers sorted into levels.

The levels are the undominated offers: those that earn more than every lighter one.
"""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import LOAD_SLACK, Floats, Ints
from lrpbench.algorithms.pricing.data import PricingData
from lrpbench.algorithms.routing.distances import nearest_others

_NEIGHBOURS = 60


class Network(NamedTuple):
    """`offer`, `demand`, `prize` and `rate` are by customer and level, the lightest level first."""

    travel: Floats
    levels: Ints
    """The number of levels that each customer has."""
    offer: Ints
    demand: Floats
    prize: Floats
    rate: Floats
    """What the next level adds to the prize for each unit of load. At the last level it is 0."""
    neighbours: Ints
    """The nearest customers of each place. A customer's own list starts with itself."""
    depots: Ints
    """For each customer, all depots, the nearest first."""
    vehicle_capacity: float
    depot_capacity: Floats
    opening_cost: Floats

    @classmethod
    def of(cls, data: PricingData) -> "Network":
        n, prize = data.customers, np.where(data.fits, data.prize, -np.inf)
        order = np.lexsort((-prize, data.demand))
        ranked = np.take_along_axis(prize, order, axis=1)
        before = np.maximum.accumulate(np.insert(ranked[:, :-1], 0, -np.inf, axis=1), axis=1)
        kept = ranked > before
        offer = np.take_along_axis(order, np.argsort(~kept, axis=1, kind="stable"), axis=1)
        demand, prize = (np.take_along_axis(by, offer, axis=1) for by in (data.demand, data.prize))
        levels, rate = kept.sum(axis=1), np.zeros(offer.shape)
        followed = np.arange(1, offer.shape[1]) < levels[:, None]
        np.divide(np.diff(prize), np.diff(demand), out=rate[:, :-1], where=followed)

        apart = data.travel[:, :n] + data.travel[:n].T
        of_customers = np.column_stack([np.arange(n), nearest_others(apart[:n], _NEIGHBOURS)])
        of_depots = np.argsort(apart[n:], axis=1, kind="stable")[:, : of_customers.shape[1]]
        depots = np.ascontiguousarray(np.argsort(apart[n:].T, axis=1, kind="stable"))
        return cls(
            travel=data.travel,
            levels=levels,
            offer=offer,
            demand=demand,
            prize=prize,
            rate=rate,
            neighbours=np.vstack([of_customers, of_depots]),
            depots=depots,
            vehicle_capacity=data.vehicle_capacity,
            depot_capacity=data.depot_capacity * LOAD_SLACK,
            opening_cost=data.opening_cost,
        )
