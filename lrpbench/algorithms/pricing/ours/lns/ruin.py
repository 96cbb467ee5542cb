"""The ruin step: adjacent string removal (Christiaens and Vanden Berghe, 2020), and depot moves.

Unserved customers near the removed ones wait for insertion too.
"""

import numpy as np

from lrpbench.algorithms.kernels.jit import inlined
from lrpbench.algorithms.kernels.random_numbers import below, uniform
from lrpbench.algorithms.pricing.ours.lns.offer_levels import Network
from lrpbench.algorithms.pricing.ours.lns.plan_arrays import UNSERVED, PlanArrays, add_to_totals
from lrpbench.algorithms.pricing.ours.lns.workspace import (
    MAX_ROUTES,
    ROUTES,
    Workspace,
    enqueue,
    remove,
    touch,
)

_RESTART, _MOVE_ROUTES, _SHIFT_SEED = 0.01, 0.05, 0.2
"""The cumulative probabilities of the three rarer kinds of ruin."""
_PREFER_USED_ROUTE, _TRIES_FOR_A_USED_ROUTE = 0.8, 20
"""An unused vehicle is mostly passed over, or a large fleet would leave little else to be tried."""
_SECOND_PLACE_RATE = 0.5
"""The probability of ruining a second place, where the capacity that is freed may earn more."""
_NEAR_ROUTES, _MAX_STRINGS = 4, 3
"""Around a place, this many routes may change, and up to so many of them lose a string."""
_MAX_RESTART_NEIGHBOURS = 40
"""A restarted route is offered the unserved among up to this many nearest customers."""
_PREFER_PAID_DEPOT, _TAKE_PAID_DEPOT = 0.6, 0.7
"""The probabilities of looking among the depots that are paid for, and of taking each in turn."""


@inlined
def ruin(net: Network, plan: PlanArrays, work: Workspace) -> None:
    stream, n = work.stream, len(plan.level)
    number, kind = below(stream, len(plan.routes)), uniform(stream)
    size = plan.routes[number]["size"]
    if size == 0:
        number = _used_route(plan, work) if uniform(stream) < _PREFER_USED_ROUTE else number
        size = plan.routes[number]["size"]
    seed = plan.stops[number, 1 + below(stream, size)] if size else below(stream, n)
    if size == 0 or kind < _RESTART:
        _restart(net, plan, work, number)
        return
    if kind < _MOVE_ROUTES:
        _move_routes(net, plan, work, number, _random_depot(net, plan, work, seed))
    elif kind < _SHIFT_SEED:
        seed = net.neighbours[seed, below(stream, net.neighbours.shape[1])]
        touch(net, plan, work, number)
    _ruin_around(net, plan, work, seed, 1 + below(stream, _MAX_STRINGS))
    if uniform(stream) < _SECOND_PLACE_RATE:
        # That place is on the same route, or on one that shares its depot's capacity.
        other = _used_route(plan, work)
        same_depot = plan.routes[other]["depot"] == plan.routes[number]["depot"]
        number = other if same_depot and uniform(stream) < 0.5 else number
        elsewhere = plan.stops[number, below(stream, plan.routes[number]["size"] + 1)]
        _ruin_around(net, plan, work, elsewhere, below(stream, 2))


@inlined
def _used_route(plan: PlanArrays, work: Workspace) -> int:
    """Pick a random route, which has a customer unless several tries find none that has."""
    for _ in range(_TRIES_FOR_A_USED_ROUTE):
        number = below(work.stream, len(plan.routes))
        if plan.routes[number]["size"]:
            break
    return number


@inlined
def _random_depot(net: Network, plan: PlanArrays, work: Workspace, customer: int) -> int:
    """Pick a depot near the customer, more often than not one that is already paid for."""
    if uniform(work.stream) < _PREFER_PAID_DEPOT:
        for depot in net.depots[customer]:
            paid = plan.depots[depot]["visits"] or not net.opening_cost[depot]
            if paid and uniform(work.stream) < _TAKE_PAID_DEPOT:
                return int(depot)
    rank = uniform(work.stream) ** 3 * net.depots.shape[1]
    return int(net.depots[customer, int(rank)])


@inlined
def _ruin_around(net: Network, plan: PlanArrays, work: Workspace, place: int, strings: int) -> None:
    """Touch the routes nearest to `place`, remove strings from some, and enqueue the unserved."""
    unserved, routes = 1 + below(work.stream, work.max_unserved), 0
    for customer in net.neighbours[place]:
        number = plan.route_of[customer]
        if number == UNSERVED and unserved:
            if np.isnan(work.priority[customer]):
                unserved -= 1
            enqueue(net, work, customer)
        elif (
            number != UNSERVED
            and routes < _NEAR_ROUTES
            and work.counts[ROUTES] < MAX_ROUTES
            and (touch(net, plan, work, number) or routes == 0)
        ):
            if routes < strings:
                _remove_string(net, plan, work, customer)
            routes += 1


@inlined
def _remove_string(net: Network, plan: PlanArrays, work: Workspace, customer: int) -> None:
    number, at = plan.route_of[customer], 1
    while plan.stops[number, at] != customer:
        at += 1
    size = plan.routes[number]["size"]
    length = 1 + below(work.stream, min(size, work.max_string_length))
    first = min(max(1, at - below(work.stream, length)), size - length + 1)
    remove(net, plan, work, number, first, length)


@inlined
def _restart(net: Network, plan: PlanArrays, work: Workspace, number: int) -> None:
    """Empty a route, and let it begin again around any customer."""
    seed = below(work.stream, len(plan.level))
    touch(net, plan, work, number)
    remove(net, plan, work, number, 1, plan.routes[number]["size"])
    _change_depot(net, plan, number, _random_depot(net, plan, work, seed))
    _ruin_around(net, plan, work, seed, below(work.stream, _MAX_STRINGS))
    for customer in net.neighbours[seed, : below(work.stream, _MAX_RESTART_NEIGHBOURS)]:
        if plan.route_of[customer] == UNSERVED:
            enqueue(net, work, customer)


@inlined
def _move_routes(net: Network, plan: PlanArrays, work: Workspace, number: int, depot: int) -> None:
    """Move one route to `depot` or, just as often, all the routes that share its depot."""
    old, together = plan.routes[number]["depot"], uniform(work.stream) < 0.5
    for other in range(len(plan.routes)):
        route = plan.routes[other]
        moves = other == number or (together and route["depot"] == old and route["size"] > 0)
        if moves and work.counts[ROUTES] < MAX_ROUTES - 2:
            touch(net, plan, work, other)
            _change_depot(net, plan, other, depot)


@inlined
def _change_depot(net: Network, plan: PlanArrays, number: int, depot: int) -> None:
    """Insert `depot` into the cycle of the route's customers where that costs least.

    The depot may end up overloaded, which the recreate step repairs.
    """
    route, stops, travel = plan.routes[number], plan.stops[number], net.travel
    size, load, place = route["size"], route["load"], len(plan.level) + depot
    add_to_totals(plan, number, -load, -size)
    route["depot"] = depot
    add_to_totals(plan, number, load, size)
    least, last = np.inf, size
    for at in range(1, size + 1):
        a, b = stops[at], stops[at % size + 1]
        if travel[a, place] + travel[place, b] - travel[a, b] < least:
            least, last = travel[a, place] + travel[place, b] - travel[a, b], at
    # Three reversals rotate the stops in place, so that position `last` comes last.
    for low, high in ((1, last), (last + 1, size), (1, size)):
        for step in range((high - low + 1) // 2):
            stops[low + step], stops[high - step] = stops[high - step], stops[low + step]
    stops[0] = stops[size + 1] = place
