"""Completion bounds: the most that the rest of a route can earn, by a recursion over its load.

The recursion counts load in whole steps, rounded down, and lets a route revisit a customer, but
not straight after the next one. For that it keeps the best value, its successor, and the best
value with another successor.

An offer lighter than one step could be revisited for ever. Its prize is therefore set aside as
`spare`, which every route is credited with, and its customer becomes a place to pass through.
"""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.pricing.ours.bp.beam_graph import Graph, Market, steps_in


class Best(NamedTuple):
    """By steps of room, and place."""

    value: Floats
    successor: Ints
    otherwise: Floats


class Completions(NamedTuple):
    leaving: Best
    """From a place that has been served."""
    arriving: Best
    """At a place that is served next."""
    spare: Floats
    """By place. At the depot's, the sum."""
    into: Floats
    """By end and start: the cheapest way, through any places that can be passed."""
    steps: Ints
    """By vertex."""

    @classmethod
    def empty(cls, market: Market) -> "Completions":
        places = len(market.demand) + 1
        shape = int(market.capacity * market.steps_per_load) + 2, places
        leaving, arriving = (
            Best(np.empty(shape), np.empty(shape, np.int64), np.empty(shape)) for _ in range(2)
        )
        steps = np.empty(market.demand.size, np.int64)
        return cls(leaving, arriving, np.empty(places), np.empty((places, places)), steps)


@kernel
def complete(market: Market, graph: Graph, bounds: Completions) -> float:
    """Fill `bounds`, and return the most that a whole route can earn."""
    size, leaving, arriving = graph.size[0], bounds.leaving, bounds.arriving
    passable = _set_aside(market, graph, bounds)
    top = steps_in(market, 0.0)
    for place in range(size):
        leaving.value[0, place] = -bounds.into[size, place]
        leaving.successor[0, place], leaving.otherwise[0, place] = size, -np.inf
    for room in range(top + 1):
        if room:
            _copy(leaving.value[room - 1], leaving.value[room], size)
            _copy(leaving.successor[room - 1], leaving.successor[room], size)
            _copy(leaving.otherwise[room - 1], leaving.otherwise[room], size)
        for place in range(size):
            if _arrive(graph, bounds, room, place):
                _offer_to_all(bounds, room, place, size)
        for place in range(size if passable else 0):
            if bounds.steps[graph.first[place]] == 0:
                passing = max(arriving.value[room, place], leaving.value[room, place])
                arriving.value[room, place] = arriving.otherwise[room, place] = passing

    best = -np.inf
    for place in range(size):
        best = max(best, arriving.value[top, place] - graph.arc[size, place])
    return float(best + bounds.spare[size])


@inlined
def _set_aside(market: Market, graph: Graph, bounds: Completions) -> bool:
    """Returns whether any place can be passed through."""
    size, into, passable = graph.size[0], bounds.into, False
    for end in range(size + 1):
        for start in range(size + 1):
            into[end, start] = graph.arc[start, end]
    bounds.spare[size] = 0.0
    for place in range(size):
        bounds.spare[place] = 0.0
        for vertex in range(graph.first[place], graph.first[place + 1]):
            bounds.steps[vertex] = int(graph.demand[vertex] * market.steps_per_load)
            if bounds.steps[vertex] == 0:
                bounds.spare[place] = max(bounds.spare[place], graph.prize[vertex])
        bounds.spare[size] += bounds.spare[place]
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
    """Choose the offer. Returns whether this room gives anything that less room did not."""
    leaving, arriving = bounds.leaving, bounds.arriving
    value, successor, otherwise = -np.inf, graph.size[0], -np.inf
    column, spare = np.uint64(place), bounds.spare[place]
    for vertex in range(np.uint64(graph.first[place]), np.uint64(graph.first[place + 1])):
        if bounds.steps[vertex] > room:
            break
        if bounds.steps[vertex]:
            # Unsigned indices spare numba its test for negative ones.
            left, prize = np.uint64(room - bounds.steps[vertex]), graph.prize[vertex] - spare
            best, after = prize + leaving.value[left, column], leaving.successor[left, column]
            loser = value if best > value else best
            second = prize + leaving.otherwise[left, column]
            second = loser if (after != successor) & (loser > second) else second
            otherwise = second if second > otherwise else otherwise
            successor = after if best > value else successor
            value = best if best > value else value
    arriving.value[room, place], arriving.otherwise[room, place] = value, otherwise
    arriving.successor[room, place] = successor
    return bool(
        value > -np.inf
        and (
            value != arriving.value[room - 1, place]
            or otherwise != arriving.otherwise[room - 1, place]
            or bounds.steps[graph.first[place]] == 0
        )
    )


@inlined
def _offer_to_all(bounds: Completions, room: int, place: int, size: int) -> None:
    """As their successor. The loop has no branch, so that it is vectorised.

    A store that may keep the old value would become a masked one, which is slow on AMD. Hence the
    sum with 0, and the successor blended by bits.
    """
    value, successor = bounds.leaving.value[room], bounds.leaving.successor[room]
    otherwise, into = bounds.leaving.otherwise[room], bounds.into[place]
    best, second = bounds.arriving.value[room, place], bounds.arriving.otherwise[room, place]
    barred = bounds.arriving.successor[room, place]
    for start in range(size):
        new, old = (second if start == barred else best) - into[start], value[start]
        loser, kept, before = old if new > old else new, otherwise[start], successor[start]
        loser = loser if before != place else -np.inf
        otherwise[start] = (loser if loser > kept else kept) + 0.0
        successor[start] = before ^ (
            (before ^ place) & (np.float64(old - new).view(np.int64) >> 63)
        )
        value[start] = new if new > old else old


@kernel
def best_through(
    market: Market, graph: Graph, before: Floats, bounds: Completions, ceilings: Floats
) -> None:
    """For each offer, the most that a route with it earns. `before` is `leaving`, reversed."""
    top, size = steps_in(market, 0.0), graph.size[0]
    for vertex in range(graph.first[size]):
        place, best = graph.place[vertex], -np.inf
        left = top - bounds.steps[vertex]
        for room in range(left + 1):
            best = max(best, before[room, place] + bounds.leaving.value[left - room, place])
        spare = bounds.spare[size] - bounds.spare[place]
        ceilings[graph.customer[place], graph.offer[vertex]] = best + graph.prize[vertex] + spare
