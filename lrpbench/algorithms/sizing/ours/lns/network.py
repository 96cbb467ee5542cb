"""The instance as the kernels want it, with near customers near each other in memory."""

import numpy as np

from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.sizing.data import SizingData
from lrpbench.algorithms.sizing.ours.lns.state import Network

_NEIGHBOURS = 64


def network_of(data: SizingData) -> tuple[Network, Ints]:
    """The network, and the instance's number of each of its customers."""
    n = data.customers
    order = _clustered(data.travel, np.arange(n))
    places = np.concatenate([order, n + np.arange(data.depots)])
    outward = data.travel[np.ix_(places, places)]
    inward = outward if np.array_equal(outward, outward.T) else np.ascontiguousarray(outward.T)
    apart = outward[:n, :n] + inward[:n, :n]
    np.fill_diagonal(apart, np.inf)
    count = max(1, min(_NEIGHBOURS, n - 1))  # A lone customer is its own neighbour.
    nearest = np.sort(np.argpartition(apart, count - 1, axis=1)[:, :count], axis=1)
    ranks = np.argsort(np.take_along_axis(apart, nearest, axis=1), axis=1, kind="stable")
    neighbours = np.take_along_axis(nearest, ranks, axis=1).astype(np.uint32)
    demand = data.demand[order]
    return Network(
        outward, inward, demand, neighbours, data.vehicle_capacity, data.vehicle_cost
    ), order


def _clustered(travel: Floats, group: Ints) -> Ints:
    """Halve the group between two customers that are far apart, and each half again."""
    if len(group) <= 8:
        return group
    one = group[travel[group[0], group].argmax()]
    other = group[travel[one, group].argmax()]
    ranked = group[np.argsort(travel[one, group] - travel[other, group], kind="stable")]
    return np.concatenate([_clustered(travel, half) for half in np.array_split(ranked, 2)])
