"""Routes as rings of nodes. The node `customers + r` stands for the depot of route r."""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Bits, Ints, Records
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.sizing.ours.lns.network import Network, arriving, leaving

OUT = -1
"""The route of a customer that is on none."""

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
DEPOT = np.dtype(
    [
        *((name, np.float64) for name in ("load", "capacity", "penalty", "price", "fee")),
        ("routes", np.int64),
    ]
)
"""`penalty` is for a unit of overload, `price` for any unit, and `fee` for having a route."""
TOTALS = np.dtype(
    [
        *((name, np.float64) for name in ("travel", "best", "hope")),
        *((name, np.float64) for name in ("vehicle_excess", "penalty", "depot_excess", "fines")),
        ("toll", np.float64),
        *((name, np.int64) for name in ("overloaded", "free", "fleet")),
    ]
)
"""The cost of the routes now; the least of feasible ones; and the least with overloads priced.

The vehicles' overload and its price; the depots' overload and what it costs at their penalties.
The search pays a `toll` for each of the `fleet` of routes in use, which is no part of their cost.
"""


class State(NamedTuple):
    nodes: Records
    routes: Records
    depots: Records
    totals: Records
    free: Ints
    """A stack of the routes that are not in use."""
    homes: Ints
    """By customer: the open depots that suit it best."""
    opened: Ints
    best: Records
    """The nodes of the cheapest feasible solution so far."""
    stream: Bits

    @classmethod
    def empty(cls, homes: Ints, opened: Ints, depots: int, stream: Bits) -> "State":
        slots = 2 * len(homes) + 2
        nodes, totals = np.zeros(len(homes) + slots, NODE), np.zeros(1, TOTALS)
        nodes["place"], nodes["route"] = np.arange(len(nodes)), OUT
        totals["best"], totals["hope"], totals["free"] = np.inf, np.inf, slots
        routes = np.full(slots, np.array((0.0, 0, OUT), ROUTE))
        free = np.arange(slots)[::-1].copy()
        return cls(
            nodes,
            routes,
            np.zeros(depots, DEPOT),
            totals,
            free,
            homes,
            opened,
            nodes.copy(),
            stream,
        )


@inlined
def penalised_cost(state: State) -> float:
    totals = state.totals[0]
    charges = totals["penalty"] * totals["vehicle_excess"] + totals["toll"] * totals["fleet"]
    return float(totals["travel"] + charges + totals["fines"])


@inlined
def added_excess(load: float, change: float, capacity: float) -> float:
    return max(load + change, capacity) - max(load, capacity)


@inlined
def _carry(net: Network, state: State, route: int, change: float) -> None:
    vehicle, totals = state.routes[route], state.totals[0]
    depot = state.depots[vehicle["depot"]]
    totals["vehicle_excess"] += added_excess(vehicle["load"], change, net.vehicle_capacity)
    excess = added_excess(depot["load"], change, depot["capacity"])
    totals["depot_excess"] += excess
    totals["fines"] += excess * depot["penalty"]
    before = int(vehicle["load"] > net.vehicle_capacity) + int(depot["load"] > depot["capacity"])
    vehicle["load"] += change
    depot["load"] += change
    after = int(vehicle["load"] > net.vehicle_capacity) + int(depot["load"] > depot["capacity"])
    totals["overloaded"] += after - before


@inlined
def _count_route(state: State, route: int, change: int) -> None:
    depot = state.depots[state.routes[route]["depot"]]
    used = int(depot["routes"] > 0)
    depot["routes"] += change
    state.totals[0]["fleet"] += change
    state.totals[0]["travel"] += depot["fee"] * (int(depot["routes"] > 0) - used)


@inlined
def take_out(net: Network, state: State, customer: int) -> None:
    node = state.nodes[customer]
    before, after = state.nodes[node["previous"]], state.nodes[node["next"]]
    direct = leaving(net, before["place"], after["place"])
    if node["previous"] == node["next"]:
        direct = -net.vehicle_cost
        _count_route(state, node["route"], -1)
    state.totals[0]["travel"] += direct - before["onward"] - node["onward"]
    before["onward"], before["next"], after["previous"] = direct, node["next"], node["previous"]
    state.routes[node["route"]]["stops"] -= 1
    _carry(net, state, node["route"], -net.demand[customer])
    node["route"] = OUT


@inlined
def put_after(net: Network, state: State, customer: int, anchor: int) -> None:
    node, before = state.nodes[customer], state.nodes[anchor]
    after = state.nodes[before["next"]]
    if before["next"] == anchor:
        _count_route(state, before["route"], 1)
    way_in, way_out = (
        arriving(net, customer, before["place"]),
        leaving(net, customer, after["place"]),
    )
    state.totals[0]["travel"] += way_in + way_out - before["onward"]
    node["previous"], node["next"], node["route"] = anchor, before["next"], before["route"]
    before["onward"], node["onward"] = way_in, way_out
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
    totals = state.totals[0]
    totals["travel"] = totals["vehicle_excess"] = totals["depot_excess"] = totals["fines"] = 0.0
    totals["overloaded"] = totals["fleet"] = 0
    for depot in state.depots:
        depot["load"], depot["routes"] = 0.0, 0
    for number in range(len(state.routes)):
        state.routes[number]["load"] = 0.0
        if state.routes[number]["stops"] > 0:
            home = state.nodes[len(net.demand) + number]
            totals["travel"] += net.vehicle_cost + home["onward"]
            _count_route(state, number, 1)
    for customer in range(len(net.demand)):
        totals["travel"] += state.nodes[customer]["onward"]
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
