"""A solution as circular doubly linked lists, with running totals of its cost and overloads.

The first nodes are the customers. After them comes one node for each slot that can hold a route:
node `customers + r` stands for the depot of route r.
"""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.engines.routing_search.network import Network, cost_in, cost_out
from lrpbench.algorithms.kernels.arrays import Bits, Floats, Ints, Records
from lrpbench.algorithms.kernels.jit import inlined, kernel

NONE = -1
"""The route of a customer that has been removed, and the number of stops of an unused slot."""
NOISE = 1e-13
"""A gain of less than this share of the cost may be a rounding error."""

NODE = np.dtype(
    [
        # The cost of the arc to the next node. On an empty route it is minus the vehicle's cost,
        # so that the usual formula for an insertion charges the vehicle too.
        ("arc_cost", np.float64),
        # These are unsigned, so that numba need not test for an index from the end.
        ("next", np.uint32),
        ("previous", np.uint32),
        ("place", np.uint32),
        ("route", np.int32),
    ]
)
ROUTE = np.dtype([("load", np.float64), ("depot", np.int32), ("stops", np.int32)])
DEPOT = np.dtype(
    [
        ("load", np.float64),
        ("capacity", np.float64),
        ("load_penalty", np.float64),  # For each unit above the capacity.
        ("price", np.float64),  # For each unit, but only while the first solution is built.
        ("use_cost", np.float64),  # Paid while the depot has a route.
        ("routes", np.int32),
        ("group", np.uint32),  # The record of a capacity that it shares with others, or 0.
    ]
)
"""The records of the depots are followed by those of any groups, which may be in groups again."""
TOTALS = np.dtype(
    [
        ("cost", np.float64),  # Of the arcs, the vehicles and the depots' use, with no penalty.
        ("best_cost", np.float64),  # The least cost of a feasible solution so far.
        ("best_penalised_cost", np.float64),  # The least so far with overloads at a fixed penalty.
        ("vehicle_overload", np.float64),  # Summed over the vehicles.
        ("load_penalty", np.float64),  # For each unit of that overload.
        ("depot_overload", np.float64),  # Summed over the depots.
        ("depot_penalty_cost", np.float64),  # That overload, at each depot's own penalty.
        ("route_penalty", np.float64),  # For each route, during fleet minimisation.
        ("overloaded", np.int64),  # The number of vehicles and depots that are overloaded.
        ("free_slots", np.int64),
        ("customers", np.int64),  # Those on a route: all, unless this is a part of a solution.
        ("routes", np.int64),  # The number of routes that have a customer.
    ]
)


def slots_for(customers: int) -> int:
    """During an iteration, each customer may have both left a route and started one."""
    return 2 * customers + 2


class State(NamedTuple):
    nodes: Records
    routes: Records
    depots: Records
    totals: Records
    """An array of one record, since a kernel cannot change a field of a tuple."""
    free_slots: Ints
    """A stack of the slots that hold no route."""
    nearest_depots: Ints
    """For each customer, the open depots that suit it best."""
    opened: Ints
    best: Records
    """The nodes of the cheapest feasible solution so far."""
    stream: Bits

    @classmethod
    def empty(
        cls, nearest_depots: Ints, opened: Ints, depots: int, stream: Bits, node: np.dtype
    ) -> "State":
        """A `node` is a `NODE`, perhaps with further fields."""
        customers = len(nearest_depots)
        slots = slots_for(customers)
        nodes, totals = np.zeros(customers + slots, node), np.zeros(1, TOTALS)
        nodes["place"], nodes["route"] = np.arange(len(nodes)), NONE
        totals["best_cost"] = totals["best_penalised_cost"] = np.inf
        totals["free_slots"] = slots
        return cls(
            nodes=nodes,
            routes=np.full(slots, np.array((0.0, 0, NONE), ROUTE)),
            depots=np.zeros(depots, DEPOT),
            totals=totals,
            free_slots=np.arange(slots)[::-1].copy(),
            nearest_depots=nearest_depots,
            opened=opened,
            best=nodes.copy(),
            stream=stream,
        )


def with_group_loads(state: State, loads: Floats) -> Floats:
    """Given the depots' loads along the last axis, fill in those of their groups."""
    for member in np.flatnonzero(state.depots["group"]):
        loads[..., state.depots["group"][member]] += loads[..., member]
    return loads


@inlined
def penalised_cost(state: State) -> float:
    """The value that the search minimises: the cost, plus every penalty at its present rate."""
    totals = state.totals[0]
    overload = totals["load_penalty"] * totals["vehicle_overload"]
    penalties = overload + totals["route_penalty"] * totals["routes"]
    return float(totals["cost"] + penalties + totals["depot_penalty_cost"])


@inlined
def added_overload(load: float, change: float, capacity: float) -> float:
    return max(load + change, capacity) - max(load, capacity)


@inlined
def _change_load(net: Network, state: State, route: int, change: float) -> None:
    vehicle, totals = state.routes[route], state.totals[0]
    totals["vehicle_overload"] += added_overload(vehicle["load"], change, net.vehicle_capacity)
    before = int(vehicle["load"] > net.vehicle_capacity)
    vehicle["load"] += change
    totals["overloaded"] += int(vehicle["load"] > net.vehicle_capacity) - before
    depot = state.depots[vehicle["depot"]]
    while True:
        _change_depot_load(totals, depot, change)
        if not depot["group"]:
            break
        depot = state.depots[depot["group"]]


@inlined
def _change_depot_load(totals: np.void, depot: np.void, change: float) -> None:
    overload = added_overload(depot["load"], change, depot["capacity"])
    totals["depot_overload"] += overload
    totals["depot_penalty_cost"] += overload * depot["load_penalty"]
    before = int(depot["load"] > depot["capacity"])
    depot["load"] += change
    totals["overloaded"] += int(depot["load"] > depot["capacity"]) - before


@inlined
def _count_route(state: State, route: int, change: int) -> None:
    """Count a route that gains its first customer (`change` is 1), or loses its last (-1)."""
    depot = state.depots[state.routes[route]["depot"]]
    was_used = int(depot["routes"] > 0)
    depot["routes"] += change
    state.totals[0]["routes"] += change
    state.totals[0]["cost"] += depot["use_cost"] * (int(depot["routes"] > 0) - was_used)


@inlined
def take_out(net: Network, state: State, customer: int) -> None:
    node = state.nodes[customer]
    before, after = state.nodes[node["previous"]], state.nodes[node["next"]]
    direct = cost_out(net, before["place"], after["place"])
    if node["previous"] == node["next"]:
        direct = -net.vehicle_cost
        _count_route(state, node["route"], -1)
    state.totals[0]["cost"] += direct - before["arc_cost"] - node["arc_cost"]
    before["arc_cost"], before["next"], after["previous"] = direct, node["next"], node["previous"]
    state.routes[node["route"]]["stops"] -= 1
    _change_load(net, state, node["route"], -net.demand[customer])
    node["route"] = NONE


@inlined
def put_after(net: Network, state: State, customer: int, predecessor: int) -> None:
    node, before = state.nodes[customer], state.nodes[predecessor]
    after = state.nodes[before["next"]]
    if before["next"] == predecessor:
        _count_route(state, before["route"], 1)
    way_in = cost_in(net, customer, before["place"])
    way_out = cost_out(net, customer, after["place"])
    state.totals[0]["cost"] += way_in + way_out - before["arc_cost"]
    node["previous"], node["next"], node["route"] = predecessor, before["next"], before["route"]
    before["arc_cost"], node["arc_cost"] = way_in, way_out
    before["next"] = after["previous"] = customer
    state.routes[node["route"]]["stops"] += 1
    _change_load(net, state, node["route"], net.demand[customer])


@inlined
def new_route(net: Network, state: State, depot: int) -> int:
    """Put an empty route into a free slot, and return the node of its depot."""
    state.totals[0]["free_slots"] -= 1
    route = state.free_slots[state.totals[0]["free_slots"]]
    depot_node: int = len(net.demand) + route
    node, vehicle = state.nodes[depot_node], state.routes[route]
    vehicle["load"], vehicle["depot"], vehicle["stops"] = 0.0, depot, 0
    node["next"], node["previous"], node["route"] = depot_node, depot_node, route
    node["place"], node["arc_cost"] = len(net.demand) + depot, -net.vehicle_cost
    return depot_node


@inlined
def release_if_empty(state: State, route: int) -> None:
    if state.routes[route]["stops"] == 0:
        state.routes[route]["stops"] = NONE
        state.free_slots[state.totals[0]["free_slots"]] = route
        state.totals[0]["free_slots"] += 1


@kernel
def add_routes(net: Network, state: State, places: Ints) -> None:
    """Add given routes. Each depot among `places` starts one, through the customers after it."""
    predecessor = 0
    for place in places:
        if place >= len(net.demand):
            predecessor = new_route(net, state, place - len(net.demand))
        else:
            put_after(net, state, place, predecessor)
            predecessor = place


@kernel
def recount(net: Network, state: State) -> None:
    """Compute the loads and totals from the routes, which clears their rounding errors."""
    totals = state.totals[0]
    totals["cost"] = totals["depot_penalty_cost"] = 0.0
    totals["vehicle_overload"] = totals["depot_overload"] = 0.0
    totals["overloaded"] = totals["routes"] = totals["customers"] = 0
    for depot in state.depots:
        depot["load"], depot["routes"] = 0.0, 0
    for route in range(len(state.routes)):
        state.routes[route]["load"] = 0.0
        if state.routes[route]["stops"] > 0:
            totals["cost"] += net.vehicle_cost + state.nodes[len(net.demand) + route]["arc_cost"]
            _count_route(state, route, 1)
    for customer in range(len(net.demand)):
        if state.nodes[customer]["route"] != NONE:
            totals["cost"] += state.nodes[customer]["arc_cost"]
            totals["customers"] += 1
            _change_load(net, state, state.nodes[customer]["route"], net.demand[customer])


@kernel
def restore_best(state: State) -> None:
    """Make the best solution the current one. `recount` must then renew the loads and totals."""
    n = len(state.nearest_depots)
    for node in range(len(state.nodes)):
        state.nodes[node] = state.best[node]
    for vehicle in state.routes:
        vehicle["stops"] = 0
    for customer in range(n):
        state.routes[state.nodes[customer]["route"]]["stops"] += 1
    state.totals[0]["free_slots"] = 0
    for route in range(len(state.routes)):
        state.routes[route]["depot"] = state.nodes[n + route]["place"] - n
        release_if_empty(state, route)
