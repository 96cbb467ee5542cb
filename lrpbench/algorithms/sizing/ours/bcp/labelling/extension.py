"""Making all undominated labels, one bucket of loads after another."""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.bits import ONE, lowest_bit
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.sizing.ours.bcp.labelling.labels import (
    Graph,
    Labels,
    charge,
    completion,
    may_complete,
    memory_at,
)

FULL = -1
_BETWEEN_PAUSES = 5000
"""Labels."""


class Reach(NamedTuple):
    most: int
    """Labels in a cell. With 1, dominance looks only at cost and load."""
    gap: float
    """A label past half the capacity goes on only if a backward one completes it below this."""


@kernel
def extend(graph: Graph, labels: Labels, back: Labels, reach: Reach, first: int) -> int:
    """From the bucket `first`, until a pause. Returns the next bucket, or `FULL`."""
    n, buckets = len(graph.weight), labels.cells.shape[1]
    if first == 0:
        _start(graph, labels)
    pause = labels.size[0] + _BETWEEN_PAUSES
    for bucket in range(max(1, first), buckets):
        if labels.size[0] > pause:
            return bucket
        labels.occupied[bucket] = 0
        for place in range(n):
            cell, lighter = labels.cells[place, bucket], labels.cells[place, bucket - 1]
            cell["begin"] = cell["end"] = labels.size[0]
            cell["least"] = lighter["least"]
            cell["beaten"] = _beaten_from(graph, labels, reach, lighter)
            cell["below"] = bucket - 1 if lighter["end"] > lighter["begin"] else lighter["below"]
            if not _fill(graph, labels, back, reach, place, bucket):
                return FULL
            if cell["end"] > labels.size[0]:
                labels.size[0] = cell["end"]
                labels.occupied[bucket, place >> 6] |= ONE << np.uint64(place & 63)
    return int(buckets)


@inlined
def _start(graph: Graph, labels: Labels) -> None:
    n, empty = len(graph.weight), labels.all[0]
    labels.sources[:], labels.occupied[0] = 0, 0
    for place in range(n + 1):
        labels.cells[place, 0]["least"] = labels.cells[place, 0]["beaten"] = np.inf
        for source in range(n + 1):
            if graph.arc[source, place] < np.inf:
                labels.sources[place, source >> 6] |= ONE << np.uint64(source & 63)
    labels.occupied[0, n >> 6] = ONE << np.uint64(n & 63)
    empty["place"] = n
    labels.size[0] = labels.cells[n, 0]["end"] = 1


@inlined
def _beaten_from(graph: Graph, labels: Labels, reach: Reach, lighter: np.void) -> float:
    """A label that remembers only its own place can go wherever a heavier one can."""
    cost: float = lighter["least"] if reach.most == 1 else lighter["beaten"]
    for number in range(lighter["begin"], lighter["end"]):
        label = labels.all[number]
        if label["memory"] == ONE:
            cost = min(cost, label["cost"] + charge(graph, label["odd"], label["odd2"]))
    return cost


@inlined
def _fill(
    graph: Graph, labels: Labels, back: Labels, reach: Reach, place: int, bucket: int
) -> bool:
    low, half = bucket * graph.bucket - graph.weight[place], graph.capacity // 2
    high = min(low + graph.bucket - 1, graph.capacity - graph.weight[place])
    high = high if reach.gap > -np.inf else min(high, half)
    if high < max(low, 0):
        return True
    beaten = labels.cells[place, bucket]["beaten"]
    for lighter in range(max(low, 0) // graph.bucket, high // graph.bucket + 1):
        for word in range(labels.sources.shape[1]):
            sources = labels.sources[place, word] & labels.occupied[lighter, word]
            while sources:
                source, sources = 64 * word + lowest_bit(sources), sources & (sources - ONE)
                cell, dearest = labels.cells[source, lighter], beaten - graph.arc[source, place]
                for number in range(cell["begin"], cell["end"]):
                    label = labels.all[number]
                    if label["cost"] >= dearest:
                        break
                    if label["load"] < low or label["load"] > high:
                        continue
                    if _make(graph, labels, back, reach, number, place, bucket):
                        if labels.cells[place, bucket]["end"] + 2 >= len(labels.all):
                            return False
                        _admit(graph, labels, reach, place, bucket)
    return True


@inlined
def _make(
    graph: Graph, labels: Labels, back: Labels, reach: Reach, parent: int, place: int, bucket: int
) -> bool:
    """Extend a label into the scratch one. Returns whether that is worth keeping."""
    label, new, cell = (
        labels.all[parent],
        labels.all[len(labels.all) - 1],
        labels.cells[place, bucket],
    )
    cost = label["cost"] + graph.arc[label["place"], place]
    if reach.most == 1 and cost >= cell["least"]:
        return False
    if cell["end"] - cell["begin"] == reach.most and cost >= labels.all[cell["end"] - 1]["cost"]:
        return False
    far = label["load"] > graph.capacity // 2
    if far and not may_complete(graph, back, label, place, reach.gap):
        return False
    if label["memory"] & graph.bit[label["place"], place]:
        return False
    memory, members = memory_at(graph, label, place), graph.members[place]
    new["cost"] = cost + charge(graph, label["odd"] & members[0], label["odd2"] & members[1])
    new["odd"] = (label["odd"] & graph.remembered[place, 0]) ^ members[0]
    new["odd2"] = (label["odd2"] & graph.remembered[place, 1]) ^ members[1]
    new["load"], new["memory"] = label["load"] + graph.weight[place], memory | ONE
    new["parent"], new["place"] = parent, place
    if reach.most == 1:
        return bool(new["cost"] < cell["least"])
    if far and completion(graph, back, label, place, memory, reach.gap, False)[1] < 0:
        return False
    return not _dominated(graph, labels, place, bucket)


@inlined
def _dominates(graph: Graph, one: np.void, other: np.void) -> bool:
    if one["memory"] & ~other["memory"] or one["load"] > other["load"]:
        return False
    debt = charge(graph, one["odd"] & ~other["odd"], one["odd2"] & ~other["odd2"])
    return bool(one["cost"] + debt <= other["cost"])


@inlined
def _dominated(graph: Graph, labels: Labels, place: int, bucket: int) -> bool:
    new = labels.all[len(labels.all) - 1]
    while bucket:
        cell = labels.cells[place, bucket]
        bucket = cell["below"]
        if cell["least"] > new["cost"]:
            break
        for number in range(cell["begin"], cell["end"]):
            if labels.all[number]["cost"] > new["cost"]:
                break
            if _dominates(graph, labels.all[number], new):
                return True
    return False


@inlined
def _admit(graph: Graph, labels: Labels, reach: Reach, place: int, bucket: int) -> None:
    """Sort the scratch label into its cell, which is the last so far, so that it can grow."""
    cell, store, new = labels.cells[place, bucket], labels.all, labels.all[len(labels.all) - 1]
    at = int(cell["end"])
    while at > cell["begin"] and store[at - 1]["cost"] >= new["cost"]:
        store[at] = store[at - 1]
        at -= 1
    store[at], end = new, at + 1
    for number in range(at + 1, cell["end"] + 1):
        if not _dominates(graph, new, store[number]):
            store[end] = store[number]
            end += 1
    cell["end"] = min(end, cell["begin"] + reach.most)
    cell["least"] = min(cell["least"], new["cost"])
