"""Improving the best solution with parts of the current one.

A large solution is seldom at its best everywhere at once. Join two routes, one of each solution,
if they share a customer. In each connected component, both solutions then serve the same
customers, so the best solution can take the current routes if they are cheaper. This is partition
crossover (Whitley, Hains and Howe, 2009), applied to routes in place of edges.
"""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.engines.routing_search.network import Network
from lrpbench.algorithms.engines.routing_search.state import NOISE, NONE, State, slots_for
from lrpbench.algorithms.kernels.arrays import Records
from lrpbench.algorithms.kernels.jit import inlined, kernel

_ROUTE = np.dtype(
    [
        ("load", np.float64),
        ("cost", np.float64),
        ("gain", np.float64),  # At a component's root: what its current routes would save.
        ("parent", np.int32),  # The link of a union-find forest, which leads to that root.
        ("next", np.int32),  # The next route in the component's list, which starts at the root.
        ("stops", np.int32),
        ("depot", np.int32),
    ]
)
_DEPOT = np.dtype([("load", np.float64), ("routes", np.int64)])


class Components(NamedTuple):
    """Scratch space for `recombine`."""

    routes: Records
    """One record for each slot of the current solution, and then one for each slot of the best."""
    depots: Records
    """The load and the number of routes of each depot in the best solution."""

    @classmethod
    def empty(cls, customers: int, depots: int) -> "Components":
        """There is room for as many groups as depots, on each of two levels."""
        return cls(np.zeros(2 * slots_for(customers), _ROUTE), np.zeros(3 * depots, _DEPOT))


@kernel
def recombine(net: Network, state: State, components: Components) -> None:
    """Give the best solution, which must exist, each component that is cheaper and that fits."""
    find_components(net, state, components)
    routes, totals = components.routes, state.totals[0]
    for root in range(len(routes)):
        if routes[root]["stops"] and routes[root]["gain"] > NOISE * totals["best_cost"]:
            gain = routes[root]["gain"] - shift_loads(state, components, root, 1)
            if gain > NOISE * totals["best_cost"] and depots_hold(state, components, root):
                copy_to_best(net, state, components, root)
                totals["best_cost"] -= gain
            else:
                shift_loads(state, components, root, -1)


@inlined
def find_components(net: Network, state: State, components: Components) -> None:
    """Join the routes into components, and sum each one's gain. An overload rules one out."""
    n, slots, routes = len(net.demand), len(state.routes), components.routes
    for number in range(2 * slots):
        route = routes[number]
        route["load"], route["cost"], route["gain"] = 0.0, net.vehicle_cost, 0.0
        route["parent"], route["next"], route["stops"] = number, NONE, 0
    for customer in range(n):
        current, best = state.nodes[customer], state.best[customer]
        if current["route"] == NONE:
            continue
        # Adding 0 gives both numbers one type, which numba needs to loop over the pairs.
        for number, node in ((current["route"] + 0, current), (best["route"] + slots, best)):
            routes[number]["load"] += net.demand[customer]
            routes[number]["cost"] += node["arc_cost"]
            routes[number]["stops"] += 1
        routes[root_of(routes, best["route"] + slots)]["parent"] = root_of(routes, current["route"])
    for depot in components.depots:
        depot["load"], depot["routes"] = 0.0, 0
    for number in range(2 * slots):
        route = routes[number]
        if route["stops"]:
            first = state.nodes[n + number] if number < slots else state.best[n + number - slots]
            route["depot"], cost = first["place"] - n, route["cost"] + first["arc_cost"]
            root = root_of(routes, number)
            if root != number:
                route["next"], routes[root]["next"] = routes[root]["next"], number
            if number >= slots:
                routes[root]["gain"] += cost
                _add_load(state, components, route["depot"], route["load"])
                components.depots[route["depot"]]["routes"] += 1
            else:
                routes[root]["gain"] -= cost if route["load"] <= net.vehicle_capacity else np.inf


@inlined
def _group_of(state: State, depot: int) -> int:
    return np.int64(state.depots[depot]["group"]) or NONE  # type: ignore[return-value]


@inlined
def _add_load(state: State, components: Components, depot: int, load: float) -> None:
    while depot != NONE:
        components.depots[depot]["load"] += load
        depot = _group_of(state, depot)


@inlined
def root_of(routes: Records, number: int) -> int:
    while routes[number]["parent"] != number:
        routes[number]["parent"] = routes[routes[number]["parent"]]["parent"]
        number = routes[number]["parent"]
    return number


@inlined
def shift_loads(state: State, components: Components, root: int, direction: int) -> float:
    """Charge the depots with a component's current routes in place of its best ones.

    A `direction` of -1 undoes that. Returns the change in the depots' use costs.
    """
    use_costs, number = 0.0, root
    while number != NONE:
        route = components.routes[number]
        depot = components.depots[route["depot"]]
        change = direction if number < len(state.routes) else -direction
        was_used = int(depot["routes"] > 0)
        _add_load(state, components, route["depot"], change * route["load"])
        depot["routes"] += change
        use_costs += state.depots[route["depot"]]["use_cost"] * (
            int(depot["routes"] > 0) - was_used
        )
        number = route["next"]
    return use_costs


@inlined
def depots_hold(state: State, components: Components, root: int) -> bool:
    hold, number = True, root
    while number != NONE:
        depot = int(components.routes[number]["depot"])
        while depot != NONE:
            hold &= components.depots[depot]["load"] <= state.depots[depot]["capacity"]
            depot = _group_of(state, depot)
        number = components.routes[number]["next"]
    return hold


@inlined
def copy_to_best(net: Network, state: State, components: Components, root: int) -> None:
    """Free the slots of the component's best routes, and copy its current ones into free slots."""
    n, slots, routes = len(net.demand), len(state.routes), components.routes
    number, slot = root, 0
    while number != NONE:
        if number >= slots:
            routes[number]["stops"] = 0
        number = routes[number]["next"]
    number = root
    while number != NONE:
        if number < slots:
            while routes[slots + slot]["stops"]:
                slot += 1
            routes[slots + slot]["stops"] = 1
            depot_node = state.nodes[n + number]
            state.best[n + slot] = depot_node
            state.best[n + slot]["route"] = slot
            customer = depot_node["next"]
            while customer < n:
                state.best[customer] = state.nodes[customer]
                state.best[customer]["route"] = slot
                customer = state.nodes[customer]["next"]
            state.best[depot_node["next"]]["previous"] = n + slot
            state.best[depot_node["previous"]]["next"] = n + slot
        number = routes[number]["next"]
