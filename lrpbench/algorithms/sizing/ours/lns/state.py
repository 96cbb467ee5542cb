"""Routes as rings of nodes. The node `customers + r` stands for the depot of route r."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrpbench.algorithms.kernels.arrays import Bits, Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel

Records = NDArray[Any]
OUT = -1
"""The route of a customer that is on none."""
VEHICLES, DEPOTS = 0, 1

NODE = np.dtype(
    [
        ("onward", np.float64),
        # Unsigned, so that no lookup has to allow for an index from the end.
        *((name, np.uint32) for name in ("next", "previous", "place")),
        ("route", np.int32),
    ]
)
"""`onward` is the cost of the arc to the next node. On an empty route it is minus the vehicle's."""
ROUTE = np.dtype([("load", np.float64), ("depot", np.int32), ("stops", np.int32)])
DEPOT = np.dtype([(name, np.float64) for name in ("load", "capacity", "price")])
LIMIT = np.dtype([("excess", np.float64), ("penalty", np.float64), ("broken", np.int64)])
"""Of `VEHICLES` or `DEPOTS`: the load above their capacities, its price, and how many carry it."""
TOTALS = np.dtype(
    [*((name, np.float64) for name in ("travel", "best", "hope")), ("free", np.int64)]
)
"""The cost of the routes now; the least of feasible ones; the least with overloads priced."""


class Network(NamedTuple):
    outward: Floats
    inward: Floats
    """The travel costs by start, and by end."""
    demand: Floats
    neighbours: NDArray[np.uint32]
    vehicle_capacity: float
    vehicle_cost: float


class State(NamedTuple):
    nodes: Records
    routes: Records
    depots: Records
    limits: Records
    totals: Records
    free: Ints
    """A stack of the routes that are not in use."""
    homes: Ints
    """By customer: the nearest open depots."""
    best: Records
    """The nodes of the cheapest feasible solution so far."""
    stream: Bits


@inlined
def penalised_cost(state: State) -> float:
    cost: float = state.totals[0]["travel"]
    for kind in (VEHICLES, DEPOTS):
        cost += state.limits[kind]["penalty"] * state.limits[kind]["excess"]
    return cost


@inlined
def added_excess(load: float, change: float, capacity: float) -> float:
    return max(load + change, capacity) - max(load, capacity)


@inlined
def _carry(net: Network, state: State, route: int, change: float) -> None:
    vehicle = state.routes[route]
    depot = state.depots[vehicle["depot"]]
    _note(state.limits, VEHICLES, vehicle["load"], change, net.vehicle_capacity)
    _note(state.limits, DEPOTS, depot["load"], change, depot["capacity"])
    vehicle["load"] += change
    depot["load"] += change


@inlined
def _note(limits: Records, kind: int, load: float, change: float, capacity: float) -> None:
    limits[kind]["excess"] += added_excess(load, change, capacity)
    limits[kind]["broken"] += int(load + change > capacity) - int(load > capacity)


@inlined
def take_out(net: Network, state: State, customer: int) -> None:
    node = state.nodes[customer]
    before, after = state.nodes[node["previous"]], state.nodes[node["next"]]
    direct = net.outward[before["place"], after["place"]]
    if node["previous"] == node["next"]:
        direct = -net.vehicle_cost
    state.totals[0]["travel"] += direct - before["onward"] - node["onward"]
    before["onward"], before["next"], after["previous"] = direct, node["next"], node["previous"]
    state.routes[node["route"]]["stops"] -= 1
    _carry(net, state, node["route"], -net.demand[customer])
    node["route"] = OUT


@inlined
def put_after(net: Network, state: State, customer: int, anchor: int) -> None:
    node, before = state.nodes[customer], state.nodes[anchor]
    after = state.nodes[before["next"]]
    arriving, leaving = net.inward[customer, before["place"]], net.outward[customer, after["place"]]
    state.totals[0]["travel"] += arriving + leaving - before["onward"]
    node["previous"], node["next"], node["route"] = anchor, before["next"], before["route"]
    before["onward"], node["onward"] = arriving, leaving
    before["next"] = after["previous"] = customer
    state.routes[node["route"]]["stops"] += 1
    _carry(net, state, node["route"], net.demand[customer])


@inlined
def new_route(net: Network, state: State, depot: int) -> int:
    """Returns the node of its depot."""
    state.totals[0]["free"] -= 1
    route = state.free[state.totals[0]["free"]]
    home: int = len(net.demand) + route
    node, vehicle = state.nodes[home], state.routes[route]
    vehicle["load"], vehicle["depot"], vehicle["stops"] = 0.0, depot, 0
    node["next"], node["previous"], node["route"] = home, home, route
    node["place"], node["onward"] = len(net.demand) + depot, -net.vehicle_cost
    return home


@inlined
def release_if_empty(state: State, route: int) -> None:
    if state.routes[route]["stops"] == 0:
        state.routes[route]["stops"] = OUT
        state.free[state.totals[0]["free"]] = route
        state.totals[0]["free"] += 1


@kernel
def add_routes(net: Network, state: State, places: Ints) -> None:
    """Each depot among `places` starts a route through the customers that follow it."""
    anchor = 0
    for place in places:
        if place >= len(net.demand):
            anchor = new_route(net, state, place - len(net.demand))
        else:
            put_after(net, state, place, anchor)
            anchor = place


@kernel
def recount(net: Network, state: State) -> None:
    """Work out the loads and totals anew, which ends any drift of their sums."""
    for limit in state.limits:
        limit["excess"], limit["broken"] = 0.0, 0
    for depot in state.depots:
        depot["load"] = 0.0
    state.totals[0]["travel"] = 0.0
    for number in range(len(state.routes)):
        state.routes[number]["load"] = 0.0
        if state.routes[number]["stops"] > 0:
            home = state.nodes[len(net.demand) + number]
            state.totals[0]["travel"] += net.vehicle_cost + home["onward"]
    for customer in range(len(net.demand)):
        state.totals[0]["travel"] += state.nodes[customer]["onward"]
        _carry(net, state, state.nodes[customer]["route"], net.demand[customer])


@kernel
def restore_best(state: State) -> None:
    """The loads are left for `recount`."""
    n = len(state.homes)
    for node in range(len(state.nodes)):
        state.nodes[node] = state.best[node]
    for route in state.routes:
        route["stops"] = 0
    for customer in range(n):
        state.routes[state.nodes[customer]["route"]]["stops"] += 1
    state.totals[0]["free"] = 0
    for number in range(len(state.routes)):
        state.routes[number]["depot"] = state.nodes[n + number]["place"] - n
        release_if_empty(state, number)
