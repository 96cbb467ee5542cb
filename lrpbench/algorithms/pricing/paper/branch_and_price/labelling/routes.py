"""Running a labelling to its end under the clock, and reading its routes."""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Ints
from lrpbench.algorithms.kernels.jit import kernel
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.graph import Graph
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.join import Endings, join
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.label_setting import (
    CYCLING,
    PAUSED,
    set_labels,
)
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.labels import (
    Records,
    Rules,
    Search,
    new_search,
    with_room,
)
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.pairwise_join import join_pairs


class CyclingError(Exception):
    """A path has more stops than there are customers."""

    def __init__(self, vertices: list[int]) -> None:
        self.vertices = vertices


class Routes(NamedTuple):
    """The paper's set Gamma: the routes of negative cost, which may visit a customer twice."""

    forward: Records
    backward: Records
    partner: Ints
    ranking: Ints
    """The forward labels of the routes, cheapest route first."""
    labels: int
    """How many labels the search kept."""

    def vertices(self, label: int) -> list[int]:
        return _path(self.forward, label)[::-1] + _path(self.backward, self.partner[label])

    def best_elementary(self, most: int, customers: int) -> list[list[int]]:
        chosen = np.empty(most, np.int64)
        count = _select_elementary(self, np.full(customers, -1), chosen)
        return [self.vertices(label) for label in chosen[:count]]


def find_routes(
    graph: Graph, reverse: Graph | None, rules: Rules, tolerance: float, budget: Budget
) -> Routes:
    """Label the graph: in one direction, or in both if `reverse` is given.

    For a symmetric graph, `reverse` is `graph` itself.
    """
    forward = backward = _search(graph, rules, budget)
    endings = _direct_endings(graph, forward)
    labels = len(endings.cost)
    if reverse is not None:
        if reverse is not graph:
            backward = _search(reverse, rules, budget)
            labels += int(backward.counts[0]["labels"])
        backward.fronts.size[:] = 0
        backward.unreachable[:] = 0
        label, admitted = len(endings.cost) - 1, 1
        while True:
            label, admitted = join(graph, rules, forward, backward, endings, label, admitted)
            if label == 0:
                break
            budget.check()
            backward = with_room(backward)
    ranking = _ranking(endings, tolerance)
    return Routes(forward.labels, backward.labels, endings.partner, ranking, labels)


def find_routes_by_pairs(graph: Graph, rules: Rules, tolerance: float, budget: Budget) -> Routes:
    """Label the graph forwards up to half the capacity, and join the labels as printed."""
    search = _search(graph, rules, budget)
    endings = _direct_endings(graph, search)
    label = len(endings.cost) - 1
    while label := join_pairs(graph, search, endings, label):
        budget.check()
    ranking = _ranking(endings, tolerance)
    return Routes(search.labels, search.labels, endings.partner, ranking, len(endings.cost))


def _direct_endings(graph: Graph, search: Search) -> Endings:
    labels = search.labels[: search.counts[0]["labels"]]
    return Endings(labels["cost"] + graph.arc[labels["place"], -1], np.zeros(len(labels), np.int64))


def _ranking(endings: Endings, tolerance: float) -> Ints:
    improving = np.flatnonzero(endings.cost < -tolerance)
    return improving[np.argsort(endings.cost[improving], kind="stable")]


def _search(graph: Graph, rules: Rules, budget: Budget) -> Search:
    budget.check()
    search = new_search(graph, rules)
    while (outcome := set_labels(graph, rules, search)) == PAUSED:
        budget.check()
        search = with_room(search)
    if outcome == CYCLING:
        raise CyclingError(_path(search.labels, search.counts[0]["labels"] - 1))
    return search


def _path(labels: Records, label: int) -> list[int]:
    """The vertices from the label back to the depot."""
    vertex, parent = labels["vertex"], labels["parent"]
    path = []
    while label > 0:
        path.append(vertex.item(label))
        label = parent.item(label)
    return path


@kernel
def _select_elementary(routes: Routes, last_seen_on: Ints, chosen: Ints) -> int:
    """Fill `chosen` with the first routes that visit no customer twice, and count them."""
    count = 0
    for route in routes.ranking:
        elementary = True
        for labels, label in ((routes.forward, route), (routes.backward, routes.partner[route])):
            while label > 0 and elementary:
                elementary = last_seen_on[labels[label]["place"]] != route
                last_seen_on[labels[label]["place"]] = route
                label = labels[label]["parent"]
        if elementary:
            chosen[count] = route
            count += 1
            if count == len(chosen):
                break
    return count
