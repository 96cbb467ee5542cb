"""A search for elementary routes, one more stop at a time, led by the completion bounds.

Offers are not branched on: a path carries all its undominated choices of offers. Of the paths with
the same customers and the same end, the shortest stays. The beam keeps the most promising paths of
each length, and the search is exact if it never had to drop one that could still improve.
"""

import numpy as np

from lrpbench.algorithms.kernels.arrays import Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.kernels.random_numbers import scramble
from lrpbench.algorithms.pricing.ours.bp.beam_graph import Graph, Market, steps_in
from lrpbench.algorithms.pricing.ours.bp.beam_state import BEST, LOADS, Beam
from lrpbench.algorithms.pricing.ours.bp.completion import Completions

_SHARE_OF_BEST = 0.3
"""A route that gains less than this share of what the best gains is not worth a column."""


@kernel
def search(
    market: Market, graph: Graph, bounds: Completions, beam: Beam, route_cost: float, least: float
) -> float:
    """Find routes whose reduced profit is above `least`. Returns a bound on that of any route."""
    tally, size = beam.tally[0], graph.size[0]
    tally["threshold"], tally["lost"], tally["labels"], tally["found"] = least, -np.inf, 1, 0
    empty, label = beam.paths[0, 0], beam.labels[0]
    empty["key"], empty["travel"], empty["spare"] = 0, route_cost, bounds.spare[size]
    empty["place"], empty["first"], empty["last"] = size, 0, 1
    label["load"], label["prize"], label["worth"] = 0.0, 0.0, 0.0

    side, count = 0, 1
    while count:
        tally["steps"] = 0
        for path in range(count):
            _propose(market, graph, bounds, beam, side, path)
        slots = beam.slots[: 4 << int(np.log2(tally["steps"] + 0.5) + 1)]
        slots[:], count = -1, 0
        for step in range(tally["steps"]):
            count = _take(market, graph, bounds, beam, side, step, slots, count)
        side = 1 - side

    ceiling: float = max(least, tally["lost"])
    for number in range(tally["found"]):
        ceiling = max(ceiling, beam.found[number]["profit"])
    return ceiling


@inlined
def _mark(graph: Graph, beam: Beam, label: int) -> int:
    beam.tally[0]["stamp"] += 1
    stamp: int = beam.tally[0]["stamp"]
    while label > 0:
        beam.seen[graph.place[beam.labels[label]["vertex"]]] = stamp
        label = beam.labels[label]["parent"]
    return stamp


@inlined
def _propose(
    market: Market, graph: Graph, bounds: Completions, beam: Beam, side: int, number: int
) -> None:
    path, size, arriving = beam.paths[side, number], graph.size[0], bounds.arriving
    stamp, reach = _mark(graph, beam, path["first"]), beam.reach
    needed = beam.tally[0]["threshold"] + path["travel"] - path["spare"]
    arc = graph.arc[path["place"]]
    reach[:size] = -np.inf
    for label in range(path["first"], path["last"]):
        room, prize = steps_in(market, beam.labels[label]["load"]), beam.labels[label]["prize"]
        for place in range(size):
            value = arriving.value[room, place]
            if prize + value - arc[place] > needed:
                if beam.seen[arriving.successor[room, place]] == stamp:
                    value = arriving.otherwise[room, place]
                reach[place] = max(reach[place], prize + value - arc[place])
    for place in range(size):
        if reach[place] > needed and beam.seen[place] != stamp:
            _queue(beam, reach[place] - path["travel"] + path["spare"], number, place)


@inlined
def _queue(beam: Beam, bound: float, path: int, place: int) -> None:
    tally, heap = beam.tally[0], beam.steps
    hole = tally["steps"]
    if hole < len(heap):
        tally["steps"] += 1
        while hole and heap[(hole - 1) >> 1]["bound"] > bound:
            heap[hole], hole = heap[(hole - 1) >> 1], (hole - 1) >> 1
    else:
        tally["lost"] = max(tally["lost"], min(bound, heap[0]["bound"]))
        if bound <= heap[0]["bound"]:
            return
        hole = 0
        while 2 * hole + 1 < len(heap):
            child = 2 * hole + 1
            child += child + 1 < len(heap) and heap[child + 1]["bound"] < heap[child]["bound"]
            if heap[child]["bound"] >= bound:
                break
            heap[hole], hole = heap[child], child
    heap[hole]["bound"], heap[hole]["path"], heap[hole]["place"] = bound, path, place


@inlined
def _take(
    market: Market,
    graph: Graph,
    bounds: Completions,
    beam: Beam,
    side: int,
    number: int,
    slots: Ints,
    count: int,
) -> int:
    """Extend a path by a queued step. Returns how many paths the next length then has."""
    tally, step, longer = beam.tally[0], beam.steps[number], beam.paths[1 - side]
    path, place = beam.paths[side, step["path"]], step["place"]
    if tally["labels"] + beam.most_labels + 1 >= len(beam.labels):
        tally["lost"] = max(tally["lost"], step["bound"])
        return count
    key = path["key"] ^ scramble(np.uint64(place + 1))
    travel = path["travel"] + graph.arc[path["place"], place]
    slot = (int(key >> np.uint64(8)) + place) & (len(slots) - 1)
    at = slots[slot]
    while at >= 0 and (longer[at]["key"] != key or longer[at]["place"] != place):
        slot = (slot + 1) & (len(slots) - 1)
        at = slots[slot]
    if step["bound"] <= tally["threshold"] or (at >= 0 and longer[at]["travel"] <= travel):
        return count

    first, spare = tally["labels"], path["spare"] - bounds.spare[place]
    stamp, last = _mark(graph, beam, path["first"]), first
    for parent in range(path["first"], path["last"]):
        for vertex in range(graph.first[place], graph.first[place + 1]):
            load = beam.labels[parent]["load"] + graph.demand[vertex]
            if load > market.capacity:
                break
            room, prize = steps_in(market, load), beam.labels[parent]["prize"] + graph.prize[vertex]
            rest = bounds.leaving.value[room, place]
            if beam.seen[bounds.leaving.successor[room, place]] == stamp:
                rest = bounds.leaving.otherwise[room, place]
            bound = prize + rest + spare - travel
            if bound > tally["threshold"]:
                new = beam.labels[len(beam.labels) - 1]
                new["load"], new["prize"], new["bound"] = load, prize, bound
                new["vertex"], new["parent"] = vertex, parent
                new["worth"] = beam.labels[parent]["worth"] + graph.worth[vertex]
                last = _admit(beam, first, last)
    if last == first:
        return count

    tally["labels"] = last
    if at < 0:
        at, slots[slot], count = count, count, count + 1
    longer[at]["key"], longer[at]["travel"], longer[at]["spare"] = key, travel, spare
    longer[at]["place"], longer[at]["first"], longer[at]["last"] = place, first, last
    for label in range(first if beam.listing == LOADS else last - 1, last):
        cost = travel + graph.arc[place, graph.size[0]]
        if beam.labels[label]["prize"] - cost > tally["threshold"]:
            _keep(beam, beam.labels[label]["worth"] - cost, key, label)
    return count


@inlined
def _admit(beam: Beam, first: int, last: int) -> int:
    """Add the very last label to those in `first:last`, if undominated. Returns their end."""
    labels = beam.labels
    load, worth = labels[len(labels) - 1]["load"], labels[len(labels) - 1]["worth"]
    at = last
    while at > first and labels[at - 1]["load"] > load:
        at -= 1
    if at > first and labels[at - 1]["worth"] >= worth:
        return last
    beyond = at
    at -= at > first and labels[at - 1]["load"] == load
    while beyond < last and labels[beyond]["worth"] <= worth:
        beyond += 1
    if beyond == at:
        for moved in range(last, at, -1):
            labels[moved] = labels[moved - 1]
    else:
        for moved in range(beyond, last):
            labels[at + 1 + moved - beyond] = labels[moved]
    labels[at], last = labels[len(labels) - 1], last + at + 1 - beyond
    if last - first <= beam.most_labels:
        return last

    worst = first
    for label in range(first, last):
        worst = label if labels[label]["bound"] < labels[worst]["bound"] else worst
    beam.tally[0]["lost"] = max(beam.tally[0]["lost"], labels[worst]["bound"])
    for moved in range(worst, last - 1):
        labels[moved] = labels[moved + 1]
    return last - 1


@inlined
def _keep(beam: Beam, profit: float, key: np.uint64, label: int) -> None:
    """In place of a worse route through the same customers or, with no room, of the worst."""
    tally, found = beam.tally[0], beam.found
    at, worst = tally["found"], 0
    if beam.listing == LOADS:
        key += np.float64(beam.labels[label]["load"]).view(np.uint64)
    for number in range(tally["found"]):
        at = number if found[number]["key"] == key else at
        worst = number if found[number]["profit"] < found[worst]["profit"] else worst
    if at == len(found) and beam.listing != BEST:
        tally["lost"] = tally["threshold"] = np.inf
        return
    if at == len(found):
        at = worst
        tally["threshold"] = max(tally["threshold"], min(profit, found[worst]["profit"]))
    if at == tally["found"] or found[at]["profit"] < profit:
        found[at]["profit"], found[at]["key"], found[at]["label"] = profit, key, label
        tally["found"] = max(tally["found"], at + 1)
    if beam.listing == BEST:
        tally["threshold"] = max(tally["threshold"], _SHARE_OF_BEST * profit)


@kernel
def write_routes(graph: Graph, beam: Beam, out: Ints) -> int:
    """Each route found as its length, its customers and its offers. Returns the numbers written."""
    at = 0
    for number in range(beam.tally[0]["found"]):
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
