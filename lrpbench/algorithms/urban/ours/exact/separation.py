"""The cuts that a flow violates and, where a whole flow violates none, its trips."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import LOAD_SLACK, Floats, Ints
from lrpbench.algorithms.routing.capacity_cuts import underserved_sets
from lrpbench.algorithms.urban.data import Trip, UrbanData
from lrpbench.algorithms.urban.ours.exact.links import Cut, Links, Node

_MOST_SETS = 25


class Resource(NamedTuple):
    weight: Floats
    """By customer."""
    room: Floats
    """By route, largest first."""

    def routes_for(self, customers: Ints) -> int:
        return 1 + int(np.searchsorted(self.room.cumsum(), self.weight[customers].sum()))


class Walk(NamedTuple):
    """From a site to a site."""

    first: int
    customers: list[int]
    last: int


def resources(data: UrbanData, routes: int) -> list[Resource]:
    """Routes are balanced if and only if they fit the most even split of the customers."""
    n, loads = data.customers, Resource(data.demand, data.capacity[:routes] * LOAD_SLACK)
    if not data.instance.balanced:
        return [loads]
    return [loads, Resource(np.ones(n), n // routes + (np.arange(routes) < n % routes) * 1.0)]


def capacity_cuts(links: Links, node: Node, amounts: Floats, limits: list[Resource]) -> list[Cut]:
    """A set of customers gets the routes that it needs, at least one, and so has fewer links."""
    edges = np.zeros((links.places, links.places))
    edges[links.start[node.links], links.end[node.links]] = amounts
    edges = (edges + edges.T)[: links.customers, : links.customers]
    found = {
        each.tobytes(): each
        for weight, room in limits
        for each in underserved_sets(edges, weight, room[0])[:_MOST_SETS]
    }
    cuts = (_capacity_cut(links, node, each, limits) for each in found.values())
    flow = np.bincount(node.links, amounts)
    return [cut for cut in cuts if flow[cut.links].sum() > cut.most + 1e-3]


def _capacity_cut(links: Links, node: Node, customers: Ints, limits: list[Resource]) -> Cut:
    routes = max(limit.routes_for(customers) for limit in limits)
    return Cut(links.among(node.links, customers), max(0, len(customers) - routes))


def trips_or_cuts(
    links: Links, node: Node, used: Ints, limits: list[Resource]
) -> tuple[list[Trip], list[Cut]]:
    """Of a whole flow. The trips are a solution if there is no cut."""
    walks, n = _walks(links, used), links.customers
    if missed := sorted(set(range(n)).difference(*(walk.customers for walk in walks))):
        return [], [_capacity_cut(links, node, np.array(missed), limits)]
    cuts = [_path_cut(links, node, walk) for walk in walks if walk.first != walk.last]
    for weight, room in limits:
        loads = np.array([weight[walk.customers].sum() for walk in walks])
        order = np.argsort(-loads, kind="stable")
        for rank in np.flatnonzero(loads[order] > room)[:1]:
            cuts.append(
                _fleet_cut(links, node, used, [walks[k] for k in order[: rank + 1]], limits)
            )
    return [Trip(number, w.first - n, w.customers) for number, w in enumerate(walks)], cuts


def _fleet_cut(
    links: Links, node: Node, used: Ints, heavy: list[Walk], limits: list[Resource]
) -> Cut:
    """These routes are more than the vehicles that can take one of them.

    If no two fit one route, that holds of any paths through their customers.
    """
    pairs = (np.array(a.customers + b.customers) for a, b in combinations(heavy, 2))
    if all(any(limit.routes_for(pair) > 1 for limit in limits) for pair in pairs):
        inner = np.concatenate([links.among(node.links, walk.customers) for walk in heavy])
        return Cut(inner, sum(len(walk.customers) - 1 for walk in heavy) - 1)
    whole = np.concatenate([links.among(used, [w.first, *w.customers, w.last]) for w in heavy])
    return Cut(whole, len(whole) - 1)


def _path_cut(links: Links, node: Node, walk: Walk) -> Cut:
    """No path through these customers has one end at the first site, and the other elsewhere."""
    customer = np.minimum(links.start, links.end)[node.links]
    site = links.site[node.links]
    at_home = site == walk.first - links.customers
    ends = (site >= 0) & (customer == np.where(at_home, walk.customers[0], walk.customers[-1]))
    inner = links.among(node.links, walk.customers)
    return Cut(np.append(inner, node.links[ends]), len(walk.customers))


def _walks(links: Links, used: Ints) -> list[Walk]:
    onward: list[list[int]] = [[] for _ in range(links.places)]
    for start, end in zip(links.start[used].tolist(), links.end[used].tolist(), strict=True):
        onward[start].append(end)
        if not links.directed:
            onward[end].append(start)
    walks = []
    for site in range(links.customers, links.places):
        while onward[site]:
            path = [site]
            while len(path) == 1 or path[-1] < links.customers:
                path.append(onward[path[-1]].pop())
                if not links.directed:
                    onward[path[-1]].remove(path[-2])
            walks.append(Walk(site, path[1:-1], path[-1]))
    return walks
