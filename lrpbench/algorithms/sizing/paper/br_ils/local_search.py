"""The four operators. Each looks among near customers, and takes the first gain that it finds."""

from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.sizing.paper.br_ils.linked_routes import (
    NEXT,
    PREVIOUS,
    Network,
    Plan,
    arc,
    connect,
    depot_of,
    put_in,
    take_out,
)
from lrpbench.algorithms.sizing.paper.br_ils.route_cache import RouteCache, improve_route

LONGEST_CHAIN = 3


@kernel
def descend(net: Network, plan: Plan, capacity: Floats, least_gain: float, moves: Ints) -> None:
    """Apply the operators until none gains. `capacity` is by depot; `moves` counts by operator."""
    improved = True
    while improved:
        improved = False
        for u in range(len(net.demand)):
            for v in net.neighbours[u]:
                if plan.route[u] == plan.route[v]:
                    continue
                across = int(depot_of(plan, plan.route[u]) != depot_of(plan, plan.route[v]))
                if swap_customers(net, plan, capacity, u, v, least_gain):
                    moves[across] += 1
                elif across and exchange_chains(net, plan, capacity, u, v, least_gain):
                    moves[2] += 1
                elif across and rotate_three(net, plan, capacity, u, v, least_gain):
                    moves[3] += 1
                else:
                    continue
                improved = True


@kernel
def polish_routes(net: Network, plan: Plan, cache: RouteCache, stops: Ints) -> None:
    """Put each route into the best order that the hash table knows."""
    for home in range(len(net.demand), len(net.demand) + plan.routes[0]):
        count, node = 0, plan.link[NEXT, home]
        while node != home:
            stops[count], node = node, plan.link[NEXT, node]
            count += 1
        improve_route(cache, net.travel, plan.place[home], stops[:count])
        for customer in stops[:count]:
            connect(plan, NEXT, node, customer)
            node = customer
        connect(plan, NEXT, node, home)


@inlined
def swap_customers(
    net: Network, plan: Plan, capacity: Floats, u: int, v: int, least_gain: float
) -> bool:
    """Operators (i), within a depot, and (ii), across two: u swaps with v or one beside it."""
    for w in (v, plan.link[NEXT, v], plan.link[PREVIOUS, v]):
        if (
            w < len(net.demand)
            and _fits(net, plan, capacity, u, w, net.demand[u] - net.demand[w])
            and _gain(net, plan, u, w) + _gain(net, plan, w, u) > least_gain
        ):
            _swap(net, plan, u, w)
            return True
    return False


@kernel
def exchange_chains(
    net: Network, plan: Plan, capacity: Floats, u: int, v: int, least_gain: float
) -> bool:
    """Operator (iii): a chain that starts at u swaps with one, perhaps empty, that follows v."""
    n = len(net.demand)
    for ours in (NEXT, PREVIOUS):
        before, last, given = plan.link[1 - ours, u], u, 0.0
        for count in range(1, LONGEST_CHAIN + 1):
            if last >= n:
                break
            given += net.demand[last]
            after = plan.link[ours, last]
            cut = arc(net, plan, before, u) + arc(net, plan, last, after) - arc(net, plan, v, u)
            for theirs in (NEXT, PREVIOUS):
                first = beyond = plan.link[theirs, v]
                end, taken = v, 0.0
                for other_count in range(LONGEST_CHAIN + 1):
                    gain = cut + arc(net, plan, v, first) - arc(net, plan, last, beyond)
                    if other_count:
                        gain += arc(net, plan, end, beyond) - arc(net, plan, before, first)
                        gain -= arc(net, plan, end, after)
                    else:
                        gain += net.vehicle_cost * (before == after) - arc(net, plan, before, after)
                    if gain > least_gain and _fits(net, plan, capacity, u, v, given - taken):
                        joint = _move_chain(net, plan, before, ours, count, v, theirs)
                        _move_chain(net, plan, joint, theirs, other_count, before, ours)
                        return True
                    if beyond >= n:
                        break
                    taken += net.demand[beyond]
                    end, beyond = beyond, plan.link[theirs, beyond]
            last = after
    return False


@kernel
def rotate_three(
    net: Network, plan: Plan, capacity: Floats, u: int, v: int, least_gain: float
) -> bool:
    """Operator (iv): on three routes, u takes the place of v, v that of w, and w that of u."""
    gain = _gain(net, plan, u, v)
    if gain <= 0:  # A cycle that gains can be started at a step that does.
        return False
    for w in net.neighbours[v]:
        if (
            plan.route[w] != plan.route[u]
            and plan.route[w] != plan.route[v]
            and gain + _gain(net, plan, v, w) + _gain(net, plan, w, u) > least_gain
        ):
            _swap(net, plan, u, v)
            _swap(net, plan, v, w)
            if all_fit(net, plan, capacity, (u, v, w)):
                return True
            _swap(net, plan, v, w)
            _swap(net, plan, u, v)
    return False


@inlined
def all_fit(net: Network, plan: Plan, capacity: Floats, customers: tuple[int, int, int]) -> bool:
    for customer in customers:
        route = plan.route[customer]
        depot = depot_of(plan, route)
        if plan.load[route] > net.vehicle_capacity or plan.shipped[depot] > capacity[depot]:
            return False
    return True


@inlined
def _fits(net: Network, plan: Plan, capacity: Floats, u: int, v: int, load: float) -> bool:
    """Whether `load`, of either sign, can pass from the route of u to that of v."""
    giver, taker = plan.route[u], plan.route[v]
    if load < 0:
        giver, taker, load = taker, giver, -load
    depot = depot_of(plan, taker)
    return bool(
        plan.load[taker] + load <= net.vehicle_capacity
        and (depot == depot_of(plan, giver) or plan.shipped[depot] + load <= capacity[depot])
    )


@inlined
def _gain(net: Network, plan: Plan, new: int, old: int) -> float:
    """What the route of `old` saves if `new` takes its place."""
    before, after = plan.place[plan.link[PREVIOUS, old]], plan.place[plan.link[NEXT, old]]
    now = net.travel[old, before] + net.travel[old, after]
    return float(now - net.travel[new, before] - net.travel[new, after])


@kernel
def _swap(net: Network, plan: Plan, u: int, v: int) -> None:
    before_u, before_v = plan.link[PREVIOUS, u], plan.link[PREVIOUS, v]
    _move_chain(net, plan, before_u, NEXT, 1, before_v, NEXT)
    _move_chain(net, plan, u, NEXT, 1, before_u, NEXT)


@kernel
def _move_chain(
    net: Network, plan: Plan, source: int, side: int, count: int, anchor: int, direction: int
) -> int:
    """Move `count` customers from one side of `source` to one of `anchor`; returns the last."""
    for _ in range(count):
        customer = plan.link[side, source]
        take_out(net, plan, customer)
        put_in(net, plan, customer, direction, anchor)
        anchor = customer
    return anchor
