"""Steps LS.2 to LS.6: treating labels until none is left."""

import numpy as np

from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.fronts import (
    DOMINATED,
    NONE,
    dominance,
    insert,
)
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.graph import Graph
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.labels import Rules, Search
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.untreated import advance, pop

DONE, PAUSED, CYCLING = range(3)

WORK_BETWEEN_PAUSES = 20_000_000
"""The search pauses after this many comparisons of labels, or some hundredths of a second."""

_ONE = np.uint64(1)


@kernel
def set_labels(graph: Graph, rules: Rules, search: Search) -> int:
    """Go on with the search. It pauses for the clock, and when an array is full.

    It gives up, `CYCLING`, if the last label has more stops than there are customers: a cycle
    that takes no load and earns something would go round for ever.
    """
    counts = search.counts[0]
    customers = len(search.last_arrival)
    if counts["labels"] == 0:
        counts["labels"] = 1
        extend(graph, rules, search, 0)

    work, widest = 0, 0
    for size in search.fronts.size:
        widest = max(widest, size)
    while counts["waiting"] > 0:
        if (
            work > WORK_BETWEEN_PAUSES
            or widest == len(search.evicted)
            or counts["labels"] == len(search.labels)
            or counts["arrivals"] + customers > len(search.arrivals)
        ):
            return PAUSED
        work += 1 + widest
        label = counts["labels"]
        if not _take_next(graph, search, label):
            continue
        _note_visit(rules, search, label)
        _note_unreachable(graph, rules, search, search.labels[label]["load"])
        if not admit(rules, search, label):
            continue
        counts["labels"] += 1
        if search.labels[label]["stops"] > customers:
            return CYCLING
        widest = max(widest, search.fronts.size[search.labels[label]["place"]])
        if search.labels[label]["load"] <= rules.extension_limit:
            widest = max(widest, extend(graph, rules, search, label))
            work += customers * (1 + widest)
    return DONE


@inlined
def extend(graph: Graph, rules: Rules, search: Search, label: int) -> int:
    """Step LS.4. Returns the size of the largest front that it added to."""
    own = search.labels[label]
    place, load = own["place"], own["load"]
    first, demand = graph.vertices.first, graph.vertices.demand
    customers = len(search.last_arrival)
    predecessor = barred_customer(rules, search, label)
    barred = place if rules.bit[place] == NONE and place < customers else NONE
    gain = graph.gain[int((graph.capacity - load) * graph.steps_per_load) + 1]
    _set_keys(rules, search, label)

    widest = 0
    for customer in range(customers):
        cost = own["cost"] + graph.arc[place, customer]
        if cost + graph.way_home[customer] >= gain or first[customer] == first[customer + 1]:
            continue
        if load + demand[first[customer]] > graph.capacity or customer == predecessor:
            continue
        if has_visited(rules, search, label, customer):
            continue
        front = customers + customer
        standing = dominance(search.fronts, front, cost, search.widened_key, barred)
        if standing != DOMINATED:
            _arrive(graph, search, label, customer, cost, barred, standing)
            widest = max(widest, search.fronts.size[front])
    return widest


@inlined
def admit(rules: Rules, search: Search, label: int) -> bool:
    """Enter the label in its customer's front, unless it is dominated."""
    own = search.labels[label]
    barred = barred_customer(rules, search, label)
    _set_keys(rules, search, label)
    standing = dominance(search.fronts, own["place"], own["cost"], search.widened_key, barred)
    if standing == DOMINATED:
        return False
    insert(
        search.fronts, own["place"], own["cost"], search.key, search.unreachable,
        barred, label, standing, search.evicted,
    )  # fmt: skip
    return True


@inlined
def barred_customer(rules: Rules, search: Search, label: int) -> int:
    """The predecessor, if only 2-cycle elimination keeps the label from going back to it."""
    parent = search.labels[label]["parent"]
    if parent <= 0:
        return NONE
    place: int = search.labels[parent]["place"]
    return place if rules.bit[place] == NONE else NONE


@inlined
def has_visited(rules: Rules, search: Search, label: int, customer: int) -> bool:
    """Whether the customer is critical, and on the label's path."""
    bit = rules.bit[customer]
    return bit != NONE and bool(search.visited[label, bit >> 6] & (_ONE << np.uint64(bit & 63)))


@inlined
def _arrive(
    graph: Graph, search: Search, label: int, customer: int, cost: float, barred: int, standing: int
) -> None:
    counts, arrivals = search.counts[0], search.arrivals
    arrival, load = counts["arrivals"], search.labels[label]["load"]
    counts["arrivals"] += 1
    arrivals[arrival]["load"] = load
    arrivals[arrival]["cost"] = cost
    arrivals[arrival]["label"] = label
    arrivals[arrival]["next"] = NONE
    if search.last_arrival[customer] != NONE:
        arrivals[search.last_arrival[customer]]["next"] = arrival
    search.last_arrival[customer] = arrival

    evictions = insert(
        search.fronts, len(search.last_arrival) + customer, cost, search.key, search.unreachable,
        barred, arrival, standing, search.evicted,
    )  # fmt: skip
    for number in range(evictions):
        # An evicted arrival is dominated outright only if it is no lighter.
        if arrivals[search.evicted[number]]["load"] == load:
            arrivals[search.evicted[number]]["cost"] = np.inf

    for vertex in range(graph.vertices.first[customer], graph.vertices.first[customer + 1]):
        if search.cursor[vertex] == NONE:
            advance(graph, search, vertex, arrival)


@inlined
def _take_next(graph: Graph, search: Search, label: int) -> bool:
    """Write the next untreated label to `label`. False if its arrival was dominated meanwhile."""
    vertex = pop(search)
    arrival = search.arrivals[search.cursor[vertex]]
    advance(graph, search, vertex, arrival["next"])
    if arrival["cost"] == np.inf:
        return False
    own = search.labels[label]
    own["load"] = arrival["load"] + graph.vertices.demand[vertex]
    own["cost"] = arrival["cost"] - graph.vertices.prize[vertex]
    own["place"] = graph.vertices.customer[vertex]
    own["vertex"] = vertex
    own["parent"] = arrival["label"]
    own["stops"] = search.labels[arrival["label"]]["stops"] + 1
    return True


@inlined
def _note_visit(rules: Rules, search: Search, label: int) -> None:
    own = search.labels[label]
    for word in range(search.visited.shape[1]):
        search.visited[label, word] = search.visited[own["parent"], word]
    bit = rules.bit[own["place"]]
    if bit != NONE:
        search.visited[label, bit >> 6] |= _ONE << np.uint64(bit & 63)


@inlined
def _note_unreachable(graph: Graph, rules: Rules, search: Search, load: float) -> None:
    counts = search.counts[0]
    while not rules.heuristic and counts["unreachable"] < len(rules.least_demand):
        bit = counts["unreachable"]
        if load + rules.least_demand[bit] <= graph.capacity:
            break
        search.unreachable[bit >> 6] |= _ONE << np.uint64(bit & 63)
        counts["unreachable"] += 1


@inlined
def _set_keys(rules: Rules, search: Search, label: int) -> None:
    """Condition (i) compares the critical customers; the heuristic's (ii) a bit for each stop.

    The exact rule does without (ii), which its proof does not need and which only keeps labels.
    """
    for word in range(len(search.key)):
        if rules.heuristic:
            search.key[word] = (_ONE << np.uint64(min(search.labels[label]["stops"], 63))) - _ONE
        else:
            search.key[word] = search.visited[label, word]
        search.widened_key[word] = search.key[word] | search.unreachable[word]
