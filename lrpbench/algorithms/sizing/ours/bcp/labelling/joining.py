"""Whole routes, from a forward label and a backward one."""

import numpy as np

from lrpbench.algorithms.kernels.arrays import Flags, Records
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.sizing.ours.bcp.labelling.labels import (
    Graph,
    Labels,
    completion,
    may_complete,
    memory_at,
)
from lrpbench.algorithms.sizing.ours.bcp.routes import Stops

JOINED = np.dtype([("cost", np.float64), ("forward", np.int64), ("backward", np.int64)])


@kernel
def join(graph: Graph, labels: Labels, back: Labels, found: Records) -> None:
    """Improve `found`, cheapest first, by each forward label's best route, and so by the best."""
    n, last = len(graph.weight), len(found) - 1
    for number in range(1, labels.size[0]):
        label = labels.all[number]
        least, end = min(found[last]["cost"], label["cost"] + graph.arc[label["place"], n]), 0
        for place in range(n if label["load"] > graph.capacity // 2 else 0):
            if may_complete(graph, back, label, place, least):
                memory = memory_at(graph, label, place)
                least, other = completion(graph, back, label, place, memory, least, True)
                end = other if other >= 0 else end
        if least < found[last]["cost"]:
            _rank(found, least, number, end)


@inlined
def _rank(found: Records, cost: float, forward: int, backward: int) -> None:
    """A route that costs the same as another is most likely that one, reversed."""
    at = len(found) - 1
    while at and found[at - 1]["cost"] > cost:
        at -= 1
    for near in range(max(0, at - 1), at + 1):
        if abs(found[near]["cost"] - cost) <= -1e-12 * cost:
            return
    for moved in range(len(found) - 1, at, -1):
        found[moved] = found[moved - 1]
    found[at]["cost"], found[at]["forward"], found[at]["backward"] = cost, forward, backward


@kernel
def mark_arcs(graph: Graph, labels: Labels, back: Labels, gap: float, useful: Flags) -> None:
    """Those on a route below `gap`. Both sets of labels must reach the whole capacity."""
    n = len(graph.weight)
    for number in range(labels.size[0]):
        label = labels.all[number]
        marks = useful[label["place"]]
        marks[n] |= label["cost"] + graph.arc[label["place"], n] < gap
        for place in range(n):
            if not marks[place] and may_complete(graph, back, label, place, gap):
                memory = memory_at(graph, label, place)
                marks[place] = completion(graph, back, label, place, memory, gap, False)[1] >= 0


@kernel
def write_routes(forward: Records, backward: Records, found: Records, stops: Stops) -> int:
    """Returns the most stops of a route, and writes nothing if the rows are too short for that."""
    longest = 0
    for number in range(len(found)):
        ahead, behind = found[number]["forward"], found[number]["backward"]
        middle = _length(forward, ahead)
        length = middle + _length(backward, behind)
        longest = max(longest, length)
        if length < stops.shape[1]:
            for at in range(middle - 1, -1, -1):
                stops[number, at], ahead = forward[ahead]["place"], forward[ahead]["parent"]
            for at in range(middle, length):
                stops[number, at], behind = backward[behind]["place"], backward[behind]["parent"]
    return longest


@inlined
def _length(labels: Records, number: int) -> int:
    length = 0
    while number:
        length, number = length + 1, labels[number]["parent"]
    return length
