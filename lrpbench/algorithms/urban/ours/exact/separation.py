"""Separating the cuts that a flow violates. An integer flow that violates none is a solution.

Rounded capacity cuts (Laporte, Nobert and Desrochers, 1985) forbid subtours, overloads and
unbalanced routes. Two more families forbid a route between two sites, and routes that the fleet
cannot carry.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import LOAD_SLACK, Floats, Ints
from lrpbench.algorithms.routing.capacity_cuts import underserved_sets
from lrpbench.algorithms.urban.data import Trip, UrbanData
from lrpbench.algorithms.urban.ours.exact.links import Cut, Links, Node

_MOST_SETS = 25


class Resource(NamedTuple):
    """Something of which a route can take only so much: load or, for balance, customers."""

    weight: Floats
    """What each customer takes."""
    capacity: Floats
    """What each route can take, the largest first."""

    def routes_for(self, customers: Ints) -> int:
        return 1 + int(np.searchsorted(self.capacity.cumsum(), self.weight[customers].sum()))


class Path(NamedTuple):
    """A route of an integer flow, which may end at another site than its first."""

    first: int
    customers: list[int]
    last: int


def resources(data: UrbanData, routes: int) -> list[Resource]:
    """List the resources. Routes are balanced exactly if they fit the most even split."""
    n, loads = data.customers, Resource(data.demand, data.capacity[:routes] * LOAD_SLACK)
    if not data.instance.balanced:
        return [loads]
    even_split = np.where(np.arange(routes) < n % routes, n // routes + 1, n // routes)
    return [loads, Resource(np.ones(n), even_split.astype(float))]


def capacity_cuts(links: Links, node: Node, amounts: Floats, limits: list[Resource]) -> list[Cut]:
    """A set of customers gets the routes that it needs, at least one, and so has fewer links."""
    edges = np.zeros((links.places, links.places))
    edges[links.start[node.links], links.end[node.links]] = amounts
    edges = (edges + edges.T)[: links.customers, : links.customers]
    found = {
        each.tobytes(): each
        for weight, capacity in limits
        for each in underserved_sets(edges, weight, capacity[0])[:_MOST_SETS]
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
    """Split an integer flow into trips, and find its violated cuts. With none, it is a solution."""
    paths, n = _paths(links, used), links.customers
    if missed := sorted(set(range(n)).difference(*(path.customers for path in paths))):
        return [], [_capacity_cut(links, node, np.array(missed), limits)]
    cuts = [_path_cut(links, node, path) for path in paths if path.first != path.last]
    for weight, capacity in limits:
        loads = np.array([weight[path.customers].sum() for path in paths])
        order = np.argsort(-loads, kind="stable")
        for rank in np.flatnonzero(loads[order] > capacity)[:1]:
            cuts.append(
                _fleet_cut(links, node, used, [paths[k] for k in order[: rank + 1]], limits)
            )
    return [Trip(number, p.first - n, p.customers) for number, p in enumerate(paths)], cuts


def _fleet_cut(
    links: Links, node: Node, used: Ints, heavy: list[Path], limits: list[Resource]
) -> Cut:
    """Forbid the `heavy` routes together, since too few vehicles are large enough for them.

    If no two of them fit one route, the cut forbids any order of their customers.
    """
    pairs = (np.array(a.customers + b.customers) for a, b in combinations(heavy, 2))
    if all(any(limit.routes_for(pair) > 1 for limit in limits) for pair in pairs):
        inner = np.concatenate([links.among(node.links, path.customers) for path in heavy])
        return Cut(inner, sum(len(path.customers) - 1 for path in heavy) - 1)
    whole = np.concatenate([links.among(used, [p.first, *p.customers, p.last]) for p in heavy])
    return Cut(whole, len(whole) - 1)


def _path_cut(links: Links, node: Node, path: Path) -> Cut:
    """Forbid a path through these customers from its first site to any other site."""
    customer = np.minimum(links.start, links.end)[node.links]
    site = links.site[node.links]
    at_home = site == path.first - links.customers
    ends = (site >= 0) & (customer == np.where(at_home, path.customers[0], path.customers[-1]))
    inner = links.among(node.links, path.customers)
    return Cut(np.append(inner, node.links[ends]), len(path.customers))


def _paths(links: Links, used: Ints) -> list[Path]:
    onward: list[list[int]] = [[] for _ in range(links.places)]
    for start, end in zip(links.start[used].tolist(), links.end[used].tolist(), strict=True):
        onward[start].append(end)
        if not links.directed:
            onward[end].append(start)
    paths = []
    for site in range(links.customers, links.places):
        while onward[site]:
            places = [site]
            while len(places) == 1 or places[-1] < links.customers:
                places.append(onward[places[-1]].pop())
                if not links.directed:
                    onward[places[-1]].remove(places[-2])
            paths.append(Path(site, places[1:-1], places[-1]))
    return paths
