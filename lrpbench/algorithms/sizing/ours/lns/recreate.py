"""Putting customers back, each at its cheapest place, with overloads at a price."""

import numpy as np

from lrpbench.algorithms.kernels.arrays import Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.kernels.random_numbers import below, uniform
from lrpbench.algorithms.sizing.ours.lns.network import Network, arriving, leaving
from lrpbench.algorithms.sizing.ours.lns.ruin import REMOVED, TOUCHED, Journal, remove, touch
from lrpbench.algorithms.sizing.ours.lns.state import (
    OUT,
    State,
    added_excess,
    new_route,
    penalised_cost,
    put_after,
    release_if_empty,
    take_out,
)

_NEAR = 20
"""A customer is tried beside this many neighbours, and at the ends of the touched routes."""
_BLINK = 0.01
_NEW_ROUTE = 0.02
"""How often the first customer must start a route, which greed alone would rarely choose."""


@inlined
def recreate(net: Network, state: State, journal: Journal, ceiling: float) -> bool:
    """False as soon as the cost is past `ceiling`, unless by a missing road that may be mended."""
    _sort(net, state, journal)
    excess = -1.0
    for number in range(journal.counts[REMOVED]):
        customer = journal.order[number]
        if number == 0 and uniform(state.stream) < _NEW_ROUTE:
            _start_route(net, state, journal, customer, some_depot(state, customer))
        else:
            _insert(net, state, journal, customer)
        excess = penalised_cost(state) - ceiling
        if 0 <= excess < net.no_road / 2:
            return False
    return excess < 0


@inlined
def some_depot(state: State, customer: int) -> int:
    """Now and then a far one, which may be the only one with room."""
    if uniform(state.stream) < 0.05:
        return int(state.opened[below(state.stream, len(state.opened))])
    return int(state.homes[customer, below(state.stream, state.homes.shape[1])])


@kernel
def construct(net: Network, state: State, journal: Journal, order: Ints) -> None:
    for customer in order:
        journal.counts[TOUCHED] = 0
        _insert(net, state, journal, customer)
        depot = state.depots[state.routes[state.nodes[customer]["route"]]["depot"]]
        if depot["load"] > depot["capacity"]:
            _send_away(net, state, journal, customer)
    journal.counts[TOUCHED] = 0


@inlined
def _send_away(net: Network, state: State, journal: Journal, customer: int) -> None:
    """To the nearest depot with room, if any has some."""
    n, least, taker = len(net.demand), np.inf, OUT
    for depot in state.opened:
        if state.depots[depot]["load"] + net.demand[customer] <= state.depots[depot]["capacity"]:
            cost = arriving(net, customer, n + depot) + leaving(net, customer, n + depot)
            if cost < least:
                least, taker = cost, depot
    if taker != OUT:
        route = state.nodes[customer]["route"]
        take_out(net, state, customer)
        release_if_empty(state, route)
        _start_route(net, state, journal, customer, taker)


@inlined
def _sort(net: Network, state: State, journal: Journal) -> None:
    """At random, heaviest first, farthest first or nearest first."""
    rule = below(state.stream, 11)
    for number in range(journal.counts[REMOVED]):
        customer = journal.removed[number]
        key = uniform(state.stream)
        if rule >= 8:
            key = leaving(net, customer, len(net.demand) + state.homes[customer, 0])
            key = key if rule == 10 else -key
        elif rule >= 4:
            key = -net.demand[customer] * (1 + 0.01 * key)
        while number and journal.keys[number - 1] > key:
            journal.keys[number] = journal.keys[number - 1]
            journal.order[number] = journal.order[number - 1]
            number -= 1
        journal.keys[number], journal.order[number] = key, customer


@inlined
def _depot_charge(state: State, depot: int, demand: float) -> float:
    site = state.depots[depot]
    excess = added_excess(site["load"], demand, site["capacity"])
    return float(site["penalty"] * excess + site["price"] * demand)


@inlined
def _insert(net: Network, state: State, journal: Journal, customer: int) -> None:
    n, nodes, demand = len(net.demand), state.nodes, net.demand[customer]
    least, anchor, home, toll = np.inf, OUT, OUT, state.totals[0]["toll"]
    for rank in range(state.homes.shape[1]):
        depot = state.homes[customer, rank]
        cost = arriving(net, customer, n + depot) + leaving(net, customer, n + depot)
        cost += net.vehicle_cost + toll + _depot_charge(state, depot, demand)
        cost += state.depots[depot]["fee"] * (state.depots[depot]["routes"] == 0)
        if cost < least:
            least, home = cost, depot

    penalty = state.totals[0]["penalty"]
    for candidates in (
        net.neighbours[customer, :_NEAR],
        journal.touched[: journal.counts[TOUCHED]],
    ):
        for beside in candidates:
            node = nodes[beside]
            before, after = nodes[node["previous"]], nodes[node["next"]]
            ahead = arriving(net, customer, before["place"]) - before["onward"]
            ahead += leaving(net, customer, node["place"])
            behind = arriving(net, customer, node["place"]) - node["onward"]
            behind += leaving(net, customer, after["place"])
            cost = min(ahead, behind)
            if (cost < least) & (node["route"] != OUT):
                route = state.routes[node["route"]]
                cost += penalty * added_excess(route["load"], demand, net.vehicle_capacity)
                cost += _depot_charge(state, route["depot"], demand) + toll * (route["stops"] == 0)
                if cost < least and uniform(state.stream) > _BLINK:
                    least, anchor = cost, int(node["previous"] if ahead < behind else beside)
    if anchor == OUT:
        _start_route(net, state, journal, customer, home)
    else:
        put_after(net, state, customer, anchor)


@inlined
def _start_route(net: Network, state: State, journal: Journal, customer: int, depot: int) -> None:
    home = new_route(net, state, depot)
    touch(journal, home)
    put_after(net, state, customer, home)


@kernel
def move_route(net: Network, state: State, journal: Journal, customer: int, depot: int) -> None:
    """Give the customer's route to `depot`, which joins its ring where that costs least."""
    n, nodes, route = len(net.demand), state.nodes, state.nodes[customer]["route"]
    first, stops = journal.counts[REMOVED], state.routes[route]["stops"]
    touch(journal, n + route)
    for _ in range(stops):
        remove(net, state, journal, nodes[n + route]["next"])
    ring, least, start = journal.removed[first : first + stops], np.inf, 0
    for position in range(stops):
        a, b = ring[position - 1], ring[position]
        cost = leaving(net, a, n + depot) + arriving(net, b, n + depot) - leaving(net, a, b)
        if cost < least:
            least, start = cost, position
    _start_route(net, state, journal, ring[start], depot)
    for position in range(start + 1, start + stops):
        put_after(net, state, ring[position % stops], ring[(position - 1) % stops])
