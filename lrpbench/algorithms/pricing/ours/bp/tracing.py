"""Tracing back the q-routes that attain the completion bounds.

Such a route may repeat a customer, and may be a little too heavy, since loads are rounded down.
"""

import numpy as np

from lrpbench.algorithms.kernels.arrays import Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.pricing.ours.bp.beam_graph import Graph, Network, steps_left
from lrpbench.algorithms.pricing.ours.bp.completion import Completions


@kernel
def trace(net: Network, graph: Graph, bounds: Completions, place: int, vertices: Ints) -> int:
    """Write the best route that starts at `place`, and return its length, or 0 if there is none."""
    room, before, length = steps_left(net, 0.0), -1, 0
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
            rest = leaving.second_best[left, place] if barred else leaving.value[left, place]
            if graph.prize[vertex] + rest > best:
                best, chosen = graph.prize[vertex] + rest, vertex
    return chosen


@inlined
def _best_successor(graph: Graph, bounds: Completions, room: int, place: int, before: int) -> int:
    size, arriving = int(graph.size[0]), bounds.arriving
    best, chosen = -graph.arc[place, size], size
    for after in range(size):
        barred = arriving.successor[room, after] == place
        rest = arriving.second_best[room, after] if barred else arriving.value[room, after]
        if after != before and rest - graph.arc[place, after] > best:
            best, chosen = rest - graph.arc[place, after], after
    return chosen
