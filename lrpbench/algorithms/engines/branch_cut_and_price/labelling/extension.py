"""Label setting: making all undominated labels, in order of their level of load.

Each bucket pulls its labels from the lighter buckets, so it is complete before the next begins.
Dominance allows for subset-row cuts as in Jepsen et al. (2008).
"""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.engines.branch_cut_and_price.labelling.labels import (
    Graph,
    Labels,
    completion,
    may_complete,
    ng_memory_at,
    subset_penalties,
    visit_penalties,
)
from lrpbench.algorithms.kernels.bits import ONE, lowest_bit
from lrpbench.algorithms.kernels.jit import inlined, kernel

OUT_OF_ROOM = -1
_LABELS_PER_CALL = 5000
"""A kernel cannot read the clock, so it returns after about this many labels."""


class Limits(NamedTuple):
    labels_per_bucket: int
    """A limit makes the labelling a heuristic. With 1, dominance compares only cost and load."""
    gap: float
    """A label past half the capacity is extended only if it can end in a route of less than this.

    With minus infinity none is, which is enough to find the best route.
    """


@kernel
def extend(graph: Graph, labels: Labels, backward: Labels, limits: Limits, first: int) -> int:
    """Fill some levels from `first` on. Return the next level, or `OUT_OF_ROOM`."""
    n, levels = len(graph.demand), labels.buckets.shape[1]
    if first == 0:
        _start(graph, labels)
    pause = labels.size[0] + _LABELS_PER_CALL
    for level in range(max(1, first), levels):
        if labels.size[0] > pause:
            return level
        labels.occupied[level] = 0
        for place in range(n):
            bucket, lighter = labels.buckets[place, level], labels.buckets[place, level - 1]
            bucket["begin"] = bucket["end"] = labels.size[0]
            bucket["least"] = lighter["least"]
            bucket["dominated_from"] = _dominated_from(graph, labels, limits, lighter)
            bucket["below"] = level - 1 if lighter["end"] > lighter["begin"] else lighter["below"]
            if not _fill(graph, labels, backward, limits, place, level):
                return OUT_OF_ROOM
            if bucket["end"] > labels.size[0]:
                labels.size[0] = bucket["end"]
                labels.occupied[level, place >> 6] |= ONE << np.uint64(place & 63)
    return int(levels)


@inlined
def _start(graph: Graph, labels: Labels) -> None:
    """Leave only the empty path at the depot, and note each place's predecessors."""
    n, empty = len(graph.demand), labels.all[0]
    labels.predecessors[:], labels.occupied[0] = 0, 0
    for place in range(n + 1):
        labels.buckets[place, 0]["least"] = labels.buckets[place, 0]["dominated_from"] = np.inf
        for start in range(n + 1):
            if graph.arc[start, place] < np.inf:
                labels.predecessors[place, start >> 6] |= ONE << np.uint64(start & 63)
    labels.occupied[0, n >> 6] = ONE << np.uint64(n & 63)
    empty["place"] = n
    labels.size[0] = labels.buckets[n, 0]["end"] = 1


@inlined
def _dominated_from(graph: Graph, labels: Labels, limits: Limits, lighter: np.void) -> float:
    """The cost from which every label of the next bucket is dominated, whatever it remembers.

    A label that remembers only its own place can go wherever a heavier one can.
    """
    cost: float = lighter["least"] if limits.labels_per_bucket == 1 else lighter["dominated_from"]
    for number in range(lighter["begin"], lighter["end"]):
        label = labels.all[number]
        if label["ng_memory"] == ONE:
            at_worst = subset_penalties(graph, label["subset_state_0"], label["subset_state_1"])
            cost = min(cost, label["cost"] + at_worst)
    return cost


@inlined
def _fill(
    graph: Graph, labels: Labels, backward: Labels, limits: Limits, place: int, level: int
) -> bool:
    """Extend every label that leads into one bucket. Return False if the array is full."""
    width, demand = graph.bucket_width, graph.demand[place]
    low = level * width - demand
    high = min(low + width - 1, graph.capacity - demand)
    if limits.gap == -np.inf:
        high = min(high, graph.capacity // 2)
    if high < max(low, 0):
        return True
    dominated_from = labels.buckets[place, level]["dominated_from"]
    for lighter in range(max(low, 0) // width, high // width + 1):
        for word in range(labels.predecessors.shape[1]):
            starts = labels.predecessors[place, word] & labels.occupied[lighter, word]
            while starts:
                start, starts = 64 * word + lowest_bit(starts), starts & (starts - ONE)
                source = labels.buckets[start, lighter]
                too_costly = dominated_from - graph.arc[start, place]
                for number in range(source["begin"], source["end"]):
                    label = labels.all[number]
                    if label["cost"] >= too_costly:
                        break
                    if label["load"] < low or label["load"] > high:
                        continue
                    if _extend_label(graph, labels, backward, limits, number, place, level):
                        if labels.buckets[place, level]["end"] + 2 >= len(labels.all):
                            return False
                        _insert(graph, labels, limits, place, level)
    return True


@inlined
def _extend_label(
    graph: Graph,
    labels: Labels,
    backward: Labels,
    limits: Limits,
    parent: int,
    place: int,
    level: int,
) -> bool:
    """Write a label's extension to the scratch label, and return whether it is worth keeping."""
    label, new = labels.all[parent], labels.all[len(labels.all) - 1]
    bucket, most = labels.buckets[place, level], limits.labels_per_bucket
    cost = label["cost"] + graph.arc[label["place"], place]
    if most == 1 and cost >= bucket["least"]:
        return False
    if bucket["end"] - bucket["begin"] == most and cost >= labels.all[bucket["end"] - 1]["cost"]:
        return False
    past_half = label["load"] > graph.capacity // 2
    if past_half and not may_complete(graph, backward, label, place, limits.gap):
        return False
    if label["ng_memory"] & graph.ng_bit[label["place"], place]:
        return False
    ng_memory = ng_memory_at(graph, label, place)
    members, remembered = graph.subset_members[place], graph.subset_memory[place]
    new["cost"] = cost + visit_penalties(graph, label, place)
    new["subset_state_0"] = (label["subset_state_0"] & remembered[0]) ^ members[0]
    new["subset_state_1"] = (label["subset_state_1"] & remembered[1]) ^ members[1]
    new["load"], new["ng_memory"] = label["load"] + graph.demand[place], ng_memory | ONE
    new["parent"], new["place"] = parent, place
    if most == 1:
        return bool(new["cost"] < bucket["least"])
    if past_half and completion(graph, backward, label, place, ng_memory, limits.gap, False)[1] < 0:
        return False
    return not _is_dominated(graph, labels, place, level)


@inlined
def _dominates(graph: Graph, one: np.void, other: np.void) -> bool:
    """Whether `one` is no worse, even if it later pays each penalty that `other` may escape."""
    if one["ng_memory"] & ~other["ng_memory"] or one["load"] > other["load"]:
        return False
    at_worst = subset_penalties(
        graph,
        one["subset_state_0"] & ~other["subset_state_0"],
        one["subset_state_1"] & ~other["subset_state_1"],
    )
    return bool(one["cost"] + at_worst <= other["cost"])


@inlined
def _is_dominated(graph: Graph, labels: Labels, place: int, level: int) -> bool:
    """Whether a label of this bucket, or of a lighter one, dominates the scratch label."""
    new = labels.all[len(labels.all) - 1]
    while level:
        bucket = labels.buckets[place, level]
        level = bucket["below"]
        if bucket["least"] > new["cost"]:
            break
        for number in range(bucket["begin"], bucket["end"]):
            if labels.all[number]["cost"] > new["cost"]:
                break
            if _dominates(graph, labels.all[number], new):
                return True
    return False


@inlined
def _insert(graph: Graph, labels: Labels, limits: Limits, place: int, level: int) -> None:
    """Sort the scratch label into its bucket, and drop the labels there that it dominates.

    The bucket is the last in the array so far, so it can grow.
    """
    bucket, store, new = labels.buckets[place, level], labels.all, labels.all[len(labels.all) - 1]
    at = int(bucket["end"])
    while at > bucket["begin"] and store[at - 1]["cost"] >= new["cost"]:
        store[at] = store[at - 1]
        at -= 1
    store[at], end = new, at + 1
    for number in range(at + 1, bucket["end"] + 1):
        if not _dominates(graph, new, store[number]):
            store[end] = store[number]
            end += 1
    bucket["end"] = min(end, bucket["begin"] + limits.labels_per_bucket)
    bucket["least"] = min(bucket["least"], new["cost"])
