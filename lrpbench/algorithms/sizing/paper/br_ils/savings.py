"""The biased-randomised savings heuristic, for the customers of one depot."""

import math
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Bits, Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.kernels.random_numbers import geometric, uniform
from lrpbench.algorithms.sizing.paper.br_ils.linked_routes import (
    PREVIOUS,
    Network,
    Plan,
    new_route,
    put_in,
)
from lrpbench.algorithms.sizing.paper.br_ils.route_cache import RouteCache, improve_route

_NONE = -1


class Chains(NamedTuple):
    """Routes under construction, by customer. `other_end` and `load` hold at their ends."""

    beside: Ints
    other_end: Ints
    load: Floats

    @classmethod
    def empty(cls, customers: int) -> "Chains":
        return cls(np.zeros((customers, 2), int), np.zeros(customers, int), np.zeros(customers))


@kernel
def try_savings(
    net: Network,
    cache: RouteCache,
    chains: Chains,
    home: int,
    members: Ints,
    pairs: Ints,
    betas: tuple[float, float],
    rounds: int,
    stream: Bits,
    scratch: Ints,
    best: Ints,
    best_cost: float,
) -> float:
    """If a round beats `best_cost`, write its routes to `best`. Returns the best cost.

    Routes are written one after another, each ended by `home`, and the last by a second one.
    """
    queue, routes = scratch[: len(pairs)], scratch[len(pairs) :]
    shuffled = len(pairs)
    for _ in range(rounds):
        for position in range(shuffled):
            queue[position] = pairs[position]
        beta = betas[0] + uniform(stream) * (betas[1] - betas[0])
        shuffled = _join_chains(net, chains, members, queue, math.log(1 - beta), stream)
        cost = _write_routes(net, cache, chains, home, members, routes)
        if cost < best_cost:
            best_cost = cost
            for position in range(len(best)):
                best[position] = routes[position]
    return best_cost


@kernel
def add_routes(net: Network, plan: Plan, home: int, routes: Ints) -> None:
    position = 0
    while routes[position] != home:
        anchor = new_route(plan, home - len(net.demand))
        while routes[position] != home:
            put_in(net, plan, routes[position], PREVIOUS, anchor)
            position += 1
        position += 1


@inlined
def _join_chains(
    net: Network, chains: Chains, members: Ints, queue: Ints, log_of_miss: float, stream: Bits
) -> int:
    """Join chains by their savings, and return how far into `queue` its order has changed."""
    for customer in members:
        chains.beside[customer, 0] = chains.beside[customer, 1] = _NONE
        chains.other_end[customer], chains.load[customer] = customer, net.demand[customer]
    head, shuffled = _next_useful(net, chains, members, queue, 0), 0
    while head < len(queue):
        step = geometric(stream, log_of_miss)
        chosen = head + (step if head + step < len(queue) else step % (len(queue) - head))
        shuffled = max(shuffled, chosen + 1)
        pair = queue[head]
        for position in range(head + 1, chosen + 1):
            pair, queue[np.uint64(position)] = queue[np.uint64(position)], pair
        if _can_join(net, chains, pair):
            _join(chains, pair >> 32, pair & 0xFFFFFFFF)
        head = _next_useful(net, chains, members, queue, head + 1)
    return shuffled


@inlined
def _next_useful(net: Network, chains: Chains, members: Ints, queue: Ints, head: int) -> int:
    """The geometric distribution has no memory, so a useless pair at the head needs no draw."""
    patience = head + len(members)
    while head < len(queue) and not _can_join(net, chains, queue[np.uint64(head)]):
        head += 1
        if head == patience and _all_full(net, chains, members):
            return len(queue)
    return head


@inlined
def _all_full(net: Network, chains: Chains, members: Ints) -> bool:
    """Whether not even the two lightest chains fit one vehicle."""
    lightest = second = np.inf
    for customer in members:
        load = chains.load[customer] if chains.other_end[customer] >= customer else np.inf
        lightest, second = min(lightest, load), min(second, max(lightest, load))
    return bool(lightest + second > net.vehicle_capacity)


@inlined
def _can_join(net: Network, chains: Chains, pair: int) -> bool:
    # Unsigned positions spare numba's test for negative ones.
    first, second = np.uint32(pair >> 32), np.uint32(pair)
    fits = chains.load[first] + chains.load[second] <= net.vehicle_capacity
    return bool(fits & (chains.other_end[first] != second))


@inlined
def _join(chains: Chains, first: int, second: int) -> None:
    start, end = chains.other_end[first], chains.other_end[second]
    load = chains.load[first] + chains.load[second]
    chains.beside[first, int(start != first)] = second
    chains.beside[second, int(end != second)] = first
    chains.load[first] = chains.load[second] = np.inf  # Inside a route, nothing can be joined.
    chains.other_end[start], chains.other_end[end] = end, start
    chains.load[start] = chains.load[end] = load


@inlined
def _write_routes(
    net: Network, cache: RouteCache, chains: Chains, home: int, members: Ints, routes: Ints
) -> float:
    cost, written = 0.0, 0
    for customer in members:
        if chains.beside[customer, 1] != _NONE or chains.other_end[customer] < customer:
            continue
        start, previous = written, _NONE
        while customer != _NONE:
            routes[written] = customer
            written += 1
            following = chains.beside[customer, int(chains.beside[customer, 0] == previous)]
            previous, customer = customer, following
        cost += net.vehicle_cost + improve_route(cache, net.travel, home, routes[start:written])
        routes[written] = home
        written += 1
    routes[written] = home
    return cost
