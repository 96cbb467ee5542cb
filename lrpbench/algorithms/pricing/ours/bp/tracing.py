"""The routes behind the completion bounds. They may repeat a customer, or be a little heavy."""

import numpy as np

from lrpbench.algorithms.kernels.arrays import Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.pricing.ours.bp.beam_graph import Graph, Market, steps_in
from lrpbench.algorithms.pricing.ours.bp.completion import Completions


@kernel
def trace(market: Market, graph: Graph, bounds: Completions, place: int, vertices: Ints) -> int:
    """Write the best route that starts at `place`, and return its length. 0 if there is none."""
    room, before, length = steps_in(market, 0.0), -1, 0
    while place < graph.size[0]:
        vertex = _best_offer(graph, bounds, room, place, before)
        if vertex < 0:
            return 0
        vertices[length], length, room = vertex, length + 1, room - bounds.steps[vertex]
        before, place = place, _best_successor(graph, bounds, room, place, before)
    return length if graph.arc[before, place] < np.inf else 0


@inlined
def _best_offer(graph: Graph, bounds: Completions, room: int, place: int, before: int) -> int:
    best, chosen, leaving = -np.inf, -1, bounds.leaving
    for vertex in range(graph.first[place], graph.first[place + 1]):
        left = room - bounds.steps[vertex]
        if 0 <= left < room:
            barred = leaving.successor[left, place] == before
            rest = leaving.otherwise[left, place] if barred else leaving.value[left, place]
            if graph.prize[vertex] + rest > best:
                best, chosen = graph.prize[vertex] + rest, vertex
    return chosen


@inlined
def _best_successor(graph: Graph, bounds: Completions, room: int, place: int, before: int) -> int:
    size, arriving = int(graph.size[0]), bounds.arriving
    best, chosen = -graph.arc[place, size], size
    for after in range(size):
        barred = arriving.successor[room, after] == place
        rest = arriving.otherwise[room, after] if barred else arriving.value[room, after]
        if after != before and rest - graph.arc[place, after] > best:
            best, chosen = rest - graph.arc[place, after], after
    return chosen
