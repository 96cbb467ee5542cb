"""Greedy insertion with blinks (Christiaens and Vanden Berghe, 2020).

Each removed customer goes to its cheapest position. An overload is allowed, at a penalty.
"""

import numpy as np

from lrpbench.algorithms.engines.routing_search.network import Network, cost_in, cost_out
from lrpbench.algorithms.engines.routing_search.routing_settings import RoutingSettings
from lrpbench.algorithms.engines.routing_search.state import (
    NONE,
    State,
    added_overload,
    new_route,
    penalised_cost,
    put_after,
    release_if_empty,
    take_out,
)
from lrpbench.algorithms.engines.routing_search.undo_log import REMOVED, TOUCHED, UndoLog, touch
from lrpbench.algorithms.kernels.arrays import Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.kernels.random_numbers import below, uniform

_ANY_DEPOT_RATE = 0.05
"""The probability that a random depot may be any open one, since only a far one may have room."""
_AT_RANDOM, _HEAVIEST_FIRST, _FARTHEST_FIRST, _NEAREST_FIRST = range(4)
_ORDERS = (*[_AT_RANDOM] * 4, *[_HEAVIEST_FIRST] * 4, *[_FARTHEST_FIRST] * 2, _NEAREST_FIRST)
"""The orders of insertion, each as often as its weight in the paper."""


@inlined
def recreate(
    net: Network, state: State, log: UndoLog, settings: RoutingSettings, threshold: float
) -> bool:
    """Insert the removed customers, and return whether the penalised cost is below `threshold`.

    It gives up as soon as the cost passes the threshold. It goes on if a dear arc is the
    cause, since a later customer may be inserted between that arc's ends.
    """
    sort_removed(net, state, log)
    excess = -1.0
    for number in range(log.counts[REMOVED]):
        customer = log.insertion_order[number]
        if number == 0 and uniform(state.stream) < settings.new_route_rate:
            start_route(net, state, log, customer, random_depot(state, customer))
        else:
            _insert(net, state, log, settings, customer)
        excess = penalised_cost(state) - threshold
        if 0 <= excess < net.dear_arc / 2:
            return False
    return excess < 0


@inlined
def random_depot(state: State, customer: int) -> int:
    """Pick an open depot, which is nearly always one of the customer's nearest."""
    if uniform(state.stream) < _ANY_DEPOT_RATE:
        return int(state.opened[below(state.stream, len(state.opened))])
    return int(state.nearest_depots[customer, below(state.stream, state.nearest_depots.shape[1])])


@kernel
def construct(
    net: Network, state: State, log: UndoLog, settings: RoutingSettings, order: Ints
) -> None:
    """Build a first solution, by inserting all customers in the given order."""
    for customer in order:
        log.counts[TOUCHED] = 0
        _insert(net, state, log, settings, customer)
        route = state.routes[state.nodes[customer]["route"]]
        depot = state.depots[route["depot"]]
        if depot["load"] > depot["capacity"] or route["load"] > net.vehicle_capacity:
            _move_to_a_depot_with_room(net, state, log, customer)
    log.counts[TOUCHED] = 0


@inlined
def _move_to_a_depot_with_room(net: Network, state: State, log: UndoLog, customer: int) -> None:
    """Give the customer a route of its own from the nearest depot that has room, if any has."""
    n, least, nearest = len(net.demand), np.inf, NONE
    for depot in state.opened:
        if state.depots[depot]["load"] + net.demand[customer] <= state.depots[depot]["capacity"]:
            cost = cost_in(net, customer, n + depot) + cost_out(net, customer, n + depot)
            if cost < least:
                least, nearest = cost, depot
    if nearest != NONE:
        route = state.nodes[customer]["route"]
        take_out(net, state, customer)
        release_if_empty(state, route)
        start_route(net, state, log, customer, nearest)


@inlined
def sort_removed(net: Network, state: State, log: UndoLog) -> None:
    """Draw one of the orders, and put the removed customers into it by an insertion sort."""
    order = _ORDERS[below(state.stream, len(_ORDERS))]
    for number in range(log.counts[REMOVED]):
        customer = log.removed[number]
        key = uniform(state.stream)
        if order >= _FARTHEST_FIRST:
            distance = cost_out(net, customer, len(net.demand) + state.nearest_depots[customer, 0])
            key = distance if order == _NEAREST_FIRST else -distance
        elif order == _HEAVIEST_FIRST:
            key = -net.demand[customer] * (1 + 0.01 * key)  # The noise breaks ties.
        while number and log.sort_keys[number - 1] > key:
            log.sort_keys[number] = log.sort_keys[number - 1]
            log.insertion_order[number] = log.insertion_order[number - 1]
            number -= 1
        log.sort_keys[number], log.insertion_order[number] = key, customer


@inlined
def depot_charge(state: State, depot: int, demand: float) -> float:
    """The penalty and the price that a depot charges for shipping this much more."""
    site = state.depots[depot]
    overload = added_overload(site["load"], demand, site["capacity"])
    charge = site["load_penalty"] * overload + site["price"] * demand
    while site["group"]:
        site = state.depots[site["group"]]
        charge += site["load_penalty"] * added_overload(site["load"], demand, site["capacity"])
    return float(charge)


@inlined
def _insert(
    net: Network, state: State, log: UndoLog, settings: RoutingSettings, customer: int
) -> None:
    """Put the customer on a new route, beside a neighbour, or at an end of a touched route."""
    n, nodes, demand = len(net.demand), state.nodes, net.demand[customer]
    route_penalty = state.totals[0]["route_penalty"]
    least, best_depot = np.inf, NONE
    for rank in range(state.nearest_depots.shape[1]):
        depot = state.nearest_depots[customer, rank]
        cost = cost_in(net, customer, n + depot) + cost_out(net, customer, n + depot)
        cost += net.vehicle_cost + route_penalty + depot_charge(state, depot, demand)
        if state.depots[depot]["routes"] == 0:
            cost += state.depots[depot]["use_cost"]
        if cost < least:
            least, best_depot = cost, depot

    load_penalty, predecessor = state.totals[0]["load_penalty"], NONE
    for candidates in (
        net.neighbours[customer, : settings.insertion_neighbours],
        log.touched[: log.counts[TOUCHED]],
    ):
        for beside in candidates:
            node = nodes[beside]
            before, after = nodes[node["previous"]], nodes[node["next"]]
            ahead = cost_in(net, customer, before["place"]) - before["arc_cost"]
            ahead += cost_out(net, customer, node["place"])
            behind = cost_in(net, customer, node["place"]) - node["arc_cost"]
            behind += cost_out(net, customer, after["place"])
            cost = min(ahead, behind)
            if (cost < least) & (node["route"] != NONE):  # `and` would add a branch.
                route = state.routes[node["route"]]
                cost += load_penalty * added_overload(route["load"], demand, net.vehicle_capacity)
                reopening = route_penalty if route["stops"] == 0 else 0.0
                cost += depot_charge(state, route["depot"], demand) + reopening
                if cost < least and uniform(state.stream) > settings.blink_rate:
                    least, predecessor = cost, int(node["previous"] if ahead < behind else beside)
    if predecessor == NONE:
        start_route(net, state, log, customer, best_depot)
    else:
        put_after(net, state, customer, predecessor)


@inlined
def start_route(net: Network, state: State, log: UndoLog, customer: int, depot: int) -> None:
    depot_node = new_route(net, state, depot)
    touch(log, depot_node)
    put_after(net, state, customer, depot_node)
