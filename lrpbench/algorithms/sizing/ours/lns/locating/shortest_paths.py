"""Ridding a flow of its excesses, along successive shortest paths between depots."""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.sizing.ours.lns.locating.flow import (
    NONE,
    OPEN,
    SHIPMENTS,
    WORK,
    Flow,
    ship,
)
from lrpbench.algorithms.sizing.ours.lns.locating.sites import Sites

_MOST_WORK = 200_000_000
"""For one flow. What is left of the excesses then only makes the estimate a little low."""


class Paths(NamedTuple):
    """By depot: its distance, and the depot and the shipment by which it was reached."""

    distance: Floats
    giver: Ints
    shipment: Ints
    waiting: Ints

    @classmethod
    def empty(cls, depots: int) -> "Paths":
        return cls(np.zeros(depots), *np.zeros((3, depots), np.int64))


@kernel
def settle(sites: Sites, flow: Flow, paths: Paths, value: float, ceiling: float) -> float:
    """From the dual `value` up to the cheapest haul, or until it is past `ceiling`."""
    opened, tolerance = flow.opened[: flow.counts[OPEN]], 1e-9 * sites.total_demand
    most_work = flow.counts[WORK] + _MOST_WORK
    while value < ceiling and flow.counts[WORK] < most_work:
        source = opened[0]
        for depot in opened:
            source = depot if flow.excess[depot] > flow.excess[source] else source
        no_room = flow.counts[SHIPMENTS] + 3 * len(flow.layout) > len(flow.shipments)
        if flow.excess[source] <= tolerance or no_room:
            break
        sink = _nearest_with_room(sites, flow, paths, source, tolerance / len(opened))
        if sink == NONE:
            break
        for depot in opened:
            rise = max(0.0, paths.distance[sink] - paths.distance[depot])
            flow.price[depot] += rise
            value += rise * flow.excess[depot]
        _push(flow, paths, source, sink)
    return value


@inlined
def _nearest_with_room(sites: Sites, flow: Flow, paths: Paths, source: int, room: float) -> int:
    left = 0
    for depot in flow.opened[: flow.counts[OPEN]]:
        paths.distance[depot], paths.waiting[left] = np.inf, depot
        left += depot != source
    depot, paths.distance[source] = source, 0.0
    while flow.excess[depot] >= -room:
        if not left:
            return NONE
        number = flow.first[depot]
        while number != NONE:
            shipment = flow.shipments[number]
            if shipment["amount"] > 0:
                haul = sites.haul[shipment["cluster"]]
                base = paths.distance[depot] - haul[depot] - flow.price[depot]
                for position in range(left):
                    other = np.uint64(paths.waiting[position])
                    distance = base + haul[other] + flow.price[other]
                    if distance < paths.distance[other]:
                        paths.distance[other] = distance
                        paths.giver[other], paths.shipment[other] = depot, number
                flow.counts[WORK] += left + 2
            number = shipment["next"]
        nearest = 0
        for position in range(left):
            if paths.distance[paths.waiting[position]] < paths.distance[paths.waiting[nearest]]:
                nearest = position
        depot, left = paths.waiting[nearest], left - 1
        paths.waiting[nearest] = paths.waiting[left]
        flow.counts[WORK] += left + 10
        if paths.distance[depot] == np.inf:
            return NONE
    return int(depot)


@inlined
def _push(flow: Flow, paths: Paths, source: int, sink: int) -> None:
    amount, depot = min(flow.excess[source], -flow.excess[sink]), sink
    while depot != source:
        amount = min(amount, flow.shipments[paths.shipment[depot]]["amount"])
        depot = paths.giver[depot]
    flow.excess[source] -= amount
    flow.excess[sink] += amount
    depot = sink
    while depot != source:
        given, number = flow.shipments[paths.shipment[depot]], flow.first[depot]
        given["amount"] -= amount
        while number != NONE and flow.shipments[number]["cluster"] != given["cluster"]:
            number = flow.shipments[number]["next"]
        if number == NONE:
            ship(flow, depot, given["cluster"], amount)
        else:
            flow.shipments[number]["amount"] += amount
        depot = paths.giver[depot]
