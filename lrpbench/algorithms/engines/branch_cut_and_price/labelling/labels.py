"""The labels of one labelling, and how a forward label is concatenated with a backward one.

A label stands for a path from the depot. Labels are stored in buckets by their place and their
load, as in Sadykov, Uchoa and Pessoa (2021). Kernels fill the arrays; only Python allocates them.
"""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Bits, Floats, Ints, Records
from lrpbench.algorithms.kernels.bits import ONE, lowest_bit, sum_over_bits
from lrpbench.algorithms.kernels.jit import inlined

MAX_SUBSET_ROWS = 128
"""A label has two words for the states of the subset-row cuts."""
LABEL = np.dtype(
    [
        ("cost", np.float64),  # The path's reduced cost.
        ("ng_memory", np.uint64),  # The members of its place's ng-set that it may not visit next.
        ("subset_state_0", np.uint64),  # A bit for each subset-row cut, which is set if the next
        ("subset_state_1", np.uint64),  # visit to that subset pays the cut's penalty.
        ("load", np.int32),
        ("parent", np.int32),
        ("place", np.int32),
    ],
    align=True,
)
BUCKET = np.dtype(
    [
        ("least", np.float64),  # The least cost in this bucket, or in a lighter one at its place.
        ("dominated_from", np.float64),  # From this cost up, a lighter label dominates any label.
        ("begin", np.int32),  # Its labels are `begin:end`, the cheapest first.
        ("end", np.int32),
        ("below", np.int32),  # The next lighter level that has labels at this place, or 0.
    ],
    align=True,
)


class Graph(NamedTuple):
    """One depot's graph in one direction. Its places are the customers, and then the depot."""

    arc: Floats
    """The reduced cost of each arc, which is infinite where there is none."""
    demand: Ints
    capacity: int
    bucket_width: int
    """A label's level is its load over this. No demand is less, so each arc raises the level."""
    ng_sets: Ints
    """The members of each place's ng-set, with the place itself first."""
    ng_bit: Bits
    """By place and customer, the customer's bit in an ng-memory there, or 0 if it has none."""
    subset_members: Bits
    subset_memory: Bits
    subset_penalty: Floats
    """These three are the fields of `SubsetRows`."""


class Labels(NamedTuple):
    all: Records
    """The first label is the empty path, and the last is scratch space."""
    buckets: Records
    """By place and level."""
    size: Ints
    """An array of one number: how many labels there are."""
    predecessors: Bits
    """For each place, the set of places that have an arc to it."""
    occupied: Bits
    """For each level, the set of places that have labels at it."""

    @classmethod
    def empty(cls, places: int, levels: int, room: int) -> "Labels":
        sets = (np.zeros((rows, places // 64 + 1), np.uint64) for rows in (places, levels))
        buckets = np.zeros((places, levels), BUCKET)
        return cls(np.zeros(room, LABEL), buckets, np.zeros(1, np.int64), *sets)


@inlined
def ng_memory_at(graph: Graph, label: np.void, place: int) -> np.uint64:
    """What a path still remembers on arriving at `place`. If bit 0 is set, it may not go there."""
    memory, left = np.uint64(0), label["ng_memory"]
    while left:
        memory |= graph.ng_bit[place, graph.ng_sets[label["place"], lowest_bit(left)]]
        left &= left - ONE
    return memory


@inlined
def subset_penalties(graph: Graph, cuts_0: np.uint64, cuts_1: np.uint64) -> float:
    """Sum the penalties of a set of subset-row cuts, which is given as two words."""
    penalty = graph.subset_penalty
    return sum_over_bits(penalty[0], cuts_0) + sum_over_bits(penalty[1], cuts_1)


@inlined
def visit_penalties(graph: Graph, label: np.void, place: int) -> float:
    """Sum the penalties of the subset-row cuts that count the path if it goes on to `place`."""
    members = graph.subset_members[place]
    return subset_penalties(
        graph, label["subset_state_0"] & members[0], label["subset_state_1"] & members[1]
    )


@inlined
def may_complete(graph: Graph, backward: Labels, label: np.void, place: int, limit: float) -> bool:
    """Test by a completion bound whether `completion` could find anything."""
    level = (graph.capacity - label["load"]) // graph.bucket_width
    least = backward.buckets[place, level]["least"]
    return bool(label["cost"] + graph.arc[label["place"], place] + least < limit)


@inlined
def completion(
    graph: Graph,
    backward: Labels,
    label: np.void,
    place: int,
    ng_memory: np.uint64,
    limit: float,
    best: bool,
) -> tuple[float, int]:
    """Find a backward label at `place` that completes `label` to a route of less than `limit`.

    Return that route's cost and the backward label, or `limit` and -1. With `best` the route is the
    cheapest, and otherwise the first that is found.
    """
    start, room = label["cost"] + graph.arc[label["place"], place], graph.capacity - label["load"]
    found, level = -1, room // graph.bucket_width
    while level:
        bucket = backward.buckets[place, level]
        level = bucket["below"]
        if start + bucket["least"] >= limit:
            break
        for number in range(bucket["begin"], bucket["end"]):
            other = backward.all[number]
            cost = start + other["cost"]
            if cost >= limit:
                break
            if other["load"] <= room and not ng_memory & other["ng_memory"]:
                cost += subset_penalties(
                    graph,
                    label["subset_state_0"] & other["subset_state_0"],
                    label["subset_state_1"] & other["subset_state_1"],
                )
                if cost < limit:
                    if not best:
                        return cost, number
                    limit, found = cost, number
    return limit, found
