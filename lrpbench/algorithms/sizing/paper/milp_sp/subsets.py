"""Every set of customers that fits a vehicle, with its cheapest tour from each depot."""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.routing.location_routing import Tour
from lrpbench.algorithms.sizing.data import SizingData

_MOST_LOADS = 20_000
_MOST_COUNTED = 1e30


class Level(NamedTuple):
    """All subsets of one size. The second axis runs over a subset's members."""

    members: Ints
    load: Floats
    without: Ints
    """The subset of the level below that lacks this member."""
    path: Floats
    """By subset, member and depot: the cheapest path from the depot that ends at this member."""


def count_subsets(data: SizingData, limit: int) -> tuple[float, bool]:
    """Count the subsets that fit a vehicle, and say whether the count is complete.

    Past `limit`, counting stops if it gets slow.
    """
    loads, ways = np.zeros(1), np.ones(1)
    for demand in np.sort(data.demand):
        if ways.sum() > limit + 1 and (len(loads) > _MOST_LOADS or ways.sum() > _MOST_COUNTED):
            return float(ways.sum() - 1), False
        fits = demand <= data.vehicle_capacity - loads
        loads, same = np.unique(np.append(loads, loads[fits] + demand), return_inverse=True)
        ways = np.bincount(same, np.append(ways, ways[fits])).astype(float)
    return float(ways.sum() - 1), True


def all_levels(data: SizingData, budget: Budget) -> list[Level]:
    """The recursion of Held and Karp. A subset grows by customers of rising demand."""
    n, travel = data.customers, data.travel
    order = np.argsort(data.demand, kind="stable")
    demand = data.demand[order]
    last = np.arange(n)
    level = Level(order[:, None], demand, np.zeros((n, 1), int), travel[n:, order].T[:, None])
    child_base = np.zeros(1, int)
    levels = []
    while len(level.load):
        budget.check()
        levels.append(level)
        # A subset's children are consecutive, so `child_base[subset] + customer` finds one.
        beyond = np.searchsorted(demand, data.vehicle_capacity - level.load, side="right")
        children = np.maximum(beyond - last - 1, 0)
        parent = np.repeat(np.arange(len(children)), children)
        new_base = np.cumsum(children) - children - last - 1
        last = np.arange(len(parent)) - new_base[parent]
        members = np.column_stack([level.members[parent], order[last]])
        without = np.column_stack([child_base[level.without[parent]] + last[:, None], parent])
        path = np.stack(
            [
                (level.path[rest] + travel[level.members[rest], end[:, None], None]).min(axis=1)
                for rest, end in zip(without.T, members.T, strict=True)
            ],
            axis=1,
        )
        level = Level(members, level.load[parent] + demand[last], without, path)
        child_base = new_base
    return levels


def tour_costs(data: SizingData, level: Level) -> Floats:
    """The cost of the cheapest tour, by subset and depot."""
    return np.asarray((level.path + data.travel[level.members, data.customers :]).min(axis=1))


def cheapest_tour(data: SizingData, levels: list[Level], subset: int, depot: int) -> Tour:
    """Trace the cheapest tour of one subset in the last of `levels`."""
    places = [data.customers + depot]
    for level in reversed(levels):
        members = level.members[subset]
        end = (level.path[subset, :, depot] + data.travel[members, places[-1]]).argmin()
        places.append(int(members[end]))
        subset = level.without[subset, end]
    return Tour(depot, places[:0:-1])
