"""Changing the types of the routes that take part in an iteration."""

from lrpbench.algorithms.engines.rich_routing.itineraries import (
    Itineraries,
    best_type,
    change,
    enter,
    is_free,
    may_leave_from,
    value_now,
    value_with,
)
from lrpbench.algorithms.engines.rich_routing.resources import segments
from lrpbench.algorithms.engines.rich_routing.route_moves import take_best_type
from lrpbench.algorithms.engines.routing_search.network import Network
from lrpbench.algorithms.engines.routing_search.state import NONE, State
from lrpbench.algorithms.engines.routing_search.undo_log import TOUCHED, UndoLog
from lrpbench.algorithms.kernels.jit import inlined
from lrpbench.algorithms.kernels.random_numbers import below


@inlined
def force_type(net: Network, state: State, log: UndoLog, its: Itineraries) -> None:
    """Give the seed's route a random type or, if none of that is free, another touched route's."""
    n = len(net.demand)
    route, kind = log.touched[0] - n, below(state.stream, len(its.used))
    other = log.touched[below(state.stream, log.counts[TOUCHED])] - n
    if its.routes[route]["counted"] != NONE and is_free(its, kind, state.routes[route]["depot"]):
        change(net, state, log, its, route)
        enter(state, its, route, kind)
    elif _may_swap(state, its, route, other):
        _swap(net, state, log, its, route, other)


@inlined
def settle_types(net: Network, state: State, log: UndoLog, its: Itineraries) -> None:
    """Give each touched route its best free type, and swap the types of two where that pays."""
    n, count = len(net.demand), log.counts[TOUCHED]
    for number in range(count):
        take_best_type(net, state, log, its, log.touched[number] - n)
    for number in range(count):
        one = log.touched[number] - n
        own = its.routes[one]["counted"]
        if own == NONE or its.used[own] < its.limits.vehicles[own]["count"]:
            continue  # Any other route could have taken this type by itself.
        for other in log.touched[:count]:
            if _may_swap(state, its, one, other - n):
                before = value_now(its, one) + value_now(its, other - n)
                after = _value_as(state, its, one, other - n) + _value_as(
                    state, its, other - n, one
                )
                if after < before:
                    _swap(net, state, log, its, one, other - n)


@inlined
def possible_saving(net: Network, state: State, log: UndoLog, its: Itineraries) -> float:
    """What the best free types would save on the touched routes as they are now."""
    saving = 0.0
    for number in range(log.counts[TOUCHED]):
        route = log.touched[number] - len(net.demand)
        own = its.routes[route]["counted"]
        if own != NONE:
            whole, depot = segments.read(its.whole, route), state.routes[route]["depot"]
            least, _ = best_type(its, whole, depot, own)
            saving += value_now(its, route) - least
    return saving


@inlined
def _value_as(state: State, its: Itineraries, route: int, other: int) -> float:
    whole, kind = segments.read(its.whole, route), its.routes[other]["counted"]
    return value_with(its, whole, state.routes[route]["depot"], kind)


@inlined
def _may_swap(state: State, its: Itineraries, one: int, other: int) -> bool:
    own, theirs = its.routes[one]["counted"], its.routes[other]["counted"]
    return (
        min(own, theirs) != NONE
        and own != theirs
        and may_leave_from(its, own, state.routes[other]["depot"])
        and may_leave_from(its, theirs, state.routes[one]["depot"])
    )


@inlined
def _swap(net: Network, state: State, log: UndoLog, its: Itineraries, one: int, other: int) -> None:
    own, theirs = int(its.routes[one]["counted"]), int(its.routes[other]["counted"])
    change(net, state, log, its, one)
    change(net, state, log, its, other)
    enter(state, its, one, theirs)
    enter(state, its, other, own)
