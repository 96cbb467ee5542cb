"""The best ng-routes (Baldacci, Mingozzi and Roberti, 2011), by a recursion over the load.

A route may return to a customer only after it has visited a place whose ng-set lacks that customer.
A state is a place together with a memory, which is the part of its ng-set that is forbidden next.
Almost every load has a useful state, so all are tabulated, and a place's states are adjacent.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.pricing.ours.bp.beam_graph import Graph


class NgTable(NamedTuple):
    first_state: Ints
    """For each place, its state with an empty memory. The last entry is the number of states."""
    first_near: Ints
    near: Ints
    """For each place, the successors for which the memory matters, or that will remember it."""
    first_transition: Ints
    transition: NDArray[np.uint32]
    """For each such arc and each memory, the next state. The number of states means forbidden."""
    far_cost: Floats
    """By end and start, the cost of every other arc."""
    steps: Ints
    """The demand of each vertex, in steps. None is 0."""
    leaving: Floats
    """By the steps that are left and by state, the most that the rest of a route earns."""
    arriving: Floats
    """The same before a state's place is served, for the number of steps that is being filled."""
    onward: Floats
    """By place, the most that is earned after a far arc or the way home."""


@kernel
def fill_table(graph: Graph, table: NgTable) -> None:
    size, arriving, onward = graph.size[0], table.arriving, table.onward
    arriving[:] = -np.inf
    for place in range(size):
        onward[place] = -graph.arc[place, size]
    for room in range(len(table.leaving)):
        for place in range(size):
            before = arriving[table.first_state[place]]
            _arrive(graph, table, room, place)
            best, costs = arriving[table.first_state[place]], table.far_cost[place]
            for start in range(size if best > before else 0):
                new, old = best - costs[start], onward[start]
                onward[start] = (new if new > old else old) + 0.0  # See `_relax_arcs_into`.
        for place in range(size):
            _leave(graph, table, room, place)


@inlined
def _arrive(graph: Graph, table: NgTable, room: int, place: int) -> None:
    """Choose the best offer. With more room, no value is lower than before."""
    begin, end = np.uint64(table.first_state[place]), np.uint64(table.first_state[place + 1])
    for vertex in range(graph.first[place], graph.first[place + 1]):
        if table.steps[vertex] > room:
            break
        rest, prize = table.leaving[room - table.steps[vertex]], graph.prize[vertex]
        for state in range(begin, end):
            new, old = prize + rest[state], table.arriving[state]
            table.arriving[state] = (new if new > old else old) + 0.0


@inlined
def _leave(graph: Graph, table: NgTable, room: int, place: int) -> None:
    """Choose the best successor. A place's last state remembers most, and so is its worst."""
    begin, end = np.uint64(table.first_state[place]), np.uint64(table.first_state[place + 1])
    values, far, worst = table.leaving[room], table.onward[place], table.first_state[place + 1] - 1
    for state in range(begin, end):
        values[state] = far
    for arc in range(table.first_near[place], table.first_near[place + 1]):
        cost, at = graph.arc[place, table.near[arc]], np.uint64(table.first_transition[arc])
        if table.arriving[table.transition[at]] - cost > values[worst]:
            for memory in range(end - begin):
                new, old = (
                    table.arriving[table.transition[at + memory]] - cost,
                    values[begin + memory],
                )
                values[begin + memory] = new if new > old else old


@kernel
def trace_ng_route(graph: Graph, table: NgTable, place: int, vertices: Ints) -> int:
    """Write the best route that starts at `place`, and return its length."""
    size, room, state, length = graph.size[0], len(table.leaving) - 1, table.first_state[place], 0
    vertex = _best_offer(graph, table, room, place, state)[1]
    while vertex >= 0:
        vertices[length], length, room = vertex, length + 1, room - table.steps[vertex]
        start, arc = graph.place[vertex], table.first_near[graph.place[vertex]]
        memory, best, vertex = state - table.first_state[start], -graph.arc[start, size], -1
        for end in range(size):
            reached = table.first_state[end]
            if arc < table.first_near[start + 1] and table.near[arc] == end:
                reached, arc = (
                    np.int64(table.transition[table.first_transition[arc] + memory]),
                    arc + 1,
                )
            if reached < table.first_state[size]:
                value, offer = _best_offer(graph, table, room, end, reached)
                if value - graph.arc[start, end] > best:
                    best, vertex, state = value - graph.arc[start, end], offer, reached
    return length


@inlined
def _best_offer(
    graph: Graph, table: NgTable, room: int, place: int, state: int
) -> tuple[float, int]:
    best, chosen = -np.inf, -1
    for vertex in range(graph.first[place], graph.first[place + 1]):
        if table.steps[vertex] <= room:
            value = graph.prize[vertex] + table.leaving[room - table.steps[vertex], state]
            if value > best:
                best, chosen = value, vertex
    return best, chosen
