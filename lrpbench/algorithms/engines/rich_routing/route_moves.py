"""Changes to whole routes, or to long parts of them, which removing short strings cannot make.

They follow the ruin, so that the removed customers can then be fitted to the changed routes. Each
takes all its customers out before it puts any back, as the undo log needs.
"""

import numpy as np

from lrpbench.algorithms.engines.rich_routing.itineraries import (
    Itineraries,
    best_type,
    change,
    enter,
    is_free,
    may_leave_from,
    refresh,
)
from lrpbench.algorithms.engines.rich_routing.resources import segments
from lrpbench.algorithms.engines.routing_search.network import Network, cost_in, cost_out
from lrpbench.algorithms.engines.routing_search.recreate import random_depot
from lrpbench.algorithms.engines.routing_search.state import NONE, State, new_route, put_after
from lrpbench.algorithms.engines.routing_search.undo_log import REMOVED, UndoLog, remove
from lrpbench.algorithms.kernels.jit import inlined, shared
from lrpbench.algorithms.kernels.random_numbers import below, uniform

EXCHANGE_TAILS, JOIN, SPLIT, CHANGE_DEPOT, SWAP_DEPOTS = range(5)
_NEAR = 12
"""The two routes of a move are those of two among so many nearest customers of the seed."""


@shared
def move_routes(
    net: Network, state: State, log: UndoLog, its: Itineraries, seed: int, move: int
) -> None:
    """Make the move near the seed, if there are routes and a vehicle for it.

    In each, a first route gives its customers after a cut to a second, which may give some back.
    """
    n, nodes = len(net.demand), state.nodes
    one, other = _nearby(net, state, seed), _nearby(net, state, seed)
    first, second = nodes[one]["route"], nodes[other]["route"]
    takes_new = move in (SPLIT, CHANGE_DEPOT)
    if first == NONE or (not takes_new and (second == NONE) | (second == first)):
        return
    own, kind = its.routes[first]["counted"], NONE
    if takes_new:
        depot = random_depot(state, one)
        kind = free_type(state, its, depot, first if move == CHANGE_DEPOT else NONE)
        if kind == NONE:
            return
        second = nodes[new_route(net, state, depot)]["route"]
    else:
        kind = its.routes[second]["counted"]
    cut = int(one) if move in (EXCHANGE_TAILS, SPLIT) else n + first
    other_cut = int(nodes[other if move == EXCHANGE_TAILS else n + second]["previous"])
    other_cut = n + second if move == SWAP_DEPOTS else other_cut

    start = log.counts[REMOVED]
    middle = _take_tail(net, state, log, its, first, cut)
    end = _take_tail(net, state, log, its, second, other_cut)
    _append(net, state, log, its, other_cut, start, middle, move >= CHANGE_DEPOT)
    _append(net, state, log, its, cut, middle, end, move >= CHANGE_DEPOT)
    if move == SWAP_DEPOTS:
        depots = state.routes[first]["depot"], state.routes[second]["depot"]
        if may_leave_from(its, own, depots[1]) and may_leave_from(its, kind, depots[0]):
            own, kind = kind, own
    refresh(net, state, its, first, own)
    refresh(net, state, its, second, kind)
    take_best_type(net, state, log, its, first)
    take_best_type(net, state, log, its, second)


@inlined
def take_best_type(net: Network, state: State, log: UndoLog, its: Itineraries, route: int) -> None:
    own = its.routes[route]["counted"]
    if own != NONE:
        whole = segments.read(its.whole, route)
        _, kind = best_type(its, whole, state.routes[route]["depot"], own)
        if kind != own:
            change(net, state, log, its, route)
            enter(state, its, route, kind)


@inlined
def _nearby(net: Network, state: State, seed: int) -> int:
    """A customer near the seed, which is on a route if any within reach is."""
    count = net.neighbours.shape[1]
    rank = below(state.stream, min(count, _NEAR) + 1) - 1
    customer = seed if rank < 0 else int(net.neighbours[seed, rank])
    while state.nodes[customer]["route"] == NONE and rank + 1 < count:
        rank += 1
        customer = int(net.neighbours[seed, rank])
    return customer


@inlined
def free_type(state: State, its: Itineraries, depot: int, ending: int) -> int:
    """A type for a new route from the depot, or NONE. The route `ending` gives up its vehicle."""
    freed = ending != NONE and state.routes[ending]["depot"] == depot
    if state.depots[depot]["routes"] - freed >= its.limits.sites[depot]["max_routes"]:
        return NONE
    if ending != NONE and may_leave_from(its, its.routes[ending]["counted"], depot):
        return int(its.routes[ending]["counted"])
    for kind in range(len(its.used)):
        if is_free(its, kind, depot):
            return kind
    return NONE


@inlined
def _take_tail(
    net: Network, state: State, log: UndoLog, its: Itineraries, route: int, cut: int
) -> int:
    """Remove the customers after the node `cut`, and return how many the log then has."""
    change(net, state, log, its, route)
    while state.nodes[cut]["next"] < len(net.demand):
        remove(net, state, log, state.nodes[cut]["next"])
    return int(log.counts[REMOVED])


@inlined
def _append(
    net: Network,
    state: State,
    log: UndoLog,
    its: Itineraries,
    last: int,
    start: int,
    end: int,
    as_cycle: bool,
) -> None:
    """Put a stretch of the log after the node `last`.

    A whole route is closed into a cycle, and opened where its new depot fits best. Windows seldom
    allow that, so with them it is tried only every second time.
    """
    count, shift, place = end - start, 0, state.nodes[last]["place"]
    if as_cycle and (not its.limits.ordered or uniform(state.stream) < 0.5):
        least = np.inf
        for position in range(count):
            a, b = log.removed[start + (position - 1) % count], log.removed[start + position]
            cost = cost_out(net, a, place) + cost_in(net, b, place) - cost_out(net, a, b)
            if cost < least:
                least, shift = cost, position
    for position in range(count):
        customer = log.removed[start + (shift + position) % count]
        put_after(net, state, customer, last)
        last = customer
