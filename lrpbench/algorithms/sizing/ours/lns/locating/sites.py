"""The instance as one of facility location. A layout gives each depot a size, or closes it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrpbench.algorithms.kernels.arrays import LOAD_SLACK, Flags, Floats, Ints
from lrpbench.algorithms.sizing.data import SizingData
from lrpbench.algorithms.sizing.ours.lns.geography import Geography

CLOSED = -1


class Sites(NamedTuple):
    """A depot's sizes are numbered from the smallest, without those that a larger one undercuts."""

    capacity: Floats
    cost: Floats
    sizes: Ints
    """How many each depot has."""
    casual: Flags
    """Depots that cost less than an arc. Every layout has them, and the routes decide."""
    fee: Floats
    """What such a depot costs if it is used. That is not in `cost`."""
    count_is_fixed: bool
    demand: Floats
    """By cluster."""
    total_demand: float
    haul: Floats
    """By cluster and depot: a unit of demand's share of a full vehicle's round trip.

    A last row of zeros stands for the capacity that stays idle.
    """
    haul_by_depot: Floats
    nearest: NDArray[np.uint32]
    """By cluster: all depots, the nearest first."""

    @classmethod
    def of(cls, data: SizingData, geography: Geography) -> "Sites":
        capacity, cost, sizes = _useful_sizes(data)
        fixed = data.instance.open_depots is not None
        # A depot that must open is paid for anyway. In a fixed number, it must oust the others.
        cost[data.must_open] -= cost[data.must_open, :1]
        if fixed and data.must_open.any():
            cost[data.must_open] -= 2 * np.abs(cost).max() + data.customers * geography.trips.max()
        casual = (sizes == 1) & (cost[:, 0] <= geography.unit) & (not fixed)
        fee = np.where(casual, np.maximum(cost[:, 0], 0.0), 0.0)
        cost[:, 0] -= fee

        total = float(data.demand.sum())
        if not total:
            capacity[:] = 1.0
        # A customer who wants nothing is still visited, so each counts for a little.
        weights = data.demand[geography.order] + (1e-2 * total or 1.0) / data.customers
        demand = np.bincount(geography.cluster, weights).astype(float)
        demand *= (total or 1.0) / demand.sum()
        load = min(data.vehicle_capacity, total) or 1.0
        haul = np.vstack([geography.trips / load, np.zeros(data.depots)])
        return cls(
            np.minimum(capacity, 2 * total or 1.0), cost, sizes, casual, fee, fixed, demand,
            total or 1.0, haul, np.ascontiguousarray(haul.T),
            np.argsort(geography.trips, axis=1, kind="stable").astype(np.uint32),
        )  # fmt: skip

    def largest(self, count: int | None, first: Flags | bool = False) -> Ints:
        layout = self.sizes - 1
        ranked = np.argsort(np.where(first, -np.inf, -self.capacity.max(axis=1)), kind="stable")
        layout[ranked[count or len(layout) :]] = CLOSED
        return layout

    def layout_like(self, sizes: Ints, data: SizingData) -> Ints:
        """From the instance's numbers of the sizes."""
        wanted = _usable(data)[np.arange(len(sizes)), sizes]
        wanted = np.minimum(wanted, self.capacity.max(axis=1))
        layout = (self.capacity >= wanted[:, None]).argmax(axis=1)
        return np.where((sizes == CLOSED) & ~self.casual, CLOSED, layout)

    def opening_cost(self, layout: Ints) -> float:
        opened = np.flatnonzero(layout != CLOSED)
        return float(self.cost[opened, layout[opened]].sum())


def _usable(data: SizingData) -> Floats:
    """The capacities, without what no set of customers can fill: 540 of 550 if each wants 20."""
    whole = (data.demand == data.demand.round()).all()
    if not (step := whole and np.gcd.reduce(data.demand.astype(np.int64))):
        return data.capacity
    return np.asarray(np.minimum(data.capacity, data.capacity * LOAD_SLACK // step * step))


def _useful_sizes(data: SizingData) -> tuple[Floats, Floats, Ints]:
    capacity, cost = np.zeros((2, *data.capacity.shape))
    sizes = np.zeros(data.depots, np.int64)
    for j, (rooms, depot) in enumerate(zip(_usable(data), data.instance.depots, strict=True)):
        offered = [(rooms[k], size.opening_cost) for k, size in enumerate(depot.sizes)]
        useful: list[tuple[float, float]] = []
        for room, price in sorted(offered, key=lambda size: (-size[0], size[1])):
            if not useful or price < useful[0][1]:
                useful.insert(0, (room * LOAD_SLACK, price))
        sizes[j] = len(useful)
        capacity[j, : sizes[j]], cost[j, : sizes[j]] = np.transpose(useful)
    return capacity, cost, sizes
