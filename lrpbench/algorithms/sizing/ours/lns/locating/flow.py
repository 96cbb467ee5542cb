"""Who supplies whom under a layout: shipments from depots to clusters, and prices of capacity.

Every shipment comes from a depot at which its haul plus the price is least. So the dual value is
a lower bound on the cheapest haul at all times, and equals it once no depot has an excess.
"""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Floats, Ints, Records
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.sizing.ours.lns.locating.sites import CLOSED, Sites

NONE = -1
OPEN, SHIPMENTS, WORK = range(3)
SHIPMENT = np.dtype([("amount", np.float64), ("cluster", np.uint32), ("next", np.int32)])


class Flow(NamedTuple):
    layout: Ints
    opened: Ints
    counts: Ints
    """Of `OPEN` depots, of `SHIPMENTS` in use, and of steps of `WORK` so far."""
    price: Floats
    excess: Floats
    """By depot: what it ships, with its idle share, less its capacity."""
    first: Ints
    """By depot: the start of its list of shipments."""
    shipments: Records
    marks: Ints
    gains: Floats

    @classmethod
    def from_one_depot(cls, sites: Sites, depot: int) -> "Flow":
        clusters, depots = len(sites.demand), len(sites.sizes)
        shipments = np.zeros(4 * (clusters + depots) + 16, SHIPMENT)
        shipments["amount"][:clusters] = sites.demand
        shipments["cluster"][:clusters] = np.arange(clusters)
        shipments["next"][:clusters] = np.arange(clusters) - 1
        layout, first = np.full(depots, CLOSED), np.full(depots, NONE)
        layout[depot], first[depot] = 0, clusters - 1
        return cls(
            layout, np.full(depots, depot), np.array([1, clusters, 0]), np.zeros(depots),
            np.zeros(depots), first, shipments, np.zeros(clusters, np.int64),
            np.zeros((len(shipments), 2)),
        )  # fmt: skip


@inlined
def ship(flow: Flow, depot: int, cluster: int, amount: float) -> None:
    number = flow.counts[SHIPMENTS]
    flow.counts[SHIPMENTS] += 1
    flow.shipments[number]["amount"], flow.shipments[number]["cluster"] = amount, cluster
    _link(flow, number, depot)


@inlined
def _link(flow: Flow, number: int, depot: int) -> None:
    flow.shipments[number]["next"], flow.first[depot] = flow.first[depot], number


@kernel
def copy_flow(source: Flow, target: Flow) -> None:
    """Without the idle shares, and with one shipment at most from a depot to a cluster."""
    for depot in range(len(source.layout)):
        target.layout[depot] = source.layout[depot]
    target.marks[:] = NONE
    target.counts[OPEN], target.counts[SHIPMENTS] = source.counts[OPEN], 0
    for position in range(source.counts[OPEN]):
        depot = target.opened[position] = source.opened[position]
        target.price[depot], target.first[depot] = source.price[depot], NONE
        number, own = source.first[depot], target.counts[SHIPMENTS]
        while number != NONE:
            old = source.shipments[number]
            number = old["next"]
            if old["amount"] <= 0 or old["cluster"] == len(target.marks):
                continue
            if target.marks[old["cluster"]] >= own:
                target.shipments[target.marks[old["cluster"]]]["amount"] += old["amount"]
            else:
                target.marks[old["cluster"]] = target.counts[SHIPMENTS]
                ship(target, depot, old["cluster"], old["amount"])
    target.counts[WORK] += 3 * target.counts[SHIPMENTS]


@kernel
def change_layout(sites: Sites, flow: Flow, layout: Ints) -> float:
    """Of a fresh copy. Returns the dual value. Some depots may be left with an excess."""
    for depot in range(len(layout)):
        if layout[depot] != CLOSED and flow.layout[depot] == CLOSED:
            _open(sites, flow, depot, sites.capacity[depot, layout[depot]])
    kept = 0
    for depot in range(len(layout)):
        if layout[depot] != CLOSED:
            flow.opened[kept] = depot
            kept += 1
    flow.counts[OPEN] = kept
    for depot in range(len(layout)):
        if layout[depot] == CLOSED and flow.layout[depot] != CLOSED:
            _close(sites, flow, depot)
        flow.layout[depot] = layout[depot]
    return _balance(sites, flow)


@inlined
def _open(sites: Sites, flow: Flow, new: int, capacity: float) -> None:
    """At about the price at which it draws what it can hold."""
    haul, drawn, price, dear = sites.haul_by_depot, 0, 0.0, 0.0
    for depot in flow.opened[: flow.counts[OPEN]]:
        number = flow.first[depot]
        while number != NONE:
            cluster = flow.shipments[number]["cluster"]
            gain = haul[depot, cluster] + flow.price[depot] - haul[new, cluster]
            flow.gains[drawn, 0], flow.gains[drawn, 1] = gain, flow.shipments[number]["amount"]
            drawn, dear, number = (
                drawn + (gain > 0),
                max(dear, gain),
                flow.shipments[number]["next"],
            )
    for halving in range(8):
        asked, demand = (price + dear) / 2 if halving else 0.0, 0.0
        for row in range(drawn):
            demand += flow.gains[row, 1] * (flow.gains[row, 0] > asked)
        price, dear = (asked, dear) if demand > capacity else (price, asked)
        if dear == 0:
            break
    flow.price[new], flow.first[new] = price, NONE
    for depot in flow.opened[: flow.counts[OPEN]]:
        number, flow.first[depot] = flow.first[depot], NONE
        while number != NONE:
            cluster, following = flow.shipments[number]["cluster"], flow.shipments[number]["next"]
            gains = haul[depot, cluster] + flow.price[depot] - haul[new, cluster] > price
            _link(flow, number, new if gains else depot)
            number = following
    flow.opened[flow.counts[OPEN]] = new
    flow.counts[OPEN] += 1
    flow.counts[WORK] += 5 * flow.counts[SHIPMENTS] + 4 * drawn


@inlined
def _close(sites: Sites, flow: Flow, old: int) -> None:
    number = flow.first[old]
    while number != NONE:
        cluster, following = flow.shipments[number]["cluster"], flow.shipments[number]["next"]
        least, taker = np.inf, NONE
        for depot in flow.opened[: flow.counts[OPEN]]:
            if sites.haul[cluster, depot] + flow.price[depot] < least:
                least, taker = sites.haul[cluster, depot] + flow.price[depot], depot
        _link(flow, number, taker)
        number = following
        flow.counts[WORK] += flow.counts[OPEN]


@inlined
def _balance(sites: Sites, flow: Flow) -> float:
    """Work out the excesses, and share the idle capacity among the depots of the least price."""
    opened, least, idle, value = flow.opened[: flow.counts[OPEN]], np.inf, 0.0, 0.0
    for depot in opened:
        least = min(least, flow.price[depot])
    for depot in opened:
        flow.price[depot] -= least
        excess, number = -sites.capacity[depot, flow.layout[depot]], flow.first[depot]
        while number != NONE:
            shipment = flow.shipments[number]
            value += shipment["amount"] * sites.haul_by_depot[depot, shipment["cluster"]]
            excess, number = excess + shipment["amount"], shipment["next"]
        flow.excess[depot] = excess
        value, idle = value + flow.price[depot] * excess, idle - excess
    for last in (False, True):
        for depot in opened:
            share = idle if last else min(idle, -flow.excess[depot])
            if flow.price[depot] == 0 and share > 0:
                ship(flow, depot, len(sites.demand), share)
                flow.excess[depot] += share
                idle -= share
    flow.counts[WORK] += 2 * flow.counts[SHIPMENTS]
    return value
