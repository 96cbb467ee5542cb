"""Improving the best solution by parts of the current one.

A large solution is seldom at its best everywhere at once. Where some of its routes serve the same
customers as some of the best solution's, and for less, they take those routes' place.
"""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Records
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.sizing.ours.lns.network import Network
from lrpbench.algorithms.sizing.ours.lns.state import OUT, State

_MEMBER = np.dtype(
    [
        *((name, np.float64) for name in ("load", "cost", "gain")),
        *((name, np.int32) for name in ("root", "next", "stops", "depot")),
    ]
)
"""A route in its part. `root` leads to the part's first route, which has its `gain`."""
_USE = np.dtype([("load", np.float64), ("routes", np.int64)])


class Parts(NamedTuple):
    members: Records
    """The routes of the current solution, and then those of the best."""
    depots: Records
    """What the best solution asks of each."""

    @classmethod
    def like(cls, state: State) -> "Parts":
        return cls(np.zeros(2 * len(state.routes), _MEMBER), np.zeros(len(state.depots), _USE))


@kernel
def patch_best(net: Network, state: State, parts: Parts) -> None:
    """There must be a best solution."""
    _survey(net, state, parts)
    members, totals = parts.members, state.totals[0]
    for first in range(len(members)):
        if members[first]["stops"] and members[first]["gain"] > 1e-10 * totals["best"]:
            gain = members[first]["gain"] - _shift_loads(state, parts, first, 1)
            if gain > 1e-10 * totals["best"] and _depots_hold(state, parts, first):
                _replace(net, state, parts, first)
                totals["best"] -= gain
            else:
                _shift_loads(state, parts, first, -1)


@inlined
def _survey(net: Network, state: State, parts: Parts) -> None:
    """Two routes are in one part if they share a customer."""
    n, slots, members = len(net.demand), len(state.routes), parts.members
    for number in range(2 * slots):
        member = members[number]
        member["load"], member["cost"], member["gain"] = 0.0, net.vehicle_cost, 0.0
        member["root"], member["next"], member["stops"] = number, OUT, 0
    for customer in range(n):
        ours, theirs = state.nodes[customer], state.best[customer]
        for number, node in ((ours["route"] + 0, ours), (theirs["route"] + slots, theirs)):
            members[number]["load"] += net.demand[customer]
            members[number]["cost"] += node["onward"]
            members[number]["stops"] += 1
        members[_root(members, theirs["route"] + slots)]["root"] = _root(members, ours["route"])
    for use in parts.depots:
        use["load"], use["routes"] = 0.0, 0
    for number in range(2 * slots):
        member = members[number]
        if member["stops"]:
            home = state.nodes[n + number] if number < slots else state.best[n + number - slots]
            member["depot"], cost = home["place"] - n, member["cost"] + home["onward"]
            root = _root(members, number)
            if root != number:
                member["next"], members[root]["next"] = members[root]["next"], number
            if number >= slots:
                members[root]["gain"] += cost
                parts.depots[member["depot"]]["load"] += member["load"]
                parts.depots[member["depot"]]["routes"] += 1
            else:
                members[root]["gain"] -= cost if member["load"] <= net.vehicle_capacity else np.inf


@inlined
def _root(members: Records, number: int) -> int:
    while members[number]["root"] != number:
        members[number]["root"] = members[members[number]["root"]]["root"]
        number = members[number]["root"]
    return number


@inlined
def _shift_loads(state: State, parts: Parts, number: int, direction: int) -> float:
    """Charge the depots with a part's current routes in place of the best. Returns the new fees."""
    fees = 0.0
    while number != OUT:
        member = parts.members[number]
        use = parts.depots[member["depot"]]
        change, used = direction if number < len(state.routes) else -direction, use["routes"] > 0
        use["load"] += change * member["load"]
        use["routes"] += change
        fees += state.depots[member["depot"]]["fee"] * (int(use["routes"] > 0) - int(used))
        number = member["next"]
    return fees


@inlined
def _depots_hold(state: State, parts: Parts, number: int) -> bool:
    hold = True
    while number != OUT:
        depot = parts.members[number]["depot"]
        hold &= parts.depots[depot]["load"] <= state.depots[depot]["capacity"]
        number = parts.members[number]["next"]
    return hold


@inlined
def _replace(net: Network, state: State, parts: Parts, first: int) -> None:
    n, slots, members = len(net.demand), len(state.routes), parts.members
    number, slot = first, 0
    while number != OUT:
        if number >= slots:
            members[number]["stops"] = 0
        number = members[number]["next"]
    number = first
    while number != OUT:
        if number < slots:
            while members[slots + slot]["stops"]:
                slot += 1
            members[slots + slot]["stops"] = 1
            home = state.nodes[n + number]
            state.best[n + slot] = home
            state.best[n + slot]["route"] = slot
            customer = home["next"]
            while customer < n:
                state.best[customer] = state.nodes[customer]
                state.best[customer]["route"] = slot
                customer = state.nodes[customer]["next"]
            state.best[home["next"]]["previous"] = state.best[home["previous"]]["next"] = n + slot
        number = members[number]["next"]
