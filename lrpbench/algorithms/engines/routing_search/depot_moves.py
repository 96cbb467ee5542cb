"""Moving a whole route to another depot, or swapping the depots of two routes."""

import numpy as np

from lrpbench.algorithms.engines.routing_search.network import Network, cost_in, cost_out
from lrpbench.algorithms.engines.routing_search.recreate import random_depot, start_route
from lrpbench.algorithms.engines.routing_search.state import NONE, State, put_after
from lrpbench.algorithms.engines.routing_search.undo_log import REMOVED, UndoLog, remove, touch
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.kernels.random_numbers import below, uniform

_SWAP_RATE = 0.5
"""The probability of a swap where one is possible. Unlike a single move, it suits full depots."""


@inlined
def change_depot(net: Network, state: State, log: UndoLog, customer: int) -> None:
    """Move the customer's route to a random depot, or swap depots with a neighbour's route."""
    own = state.routes[state.nodes[customer]["route"]]["depot"]
    target = random_depot(state, customer)
    neighbour = net.neighbours[customer, below(state.stream, net.neighbours.shape[1])]
    route = state.nodes[neighbour]["route"]
    theirs = own if route == NONE else state.routes[route]["depot"]
    if theirs != own and uniform(state.stream) < _SWAP_RATE:
        _move_route(net, state, log, neighbour, own)
        target = theirs
    _move_route(net, state, log, customer, target)


@kernel
def _move_route(net: Network, state: State, log: UndoLog, customer: int, depot: int) -> None:
    """Close the route's customers into a cycle, and insert `depot` where that costs least."""
    n, nodes, route = len(net.demand), state.nodes, state.nodes[customer]["route"]
    first, stops = log.counts[REMOVED], state.routes[route]["stops"]
    touch(log, n + route)
    for _ in range(stops):
        remove(net, state, log, nodes[n + route]["next"])
    cycle, least, start = log.removed[first : first + stops], np.inf, 0
    for position in range(stops):
        a, b = cycle[position - 1], cycle[position]
        cost = cost_out(net, a, n + depot) + cost_in(net, b, n + depot) - cost_out(net, a, b)
        if cost < least:
            least, start = cost, position
    start_route(net, state, log, cycle[start], depot)
    for position in range(start + 1, start + stops):
        put_after(net, state, cycle[position % stops], cycle[(position - 1) % stops])
