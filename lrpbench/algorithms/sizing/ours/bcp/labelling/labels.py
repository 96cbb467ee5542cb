"""The arrays of one labelling. Kernels fill them; only Python allocates."""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Bits, Floats, Ints, Records
from lrpbench.algorithms.kernels.bits import ONE, lowest_bit, sum_over_bits
from lrpbench.algorithms.kernels.jit import inlined

MOST_SUBSETS = 128
LABEL = np.dtype(
    [
        ("cost", np.float64),
        *((name, np.uint64) for name in ("memory", "odd", "odd2")),
        *((name, np.int32) for name in ("load", "parent", "place")),
    ],
    align=True,
)
"""A path from the depot. `memory` has the neighbours of its place that it may not visit next, and
`odd` and `odd2` the subset rows whose members it has visited an odd number of times."""
CELL = np.dtype(
    [
        *((name, np.float64) for name in ("least", "beaten")),
        *((name, np.int32) for name in ("begin", "end", "below")),
    ],
    align=True,
)
"""The labels of a place and a bucket of loads, cheapest first. `least` covers lighter ones too.
From the cost `beaten`, a lighter one dominates whatever comes. `below` is the next lighter bucket
that has any, or 0."""


class Graph(NamedTuple):
    """Of one depot, in one direction. Its places are the customers, and then the depot."""

    arc: Floats
    weight: Ints
    capacity: int
    bucket: int
    """A bucket's width, which no weight is below."""
    neighbours: Ints
    """By place, with itself first."""
    bit: Bits
    """By place and customer: that customer's bit in a memory at the place, or 0."""
    members: Bits
    remembered: Bits
    penalty: Floats
    """These three are of the subset rows."""


class Labels(NamedTuple):
    all: Records
    """The first is the empty path, and the last is scratch."""
    cells: Records
    size: Ints
    sources: Bits
    """By place: where its arcs come from."""
    occupied: Bits
    """By bucket: the places that have labels in it."""

    @classmethod
    def empty(cls, places: int, buckets: int, room: int) -> "Labels":
        sets = (np.zeros((rows, places // 64 + 1), np.uint64) for rows in (places, buckets))
        cells = np.zeros((places, buckets), CELL)
        return cls(np.zeros(room, LABEL), cells, np.zeros(1, np.int64), *sets)


@inlined
def memory_at(graph: Graph, label: np.void, place: int) -> np.uint64:
    """What a path still remembers on its arrival. It may not go there if bit 0 is set."""
    memory, left = np.uint64(0), label["memory"]
    while left:
        memory |= graph.bit[place, graph.neighbours[label["place"], lowest_bit(left)]]
        left &= left - ONE
    return memory


@inlined
def charge(graph: Graph, odd: np.uint64, odd2: np.uint64) -> float:
    return sum_over_bits(graph.penalty[0], odd) + sum_over_bits(graph.penalty[1], odd2)


@inlined
def may_complete(graph: Graph, back: Labels, label: np.void, place: int, limit: float) -> bool:
    """A quick test that `completion` can find anything."""
    room = (graph.capacity - label["load"]) // graph.bucket
    return bool(
        label["cost"] + graph.arc[label["place"], place] + back.cells[place, room]["least"] < limit
    )


@inlined
def completion(
    graph: Graph,
    back: Labels,
    label: np.void,
    place: int,
    memory: np.uint64,
    limit: float,
    best: bool,
) -> tuple[float, int]:
    """A backward label at `place` that gives a route below `limit`: the `best`, or any, or -1."""
    start, room = label["cost"] + graph.arc[label["place"], place], graph.capacity - label["load"]
    found, bucket = -1, room // graph.bucket
    while bucket:
        cell = back.cells[place, bucket]
        bucket = cell["below"]
        if start + cell["least"] >= limit:
            break
        for number in range(cell["begin"], cell["end"]):
            other = back.all[number]
            cost = start + other["cost"]
            if cost >= limit:
                break
            if other["load"] <= room and not memory & other["memory"]:
                cost += charge(graph, label["odd"] & other["odd"], label["odd2"] & other["odd2"])
                if cost < limit:
                    if not best:
                        return cost, number
                    limit, found = cost, number
    return limit, found
