"""Opening depots at random, and allocating customers to them by biased-randomised savings."""

import math
from random import Random

import numpy as np

from lrpbench.algorithms.kernels.arrays import LOAD_SLACK, Bits, Floats, Ints
from lrpbench.algorithms.kernels.jit import kernel
from lrpbench.algorithms.kernels.random_numbers import below, geometric
from lrpbench.algorithms.sizing.data import SizingData

FREE = -1
"""This stands in place of the depot of a customer who has none yet."""


def depot_counts(data: SizingData) -> range:
    """The depot counts from lb to ub: the demand over the largest and over the smallest size."""
    if (count := data.instance.open_depots) is not None:
        return range(count, count + 1)
    total, sizes = data.demand.sum(), data.capacity[data.offered] * LOAD_SLACK
    low, high = (
        max(1, math.ceil(min(data.depots, total / size if size else math.inf)))
        for size in (sizes.max(), sizes.min())
    )
    # Where depots are large, the paper's ub is 1, yet its Table 4 opens up to three.
    return range(low, min(data.depots, max(high, low + 3)) + 1)


def draw_sizes(data: SizingData, count: int, chance: Random) -> dict[int, int] | None:
    """Random depots with random sizes, enlarged until they hold the demand, if they can."""
    depots = sorted(sorted(range(data.depots), key=lambda _: chance.random())[:count])
    capacities = {j: data.capacity[j, data.offered[j]].tolist() for j in depots}
    sizes = {j: int(chance.random() * len(capacities[j])) for j in depots}
    while sum(capacities[j][k] for j, k in sizes.items()) * LOAD_SLACK < data.demand.sum():
        larger = [
            (j, k)
            for j in depots
            for k, c in enumerate(capacities[j])
            if c > capacities[j][sizes[j]]
        ]
        if not larger:
            return None
        depot, size = larger[int(chance.random() * len(larger))]
        sizes[depot] = size
    return sizes


def savings_lists(data: SizingData, depots: Ints) -> Ints:
    """For each of `depots`, the customers by falling savings h over the nearest other one."""
    cost = data.travel[data.customers + depots, : data.customers]
    nearest, second = np.sort(cost, axis=0)[[0, min(1, len(depots) - 1)]]
    return np.argsort(cost - np.where(cost == nearest, second, nearest), axis=1, kind="stable")


@kernel
def allocate(
    lists: Ints, demand: Floats, room: Floats, chosen: Ints, beta: float, stream: Bits
) -> bool:
    """Give each customer that is `FREE` in `chosen` a row of `lists`. False if one finds no room.

    `room` is by row, and is used up.
    """
    log_of_miss = math.log(1 - beta)
    waiting = 0
    for row in chosen:
        waiting += row == FREE
    active = len(room)
    while waiting and active:
        row = below(stream, len(room))
        if room[row] < 0:
            continue
        customer = _pick(lists[row], demand, room[row], chosen, geometric(stream, log_of_miss))
        if customer < 0:
            room[row] = -1.0
            active -= 1
        else:
            chosen[customer] = row
            room[row] -= demand[customer]
            waiting -= 1
    return waiting == 0


@kernel
def _pick(candidates: Ints, demand: Floats, room: float, chosen: Ints, position: int) -> int:
    """The free customer that fits at `position`, going round the list; -1 if there is none."""
    while True:
        seen = 0
        for customer in candidates:
            if chosen[customer] == FREE and demand[customer] <= room:
                if seen == position:
                    return int(customer)
                seen += 1
        if seen == 0:
            return -1
        position %= seen
