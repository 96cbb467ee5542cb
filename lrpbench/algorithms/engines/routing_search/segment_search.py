"""Annealing by cross-exchanges, which can join and cross long routes as removing strings cannot.

Half of the cuts are long arcs, such as those between two clusters. The others are beside a
neighbour of the cut before them.
"""

import math
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.engines.routing_search.annealing import save_if_still_best
from lrpbench.algorithms.engines.routing_search.cross_exchange import (
    SUMS,
    Exchange,
    Tariff,
    added_cost,
    exchange,
    sum_along,
)
from lrpbench.algorithms.engines.routing_search.network import Network
from lrpbench.algorithms.engines.routing_search.recreate import random_depot
from lrpbench.algorithms.engines.routing_search.state import (
    NONE,
    State,
    new_route,
    penalised_cost,
    recount,
    release_if_empty,
    slots_for,
)
from lrpbench.algorithms.engines.routing_search.undo_log import UndoLog, end_iteration, touch
from lrpbench.algorithms.kernels.arrays import Ints, Records
from lrpbench.algorithms.kernels.jit import inlined, kernel, shared
from lrpbench.algorithms.kernels.random_numbers import below, uniform

_LONG_CUT_RATE = 0.5
_NEAR = 12
"""Any other cut is beside one of so many nearest customers."""
_DIRECTED_RATE = 0.7
"""On one-way costs, the probability that a move is drawn so that it reverses no segment."""
_SPLIT_RATE = 0.3
"""The probability that the segment between just two cuts goes to a new route, and is not turned."""
_MOST_CUTS = 4


class Segments(NamedTuple):
    """Scratch space for this search."""

    sums: Records
    long_arcs: Ints
    """The nodes that a long arc leaves. Those that have lost theirs are dropped when drawn."""
    listed: Ints
    """An array of one number: how many of `long_arcs` are in use."""
    cuts: Ints

    @classmethod
    def empty(cls, customers: int) -> "Segments":
        nodes = customers + slots_for(customers)
        arrays = (np.zeros(size, np.int64) for size in (nodes, 1, _MOST_CUTS))
        return cls(np.zeros(nodes, SUMS), *arrays)


class SegmentSchedule(NamedTuple):
    tries: int
    """A move that is made counts as one more try for each customer that it moves."""
    heat: float
    """The temperature, as a share of a move's second longest cut. A move between clusters looks
    worse than it is, until the ways through them have been adapted to it."""
    long_arc: float
    """The least cost of a long arc. All arcs of a depot count as long."""
    region: Ints
    one_way: bool = False
    """Whether costs depend on the direction."""


@kernel
def anneal_segments(
    net: Network, state: State, log: UndoLog, segments: Segments, schedule: SegmentSchedule
) -> None:
    if not schedule.tries:
        return
    recount(net, state)
    save_if_still_best(state)
    totals, left = state.totals[0], schedule.tries
    tariff = Tariff(net.vehicle_capacity, totals["load_penalty"], totals["route_penalty"])
    survey(net, state, segments, schedule)
    while left > 0:
        move, allowance, left = promising_move(net, state, segments, schedule, tariff, left)
        if move.start != NONE:
            threshold = penalised_cost(state) + allowance
            one, other = state.nodes[move.start]["route"], state.nodes[move.other_start]["route"]
            touch(log, len(net.demand) + one)
            touch(log, len(net.demand) + other)
            left -= exchange(net, state, log, segments.sums, move)
            accepted = penalised_cost(state) < threshold
            end_iteration(net, state, log, not accepted)
            if accepted:
                resurvey(net, state, segments, schedule, one)
                resurvey(net, state, segments, schedule, other)


@inlined
def survey(net: Network, state: State, segments: Segments, schedule: SegmentSchedule) -> None:
    segments.listed[0] = 0
    for route in range(len(state.routes)):
        if state.routes[route]["stops"] > 0:
            resurvey(net, state, segments, schedule, route)


@shared
def resurvey(
    net: Network, state: State, segments: Segments, schedule: SegmentSchedule, route: int
) -> None:
    """Renew a route's sums, and list its long arcs that are not listed yet."""
    sum_along(net, state, segments.sums, route)
    node = len(net.demand) + route
    for _ in range(state.routes[route]["stops"] + 1):
        at = segments.sums[node]["listed_at"]
        is_listed = at < segments.listed[0] and segments.long_arcs[at] == node
        if not is_listed and _is_long(net, state, schedule, node):
            segments.sums[node]["listed_at"] = segments.listed[0]
            segments.long_arcs[segments.listed[0]] = node
            segments.listed[0] += 1
        node = int(state.nodes[node]["next"])


@inlined
def _is_long(net: Network, state: State, schedule: SegmentSchedule, node: int) -> bool:
    n, record = len(net.demand), state.nodes[node]
    if node >= n:
        return bool(state.routes[node - n]["stops"] > 0)
    return bool(record["next"] >= n or record["arc_cost"] > schedule.long_arc)


@shared
def promising_move(
    net: Network,
    state: State,
    segments: Segments,
    schedule: SegmentSchedule,
    tariff: Tariff,
    tries: int,
) -> tuple[Exchange, float, int]:
    """Draw moves until one adds less than its random allowance. Return both, and the tries left.

    If there is none, the move starts at NONE. Its second route may be a new, empty one.
    """
    nodes = state.nodes
    while tries > 0:
        tries -= 1
        move = _random_move(net, state, segments, schedule)
        if move.start == NONE:
            continue
        cost = added_cost(net, state, segments.sums, move, tariff)
        longest, second = 0.0, 0.0
        for number in range(_MOST_CUTS):
            cut = move[number]
            is_new = (number == 0 or cut != move[number - 1]) and (
                number < 2 or move.start != move.other_start
            )
            arc = (
                nodes[cut]["arc_cost"] if is_new and nodes[cut]["arc_cost"] < net.dear_arc else 0.0
            )
            longest, second = max(longest, arc), max(second, min(longest, arc))
        temperature = schedule.heat * second
        # A move that changes nothing, such as reversing a whole route, would only take time.
        if cost < 10 * temperature and abs(cost) > 1e-9 * schedule.long_arc:
            allowance = -temperature * math.log(1 - uniform(state.stream))
            if cost < allowance:
                return move, allowance, tries
        release_if_empty(state, nodes[move.other_start]["route"])
    return Exchange(NONE, NONE, NONE, NONE), 0.0, 0


@inlined
def _random_move(
    net: Network, state: State, segments: Segments, schedule: SegmentSchedule
) -> Exchange:
    n, nodes, cuts, stream = len(net.demand), state.nodes, segments.cuts, state.stream
    count = 2 + below(stream, _MOST_CUTS - 1)
    none = Exchange(NONE, NONE, NONE, NONE)
    if not _draw_cuts(net, state, segments, schedule, count):
        return none
    a, b, c, d = cuts[0], cuts[1], cuts[2], cuts[3]
    one, other = nodes[a]["route"], nodes[b]["route"]
    if count == 2 and one == other:
        if uniform(stream) > _SPLIT_RATE:
            return Exchange(a, b, a, b)
        depot_node = new_route(net, state, random_depot(state, b))
        segments.sums[depot_node]["load"], segments.sums[depot_node]["position"] = 0.0, 0
        return Exchange(a, b, depot_node, depot_node)
    if count == 2:  # Each route gives either its head or its tail.
        start, end = (n + one, a) if below(stream, 2) else (a, int(nodes[n + one]["previous"]))
        c, d = (n + other, b) if below(stream, 2) else (b, int(nodes[n + other]["previous"]))
        return Exchange(start, end, c, d)
    if count == 3:
        last_two = other == nodes[c]["route"]
        if one == other and not (last_two and below(stream, 2)):
            return Exchange(a, b, c, c)
        return Exchange(b, c, a, a) if last_two else none
    return Exchange(a, b, c, d) if one == other and nodes[c]["route"] == nodes[d]["route"] else none


@inlined
def _draw_cuts(
    net: Network, state: State, segments: Segments, schedule: SegmentSchedule, count: int
) -> bool:
    """Draw cuts, and sort them by their routes and positions. Return whether they all differ."""
    n, nodes, cuts, stream = len(net.demand), state.nodes, segments.cuts, state.stream
    cut = schedule.region[below(stream, len(schedule.region))]
    # A directed cut ends at a neighbour of the start of the cut before it.
    directed = schedule.one_way and uniform(stream) < _DIRECTED_RATE
    for number in range(count):
        if uniform(stream) < _LONG_CUT_RATE and not (directed and number):
            cut = _long_cut(net, state, segments, schedule)
        elif number:
            end = int(nodes[cut]["next"])
            end = cut if end >= n or (cut < n and (directed or below(stream, 2))) else end
            cut = int(net.neighbours[end, below(stream, min(_NEAR, net.neighbours.shape[1]))])
            if nodes[cut]["route"] == NONE:
                return False
            cut = int(nodes[cut]["previous"]) if directed or below(stream, 2) else cut
        at = number
        while at and _rank(state, segments, cuts[at - 1]) >= _rank(state, segments, cut):
            if cuts[at - 1] == cut:
                return False
            cuts[at] = cuts[at - 1]
            at -= 1
        cuts[at] = cut
    return True


@inlined
def _rank(state: State, segments: Segments, node: int) -> int:
    return int(state.nodes[node]["route"] * len(state.nodes) + segments.sums[node]["position"])


@inlined
def _long_cut(net: Network, state: State, segments: Segments, schedule: SegmentSchedule) -> int:
    while True:
        at = below(state.stream, segments.listed[0])
        node = segments.long_arcs[at]
        if _is_long(net, state, schedule, node):
            return int(node)
        segments.listed[0] -= 1
        segments.long_arcs[at] = segments.long_arcs[segments.listed[0]]
        segments.sums[segments.long_arcs[at]]["listed_at"] = at
