"""The arrays of one label-setting search. Kernels fill them; only Python allocates."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrpbench.algorithms.kernels.arrays import Bits, Flags, Floats, Ints
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.fronts import (
    NONE,
    Fronts,
    new_fronts,
    widened,
)
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.graph import Graph

Records = NDArray[Any]

LABEL = np.dtype(
    [
        ("load", np.float64),
        ("cost", np.float64),
        ("place", np.int32),
        ("vertex", np.int32),
        ("parent", np.int32),
        ("stops", np.int32),
    ]
)
"""A treated label: the paper's D, C, i.l and S. Label 0 is the empty path at the depot."""

ARRIVAL = np.dtype(
    [
        ("load", np.float64),
        ("cost", np.float64),
        ("label", np.int32),
        ("next", np.int32),
    ]
)
"""A label that has travelled to a customer, and stands for one untreated label for each offer.

An arrival that is dominated is so under every offer, which saves a factor of |L|. `next` chains
the arrivals at one customer, in order of load.
"""

WAITING = np.dtype([("load", np.float64), ("cost", np.float64), ("vertex", np.int64)])
"""The next untreated label of a vertex."""

COUNTS = np.dtype([(name, np.int64) for name in ("labels", "arrivals", "waiting", "unreachable")])


class Rules(NamedTuple):
    """What sets one search apart from another over the same graph."""

    heuristic: bool
    """Dominance compares the number of stops, in place of the customers visited."""
    bit: Ints
    """For each place, its bit in a label's `visited`, or NONE if it is not critical."""
    least_demand: Floats
    """For each bit, the least that its customer takes, in descending order."""
    extension_limit: float
    """Labels that carry more are stored, but not extended."""


class Search(NamedTuple):
    counts: Records
    labels: Records
    visited: Bits
    """For each label, the critical customers on its path."""
    arrivals: Records
    last_arrival: Ints
    """Each customer's latest arrival."""
    heap: Records
    cursor: Ints
    """For each vertex, the arrival behind its entry in the heap, or NONE if it has none."""
    fronts: Fronts
    """The labels at each customer, and then the arrivals at each."""
    unreachable: Bits
    """The critical customers that no longer fit at the current load."""
    key: Bits
    widened_key: Bits
    evicted: Ints


def make_rules(graph: Graph, critical: Flags, heuristic: bool, extension_limit: float) -> Rules:
    first = graph.vertices.first
    customers = np.flatnonzero(critical & (first[:-1] < first[1:]))
    least_demand = graph.vertices.demand[first[customers]]
    order = np.argsort(-least_demand, kind="stable")
    bit = np.full(len(critical) + 1, NONE)
    bit[customers[order]] = np.arange(len(order))
    return Rules(heuristic, bit, least_demand[order], extension_limit)


def new_search(graph: Graph, rules: Rules) -> Search:
    customers, vertices = len(graph.arc) - 1, len(graph.vertices.customer)
    words = len(rules.least_demand) // 64 + 1
    key_words = 1 if rules.heuristic else words
    room, width = 8192 + customers, 32
    search = Search(
        counts=np.zeros(1, COUNTS),
        labels=np.empty(room, LABEL),
        visited=np.empty((room, words), np.uint64),
        arrivals=np.empty(room, ARRIVAL),
        last_arrival=np.full(customers, NONE),
        heap=np.empty(vertices, WAITING),
        cursor=np.full(vertices, NONE),
        fronts=new_fronts(2 * customers, key_words, width),
        unreachable=np.zeros(key_words, np.uint64),
        key=np.empty(key_words, np.uint64),
        widened_key=np.empty(key_words, np.uint64),
        evicted=np.empty(width, np.int64),
    )
    search.labels[0] = (0.0, graph.route_cost, customers, NONE, NONE, 0)
    search.visited[0] = 0
    return search


def with_room(search: Search) -> Search:
    """Copy the search, doubling every array that is at least half full."""
    counts = search.counts[0]
    if 2 * counts["labels"] >= len(search.labels):
        search = search._replace(labels=_doubled(search.labels), visited=_doubled(search.visited))
    if 2 * (counts["arrivals"] + len(search.last_arrival)) >= len(search.arrivals):
        search = search._replace(arrivals=_doubled(search.arrivals))
    if 2 * search.fronts.size.max(initial=0) >= len(search.evicted):
        search = search._replace(fronts=widened(search.fronts), evicted=_doubled(search.evicted))
    return search


def _doubled(array: Records) -> Records:
    larger = np.empty((2 * len(array), *array.shape[1:]), array.dtype)
    larger[: len(array)].view(np.uint8)[:] = array.view(np.uint8)
    return larger
