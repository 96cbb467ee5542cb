"""Completion bounds: the most that the rest of a route can earn, by a recursion over its load.

The recursion counts load in whole steps, rounded down, and lets a route revisit a customer, but
not straight after the next one. For that it keeps the best value, its successor, and the best
value with another successor. These are the q-routes of Christofides, Mingozzi and Toth (1981).

An offer lighter than one step could be revisited for ever. So its prize is set aside and credited
to every route, and its customer becomes a place that a route may pass through.
"""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.pricing.ours.bp.beam_graph import Graph, Network, steps_left


class Best(NamedTuple):
    """The recursion's values, by the steps of capacity that are left and by place."""

    value: Floats
    successor: Ints
    second_best: Floats
    """The best value with another successor."""


class Completions(NamedTuple):
    leaving: Best
    """The bounds on leaving a place that has been served."""
    arriving: Best
    """The bounds on arriving at a place that is served next."""
    light_prizes: Floats
    """The prize that is set aside for each place. The depot's entry is the sum of all."""
    into: Floats
    """By end and start, the cost of the cheapest way, through any places that can be passed."""
    steps: Ints
    """The demand of each vertex, in steps."""

    @classmethod
    def empty(cls, net: Network) -> "Completions":
        places = len(net.demand) + 1
        shape = int(net.capacity * net.steps_per_load) + 2, places
        leaving, arriving = (
            Best(np.empty(shape), np.empty(shape, np.int64), np.empty(shape)) for _ in range(2)
        )
        steps = np.empty(net.demand.size, np.int64)
        return cls(leaving, arriving, np.empty(places), np.empty((places, places)), steps)


@kernel
def complete(net: Network, graph: Graph, bounds: Completions) -> float:
    """Fill `bounds`, and return the most that a whole route can earn."""
    size, leaving, arriving = graph.size[0], bounds.leaving, bounds.arriving
    passable = _set_light_offers_aside(net, graph, bounds)
    top = steps_left(net, 0.0)
    for place in range(size):
        leaving.value[0, place] = -bounds.into[size, place]
        leaving.successor[0, place], leaving.second_best[0, place] = size, -np.inf
    for room in range(top + 1):
        if room:
            _copy(leaving.value[room - 1], leaving.value[room], size)
            _copy(leaving.successor[room - 1], leaving.successor[room], size)
            _copy(leaving.second_best[room - 1], leaving.second_best[room], size)
        for place in range(size):
            if _arrive(graph, bounds, room, place):
                _relax_arcs_into(bounds, room, place, size)
        if not passable:
            continue
        for place in range(size):
            if bounds.steps[graph.first[place]] == 0:
                passing = max(arriving.value[room, place], leaving.value[room, place])
                arriving.value[room, place] = arriving.second_best[room, place] = passing

    best = -np.inf
    for place in range(size):
        best = max(best, arriving.value[top, place] - graph.arc[size, place])
    return float(best + bounds.light_prizes[size])


@inlined
def _set_light_offers_aside(net: Network, graph: Graph, bounds: Completions) -> bool:
    """Fill `light_prizes`, `steps` and `into`. Return whether any place can be passed through."""
    size, into, passable = graph.size[0], bounds.into, False
    for end in range(size + 1):
        for start in range(size + 1):
            into[end, start] = graph.arc[start, end]
    bounds.light_prizes[size] = 0.0
    for place in range(size):
        bounds.light_prizes[place] = 0.0
        for vertex in range(graph.first[place], graph.first[place + 1]):
            bounds.steps[vertex] = int(graph.demand[vertex] * net.steps_per_load)
            if bounds.steps[vertex] == 0:
                bounds.light_prizes[place] = max(bounds.light_prizes[place], graph.prize[vertex])
        bounds.light_prizes[size] += bounds.light_prizes[place]
        if bounds.steps[graph.first[place]] == 0:
            passable = True
            for end in range(size + 1):
                onwards = into[end, place]
                for start in range(size + 1):
                    into[end, start] = min(into[end, start], into[place, start] + onwards)
    for place in range(size):
        into[place, place] = np.inf
    return passable


@inlined
def _copy(source: Floats | Ints, target: Floats | Ints, size: int) -> None:
    for place in range(size):
        target[place] = source[place]


@inlined
def _arrive(graph: Graph, bounds: Completions, room: int, place: int) -> bool:
    """Choose the best offer on arrival. Return whether this room gives more than less room did."""
    leaving, arriving = bounds.leaving, bounds.arriving
    value, successor, second_best = -np.inf, graph.size[0], -np.inf
    column, light_prizes = np.uint64(place), bounds.light_prizes[place]
    for vertex in range(np.uint64(graph.first[place]), np.uint64(graph.first[place + 1])):
        if bounds.steps[vertex] > room:
            break
        if bounds.steps[vertex]:
            # Unsigned indices light_prizes numba its test for negative ones.
            left, prize = np.uint64(room - bounds.steps[vertex]), graph.prize[vertex] - light_prizes
            best, after = prize + leaving.value[left, column], leaving.successor[left, column]
            loser = value if best > value else best
            second = prize + leaving.second_best[left, column]
            second = loser if (after != successor) & (loser > second) else second
            second_best = second if second > second_best else second_best
            successor = after if best > value else successor
            value = best if best > value else value
    arriving.value[room, place], arriving.second_best[room, place] = value, second_best
    arriving.successor[room, place] = successor
    return bool(
        value > -np.inf
        and (
            value != arriving.value[room - 1, place]
            or second_best != arriving.second_best[room - 1, place]
            or bounds.steps[graph.first[place]] == 0
        )
    )


@inlined
def _relax_arcs_into(bounds: Completions, room: int, place: int, size: int) -> None:
    """Try `place` as the successor of every other place.

    The loop has no branch, so that it is vectorised. A store that may keep the old value would
    become a masked one, which is slow on AMD. That is why 0 is added to one value, and why the
    successor is blended by bits.
    """
    value, successor = bounds.leaving.value[room], bounds.leaving.successor[room]
    second_best, into = bounds.leaving.second_best[room], bounds.into[place]
    best, second = bounds.arriving.value[room, place], bounds.arriving.second_best[room, place]
    barred = bounds.arriving.successor[room, place]
    for start in range(size):
        new, old = (second if start == barred else best) - into[start], value[start]
        loser, kept, before = old if new > old else new, second_best[start], successor[start]
        loser = loser if before != place else -np.inf
        second_best[start] = (loser if loser > kept else kept) + 0.0
        successor[start] = before ^ (
            (before ^ place) & (np.float64(old - new).view(np.int64) >> 63)
        )
        value[start] = new if new > old else old


@kernel
def best_through(
    net: Network, graph: Graph, before: Floats, bounds: Completions, profits: Floats
) -> None:
    """Write to `profits`, for each offer, the most that a route with it earns.

    `before` has the values of `leaving` on the reversed graph, which bound the way to the offer.
    """
    top, size = steps_left(net, 0.0), graph.size[0]
    for vertex in range(graph.first[size]):
        place, best = graph.place[vertex], -np.inf
        left = top - bounds.steps[vertex]
        for room in range(left + 1):
            best = max(best, before[room, place] + bounds.leaving.value[left - room, place])
        light_prizes = bounds.light_prizes[size] - bounds.light_prizes[place]
        profits[graph.customer[place], graph.offer[vertex]] = (
            best + graph.prize[vertex] + light_prizes
        )
