"""Which customers are near each other, and how far they are from each depot."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.sizing.data import SizingData

MOST_TABULATED = 1200
"""Places with coordinates. Up to here a matrix is worth its memory."""
_NEIGHBOURS = 64
_LEAST_CLUSTERS = 200
_LARGEST_CLUSTER = 40
_DETOUR_NEIGHBOURS = 8


class Geography(NamedTuple):
    """Customers are numbered anew, so that near ones are near each other in memory."""

    order: Ints
    """The instance's number of each customer."""
    neighbours: NDArray[np.uint32]
    cluster: Ints
    """By customer. A cluster is a few near customers, whose numbers follow each other."""
    trips: Floats
    """By cluster and depot: the way there and back."""
    unit: float
    """What a typical arc costs, however dear the dearest are."""

    @classmethod
    def of(cls, data: SizingData) -> "Geography":
        n, arcs = data.customers, data.arcs
        customers, depots = np.arange(n), n + np.arange(data.depots)
        neighbours = _neighbours(data)
        wanted = max(_LEAST_CLUSTERS, 2 * data.depots, n / _LARGEST_CLUSTER)
        if arcs.points is None:
            near = neighbours[:, :_DETOUR_NEIGHBOURS]
            ways = _shortest(data.travel, near) + _shortest(data.travel.T, near)
            clusters = _clusters(ways, wanted)
            trips = np.array([ways[each].mean(axis=0) for each in clusters])
        else:
            clusters = _clusters(arcs.points[:n], wanted)
            trips = np.array([2 * arcs.costs(c[:, None], depots).mean(axis=0) for c in clusters])
        order, nearest = np.concatenate(clusters), neighbours[:, :5]
        here = customers[:, None]
        steps = np.minimum(arcs.costs(here, nearest), arcs.costs(nearest, here))
        unit = _robust_mean(steps) + 0.05 * _robust_mean(trips.min(axis=1, keepdims=True))
        return cls(
            order,
            np.argsort(order).astype(np.uint32)[neighbours[order]],
            np.repeat(np.arange(len(clusters)), list(map(len, clusters))),
            trips,
            unit or 1.0,
        )


def _neighbours(data: SizingData) -> Ints:
    """The nearest first. A lone customer is its own."""
    n = data.customers
    count = min(_NEIGHBOURS, n - 1)
    if not count:
        return np.zeros((1, 1), np.int64)
    if data.arcs.points is None or data.arcs.places <= MOST_TABULATED:
        apart = np.minimum(data.travel[:n, :n], data.travel[:n, :n].T)
        np.fill_diagonal(apart, np.inf)
        return np.array([row.argsort(kind="stable")[:count].copy() for row in apart])
    from scipy.spatial import KDTree

    points = data.arcs.points[:n]
    found = KDTree(points).query(points, count + 1)[1]
    # Among customers at one address, a customer need not be the first that it finds.
    others = found != np.arange(n)[:, None]
    others[others.all(axis=1), -1] = False
    return np.asarray(found[others].reshape(n, count))


def _shortest(travel: Floats, near: Ints) -> Floats:
    """From each customer to each depot, by way of near customers where the direct road is bad."""
    n = len(near)
    ways = travel[:n, n:].copy()
    for _ in range(30):
        before = ways.copy()
        for via in near.T:
            np.minimum(ways, travel[np.arange(n), via][:, None] + ways[via], out=ways)
        if (ways >= 0.9 * before).all():
            break
    return ways


def _clusters(positions: Floats, wanted: float) -> list[Ints]:
    """Halve the customers across their greatest extent, and each half again."""

    def halves(group: Ints) -> list[Ints]:
        ranks = positions[group, np.ptp(positions[group], axis=0).argmax()].argsort(kind="stable")
        return np.array_split(group[ranks], min(2, len(group)))

    groups = [np.arange(len(positions))]
    while len(groups) < min(wanted, len(positions)):
        groups = [half for group in groups for half in halves(group)]
    return groups


def _robust_mean(costs: Floats) -> float:
    """No cost counts for more than ten times the median of the rows' least positive ones."""
    least = np.where(costs > 0, costs, np.inf).min(axis=1)
    if np.isinf(least).all():
        return 0.0
    return float(np.minimum(costs, 10 * np.median(least[least < np.inf])).mean())
