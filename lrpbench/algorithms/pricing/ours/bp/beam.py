"""Beam search for elementary routes: all paths grow by one stop at a time, ranked by their bounds.

Offers are not branched on: a path carries all its undominated choices of offers. Of the paths with
the same customers and the same end, the shortest stays. The beam keeps the most promising paths of
each length, and the search is exact if it never had to drop one that could still improve.
"""

import numpy as np

from lrpbench.algorithms.kernels.arrays import Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.kernels.random_numbers import scramble
from lrpbench.algorithms.pricing.ours.bp.beam_graph import Graph, Network, steps_left
from lrpbench.algorithms.pricing.ours.bp.beam_state import ALL_LOADS, BEST_ROUTES, Beam
from lrpbench.algorithms.pricing.ours.bp.completion import Completions

_SHARE_OF_BEST = 0.3
"""A route that gains less than this share of what the best gains is not worth a column."""


@kernel
def search(
    net: Network, graph: Graph, bounds: Completions, beam: Beam, route_cost: float, least: float
) -> float:
    """Find routes whose reduced profit is above `least`. Returns a bound on that of any route."""
    status, size = beam.status[0], graph.size[0]
    status["threshold"], status["best_dropped"], status["labels"], status["found"] = (
        least,
        -np.inf,
        1,
        0,
    )
    empty, label = beam.paths[0, 0], beam.labels[0]
    empty["key"], empty["travel"], empty["light_prizes"] = 0, route_cost, bounds.light_prizes[size]
    empty["place"], empty["first"], empty["last"] = size, 0, 1
    label["load"], label["prize"], label["worth"] = 0.0, 0.0, 0.0

    side, count = 0, 1
    while count:
        status["extensions"] = 0
        for path in range(count):
            _queue_extensions(net, graph, bounds, beam, side, path)
        slots = beam.slots[: 4 << int(np.log2(status["extensions"] + 0.5) + 1)]
        slots[:], count = -1, 0
        for extension in range(status["extensions"]):
            count = _extend(net, graph, bounds, beam, side, extension, slots, count)
        side = 1 - side

    bound: float = max(least, status["best_dropped"])
    for number in range(status["found"]):
        bound = max(bound, beam.found[number]["profit"])
    return bound


@inlined
def _mark_path(graph: Graph, beam: Beam, label: int) -> int:
    """Mark the customers of a label's path in `beam.seen`, and return the stamp that they get."""
    beam.status[0]["stamp"] += 1
    stamp: int = beam.status[0]["stamp"]
    while label > 0:
        beam.seen[graph.place[beam.labels[label]["vertex"]]] = stamp
        label = beam.labels[label]["parent"]
    return stamp


@inlined
def _queue_extensions(
    net: Network, graph: Graph, bounds: Completions, beam: Beam, side: int, number: int
) -> None:
    """Queue the path's extension to each customer by way of which it might pass the threshold."""
    path, size, arriving = beam.paths[side, number], graph.size[0], bounds.arriving
    stamp, best_via = _mark_path(graph, beam, path["first"]), beam.best_via
    needed = beam.status[0]["threshold"] + path["travel"] - path["light_prizes"]
    arc = graph.arc[path["place"]]
    best_via[:size] = -np.inf
    for label in range(path["first"], path["last"]):
        room, prize = steps_left(net, beam.labels[label]["load"]), beam.labels[label]["prize"]
        for place in range(size):
            value = arriving.value[room, place]
            if prize + value - arc[place] > needed:
                if beam.seen[arriving.successor[room, place]] == stamp:
                    value = arriving.second_best[room, place]
                best_via[place] = max(best_via[place], prize + value - arc[place])
    for place in range(size):
        if best_via[place] > needed and beam.seen[place] != stamp:
            _queue(beam, best_via[place] - path["travel"] + path["light_prizes"], number, place)


@inlined
def _queue(beam: Beam, bound: float, path: int, place: int) -> None:
    """Add an extension to the heap. If that is full, the least promising one is dropped."""
    status, heap = beam.status[0], beam.extensions
    hole = status["extensions"]
    if hole < len(heap):
        status["extensions"] += 1
        while hole and heap[(hole - 1) >> 1]["bound"] > bound:
            heap[hole], hole = heap[(hole - 1) >> 1], (hole - 1) >> 1
    else:
        status["best_dropped"] = max(status["best_dropped"], min(bound, heap[0]["bound"]))
        if bound <= heap[0]["bound"]:
            return
        hole = 0
        while 2 * hole + 1 < len(heap):
            child = 2 * hole + 1
            if child + 1 < len(heap) and heap[child + 1]["bound"] < heap[child]["bound"]:
                child += 1
            if heap[child]["bound"] >= bound:
                break
            heap[hole], hole = heap[child], child
    heap[hole]["bound"], heap[hole]["path"], heap[hole]["place"] = bound, path, place


@inlined
def _extend(
    net: Network,
    graph: Graph,
    bounds: Completions,
    beam: Beam,
    side: int,
    number: int,
    slots: Ints,
    count: int,
) -> int:
    """Carry out a queued extension, and return how many paths the next length then has."""
    status, extension, longer = beam.status[0], beam.extensions[number], beam.paths[1 - side]
    path, place = beam.paths[side, extension["path"]], extension["place"]
    if status["labels"] + beam.max_labels + 1 >= len(beam.labels):
        status["best_dropped"] = max(status["best_dropped"], extension["bound"])
        return count
    key = path["key"] ^ scramble(np.uint64(place + 1))
    travel = path["travel"] + graph.arc[path["place"], place]
    slot = (int(key >> np.uint64(8)) + place) & (len(slots) - 1)
    at = slots[slot]
    while at >= 0 and (longer[at]["key"] != key or longer[at]["place"] != place):
        slot = (slot + 1) & (len(slots) - 1)
        at = slots[slot]
    if extension["bound"] <= status["threshold"] or (at >= 0 and longer[at]["travel"] <= travel):
        return count

    first, light_prizes = status["labels"], path["light_prizes"] - bounds.light_prizes[place]
    stamp, last = _mark_path(graph, beam, path["first"]), first
    for parent in range(path["first"], path["last"]):
        for vertex in range(graph.first[place], graph.first[place + 1]):
            load = beam.labels[parent]["load"] + graph.demand[vertex]
            if load > net.capacity:
                break
            room, prize = steps_left(net, load), beam.labels[parent]["prize"] + graph.prize[vertex]
            rest = bounds.leaving.value[room, place]
            if beam.seen[bounds.leaving.successor[room, place]] == stamp:
                rest = bounds.leaving.second_best[room, place]
            bound = prize + rest + light_prizes - travel
            if bound > status["threshold"]:
                new = beam.labels[len(beam.labels) - 1]
                new["load"], new["prize"], new["bound"] = load, prize, bound
                new["vertex"], new["parent"] = vertex, parent
                new["worth"] = beam.labels[parent]["worth"] + graph.worth[vertex]
                last = _admit(beam, first, last)
    if last == first:
        return count

    status["labels"] = last
    if at < 0:
        at, slots[slot], count = count, count, count + 1
    longer[at]["key"], longer[at]["travel"], longer[at]["light_prizes"] = key, travel, light_prizes
    longer[at]["place"], longer[at]["first"], longer[at]["last"] = place, first, last
    for label in range(first if beam.goal == ALL_LOADS else last - 1, last):
        cost = travel + graph.arc[place, graph.size[0]]
        if beam.labels[label]["prize"] - cost > status["threshold"]:
            _keep(beam, beam.labels[label]["worth"] - cost, key, label)
    return count


@inlined
def _admit(beam: Beam, first: int, last: int) -> int:
    """Sort the scratch label into `first:last` unless it is dominated, and return the new end.

    The scratch label is the array's last. If the path then has too many, it drops the worst.
    """
    labels = beam.labels
    load, worth = labels[len(labels) - 1]["load"], labels[len(labels) - 1]["worth"]
    at = last
    while at > first and labels[at - 1]["load"] > load:
        at -= 1
    if at > first and labels[at - 1]["worth"] >= worth:
        return last
    beyond = at
    if at > first and labels[at - 1]["load"] == load:
        at -= 1
    while beyond < last and labels[beyond]["worth"] <= worth:
        beyond += 1
    if beyond == at:
        for moved in range(last, at, -1):
            labels[moved] = labels[moved - 1]
    else:
        for moved in range(beyond, last):
            labels[at + 1 + moved - beyond] = labels[moved]
    labels[at], last = labels[len(labels) - 1], last + at + 1 - beyond
    if last - first <= beam.max_labels:
        return last

    worst = first
    for label in range(first, last):
        worst = label if labels[label]["bound"] < labels[worst]["bound"] else worst
    beam.status[0]["best_dropped"] = max(beam.status[0]["best_dropped"], labels[worst]["bound"])
    for moved in range(worst, last - 1):
        labels[moved] = labels[moved + 1]
    return last - 1


@inlined
def _keep(beam: Beam, profit: float, key: np.uint64, label: int) -> None:
    """Record a route. It replaces a worse one through the same customers or, if need be, the worst.

    An enumeration may not lose a route, so it gives up when the array is full.
    """
    status, found = beam.status[0], beam.found
    at, worst = status["found"], 0
    if beam.goal == ALL_LOADS:
        key += np.float64(beam.labels[label]["load"]).view(np.uint64)
    for number in range(status["found"]):
        at = number if found[number]["key"] == key else at
        worst = number if found[number]["profit"] < found[worst]["profit"] else worst
    if at == len(found) and beam.goal != BEST_ROUTES:
        status["best_dropped"] = status["threshold"] = np.inf
        return
    if at == len(found):
        at = worst
        status["threshold"] = max(status["threshold"], min(profit, found[worst]["profit"]))
    if at == status["found"] or found[at]["profit"] < profit:
        found[at]["profit"], found[at]["key"], found[at]["label"] = profit, key, label
        status["found"] = max(status["found"], at + 1)
    if beam.goal == BEST_ROUTES:
        status["threshold"] = max(status["threshold"], _SHARE_OF_BEST * profit)


@kernel
def write_routes(graph: Graph, beam: Beam, out: Ints) -> int:
    """Write each route as its length, its customers and its offers. Return how much was written."""
    at = 0
    for number in range(beam.status[0]["found"]):
        length, label = 0, beam.found[number]["label"]
        while label > 0:
            length, label = length + 1, beam.labels[label]["parent"]
        out[at], label = length, beam.found[number]["label"]
        for stop in range(length, 0, -1):
            vertex, label = beam.labels[label]["vertex"], beam.labels[label]["parent"]
            out[at + stop] = graph.customer[graph.place[vertex]]
            out[at + length + stop] = graph.offer[vertex]
        at += 1 + 2 * length
    return at
