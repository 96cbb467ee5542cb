"""A record of what one iteration has changed, so that undoing it costs no more than doing it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrpbench.algorithms.engines.routing_search.network import Network
from lrpbench.algorithms.engines.routing_search.state import (
    NONE,
    State,
    put_after,
    release_if_empty,
    take_out,
)
from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined

REMOVED, TOUCHED, ITERATIONS = range(3)


class UndoLog(NamedTuple):
    counts: Ints
    """The numbers of `REMOVED` customers, of `TOUCHED` routes, and of `ITERATIONS` so far."""
    removed: Ints
    predecessors: Ints
    """The node that each removed customer came after."""
    touched: NDArray[np.uint32]
    """The routes that take part in the iteration, each by the node of its depot."""
    insertion_order: Ints
    sort_keys: Floats
    """These two are scratch space for sorting the removed customers."""

    @classmethod
    def empty(cls, customers: int, distant_routes: int) -> "UndoLog":
        size = 2 * customers + 2 + distant_routes
        removed, predecessors, order = np.zeros((3, size), np.int64)
        touched = np.zeros(size, np.uint32)
        return cls(np.zeros(3, np.int64), removed, predecessors, touched, order, np.zeros(size))


@inlined
def touch(log: UndoLog, depot_node: int) -> None:
    log.touched[log.counts[TOUCHED]] = depot_node
    log.counts[TOUCHED] += 1


@inlined
def remove(net: Network, state: State, log: UndoLog, customer: int) -> None:
    count = log.counts[REMOVED]
    log.removed[count], log.predecessors[count] = customer, state.nodes[customer]["previous"]
    log.counts[REMOVED] += 1
    take_out(net, state, customer)


@inlined
def end_iteration(net: Network, state: State, log: UndoLog, undo: bool) -> None:
    """Keep or undo the changes, free the slots of empty routes, and clear the log."""
    if undo:
        for number in range(log.counts[REMOVED]):
            if state.nodes[log.removed[number]]["route"] != NONE:
                take_out(net, state, log.removed[number])
        for number in range(log.counts[REMOVED] - 1, -1, -1):
            put_after(net, state, log.removed[number], log.predecessors[number])
    for number in range(log.counts[TOUCHED]):
        release_if_empty(state, log.touched[number] - len(net.demand))
    log.counts[REMOVED] = log.counts[TOUCHED] = 0
