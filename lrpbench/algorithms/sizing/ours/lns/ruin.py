"""Removing strings of customers from neighbouring routes (Christiaens and Vanden Berghe, 2020)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined
from lrpbench.algorithms.kernels.random_numbers import below, uniform
from lrpbench.algorithms.sizing.ours.lns.network import Network
from lrpbench.algorithms.sizing.ours.lns.state import (
    OUT,
    State,
    put_after,
    release_if_empty,
    take_out,
)

REMOVED, TOUCHED, TURNS = range(3)
_WINDOW = 256
_MEAN_REMOVED = 8.0
_LONGEST_STRING = 10.0
_SPLIT_SHARE = 0.5
_FAR_STRING_SHARE, _LONGEST_FAR_STRING, _FAR_ROUTES = 0.15, 3.0, 2


class Journal(NamedTuple):
    """What one iteration has changed, so that undoing it costs no more than doing it."""

    counts: Ints
    removed: Ints
    anchors: Ints
    """The node that each removed customer came after."""
    touched: NDArray[np.uint32]
    """Routes, by the nodes of their depots."""
    order: Ints
    keys: Floats

    @classmethod
    def empty(cls, customers: int) -> "Journal":
        removed, anchors, order = np.zeros((3, 2 * customers + 2), np.int64)
        touched = np.zeros(len(order), np.uint32)
        return cls(np.zeros(3, np.int64), removed, anchors, touched, order, np.zeros(len(order)))


@inlined
def touch(journal: Journal, home: int) -> None:
    journal.touched[journal.counts[TOUCHED]] = home
    journal.counts[TOUCHED] += 1


@inlined
def remove(net: Network, state: State, journal: Journal, customer: int) -> None:
    count = journal.counts[REMOVED]
    journal.removed[count], journal.anchors[count] = customer, state.nodes[customer]["previous"]
    journal.counts[REMOVED] += 1
    take_out(net, state, customer)


@inlined
def some_customer(state: State, journal: Journal, region: Ints) -> int:
    """In a large region, from a window that drifts, so that what it needs stays in the cache."""
    if len(region) <= _WINDOW:
        return int(region[below(state.stream, len(region))])
    journal.counts[TURNS] += 1
    return int(
        region[(journal.counts[TURNS] // 4 + below(state.stream, _WINDOW // 4)) % len(region)]
    )


@inlined
def ruin(net: Network, state: State, journal: Journal, seed: int) -> None:
    n = len(net.demand)
    longest = min(_LONGEST_STRING, n / (len(state.routes) - state.totals[0]["free"]))
    strings = int(uniform(state.stream) * (4 * _MEAN_REMOVED / (1 + longest) - 1)) + 1
    for rank in range(-1, net.neighbours.shape[1]):
        customer = seed if rank < 0 else net.neighbours[seed, rank]
        route = state.nodes[customer]["route"]
        fresh = route != OUT
        for number in range(journal.counts[TOUCHED]):
            fresh &= journal.touched[number] != n + route
        if fresh:
            touch(journal, n + route)
            _remove_string(net, state, journal, customer, longest)
            if journal.counts[TOUCHED] == strings:
                break


@inlined
def reach_afar(net: Network, state: State, journal: Journal, region: Ints) -> None:
    """Bring in random routes: one on its way to a distant cluster is among no one's neighbours."""
    for number in range(int(uniform(state.stream) >= _FAR_STRING_SHARE), 1 + _FAR_ROUTES):
        customer = region[below(state.stream, len(region))]
        route = state.nodes[customer]["route"]
        if route != OUT:
            touch(journal, len(net.demand) + route)
            if number == 0:
                _remove_string(net, state, journal, customer, _LONGEST_FAR_STRING)


@inlined
def _remove_string(
    net: Network, state: State, journal: Journal, customer: int, longest: float
) -> None:
    """Around `customer`. A split string leaves a piece in its middle where it is."""
    n, nodes = len(net.demand), state.nodes
    stops = state.routes[nodes[customer]["route"]]["stops"]
    length = int(uniform(state.stream) * min(stops, longest + 1)) + 1
    kept = 0
    if 1 < length < stops and uniform(state.stream) < _SPLIT_SHARE:
        kept = 1 + below(state.stream, stops - length)
    kept_from = 1 + below(state.stream, length - 1)
    # The string runs on past the depot, so that a route's two ends can go together.
    for _ in range(below(state.stream, length + kept)):
        customer = nodes[customer]["previous"]
        customer = nodes[customer]["previous"] if customer >= n else customer
    for position in range(length + kept):
        following = nodes[customer]["next"]
        following = nodes[following]["next"] if following >= n else following
        if not kept_from <= position < kept_from + kept:
            remove(net, state, journal, customer)
        customer = following


@inlined
def finish(net: Network, state: State, journal: Journal, undo: bool) -> None:
    if undo:
        for number in range(journal.counts[REMOVED]):
            if state.nodes[journal.removed[number]]["route"] != OUT:
                take_out(net, state, journal.removed[number])
        for number in range(journal.counts[REMOVED] - 1, -1, -1):
            put_after(net, state, journal.removed[number], journal.anchors[number])
    for number in range(journal.counts[TOUCHED]):
        release_if_empty(state, journal.touched[number] - len(net.demand))
    journal.counts[REMOVED] = journal.counts[TOUCHED] = 0
