"""Listing every route within a gap (Baldacci, Christofides and Mingozzi, 2008).

Of the paths through the same customers to the same place, the one that truly costs least stays.
It takes the least reduced cost of them all, so that it goes wherever any of them could.
"""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Bits, Floats, Ints, Records
from lrpbench.algorithms.kernels.bits import ONE
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.kernels.random_numbers import scramble
from lrpbench.algorithms.sizing.ours.bcp.labelling.extension import FULL
from lrpbench.algorithms.sizing.ours.bcp.labelling.labels import (
    LABEL,
    Graph,
    Labels,
    charge,
    completion,
    may_complete,
)

_BETWEEN_PAUSES = 20_000


class Paths(NamedTuple):
    all: Records
    """In the order of their numbers of stops. Their subset rows forget nothing."""
    travel: Floats
    visited: Bits
    slots: Ints
    """A hash table, in which 0 is free."""
    size: Ints

    @classmethod
    def starting(cls, customers: int, room: int) -> "Paths":
        paths = np.zeros(room, LABEL)
        paths[0]["place"] = customers
        visited = np.zeros((room, customers // 64 + 1), np.uint64)
        slots = np.zeros(2 << room.bit_length(), np.int64)
        return cls(paths, np.zeros(room), visited, slots, np.ones(1, np.int64))


@kernel
def list_paths(
    graph: Graph, travel: Floats, back: Labels, paths: Paths, gap: float, at: int
) -> int:
    """Extend the paths from `at` on, until a pause. Returns the next one, or `FULL`."""
    for number in range(at, at + _BETWEEN_PAUSES):
        if number == paths.size[0]:
            return number
        path = paths.all[number]
        for place in range(len(graph.weight)):
            if may_complete(graph, back, path, place, gap) and not _has(paths, number, place):
                memory = np.uint64(0)
                for neighbour in graph.neighbours[place]:
                    if _has(paths, number, neighbour):
                        memory |= graph.bit[place, neighbour]
                if completion(graph, back, path, place, memory, gap, False)[1] >= 0:
                    if paths.size[0] == len(paths.all):
                        return FULL
                    _add(graph, travel, paths, number, place)
    return at + _BETWEEN_PAUSES


@inlined
def _has(paths: Paths, number: int, customer: int) -> bool:
    return bool(paths.visited[number, customer >> 6] >> np.uint64(customer & 63) & ONE)


@inlined
def _add(graph: Graph, travel: Floats, paths: Paths, parent: int, place: int) -> None:
    path, fresh, members = paths.all[parent], paths.size[0], graph.members[place]
    key = np.uint64(place)
    for word in range(paths.visited.shape[1]):
        bit = np.uint64(word == place >> 6) << np.uint64(place & 63)
        paths.visited[fresh, word] = paths.visited[parent, word] | bit
        key = scramble(scramble(key) ^ paths.visited[fresh, word])
    slot = np.int64(key >> ONE) & (len(paths.slots) - 1)
    while paths.slots[slot] and not _same(paths, paths.slots[slot], fresh, place):
        slot = (slot + 1) & (len(paths.slots) - 1)
    number = paths.slots[slot] or fresh
    new = paths.all[number]
    if number == fresh:
        paths.slots[slot], paths.size[0], paths.travel[fresh] = fresh, fresh + 1, np.inf
        new["cost"], new["place"], new["load"] = np.inf, place, path["load"] + graph.weight[place]
        new["odd"], new["odd2"] = path["odd"] ^ members[0], path["odd2"] ^ members[1]
    cost = path["cost"] + charge(graph, path["odd"] & members[0], path["odd2"] & members[1])
    new["cost"] = min(new["cost"], cost + graph.arc[path["place"], place])
    length = paths.travel[parent] + travel[path["place"], place]
    if length < paths.travel[number]:
        paths.travel[number], new["parent"] = length, parent


@inlined
def _same(paths: Paths, one: int, other: int, place: int) -> bool:
    same: bool = paths.all[one]["place"] == place
    for word in range(paths.visited.shape[1]):
        same &= paths.visited[one, word] == paths.visited[other, word]
    return same
