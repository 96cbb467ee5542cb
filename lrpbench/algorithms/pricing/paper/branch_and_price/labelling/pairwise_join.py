"""Step LS.6 under the bidirectional policy, as printed: joining each pair of forward labels.

The second label is followed backwards, so this is correct only where the arcs are symmetric.
"""

import numpy as np

from lrpbench.algorithms.kernels.jit import kernel
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.graph import Graph
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.join import Endings
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.label_setting import (
    WORK_BETWEEN_PAUSES,
)
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.labels import Search


@kernel
def join_pairs(graph: Graph, search: Search, endings: Endings, label: int) -> int:
    """Give each label its cheapest partner among the lighter ones, from `label` down.

    Labels are in order of load. Returns the label from which to resume after a pause, or 0.
    """
    labels, work = search.labels, 0
    while label > 0 and work <= WORK_BETWEEN_PAUSES:
        own = labels[label]
        room = graph.capacity - own["load"]
        # The uniqueness condition: with a lighter partner, handing it the last stop of this label
        # would split the route more evenly.
        lightest = labels[own["parent"]]["load"]
        if lightest > 0:
            endings.cost[label] = np.inf
        # Both halves have paid the duals that a route pays once.
        cost, arc = own["cost"] - graph.route_cost, graph.arc[own["place"]]
        partner = _first_with_load(search, label, lightest)
        while partner < label and labels[partner]["load"] <= room:
            other = labels[partner]
            total = cost + arc[other["place"]] + other["cost"]
            if total < min(0.0, endings.cost[label]) and _disjoint(search, label, partner):
                endings.cost[label], endings.partner[label] = total, partner
            partner += 1
            work += 1
        label -= 1
    return label


@kernel
def _first_with_load(search: Search, high: int, load: float) -> int:
    """The first label after the depot's that carries at least `load`, or else `high`."""
    low = 1
    while low < high:
        middle = (low + high) // 2
        if search.labels[middle]["load"] < load:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def _disjoint(search: Search, label: int, partner: int) -> bool:
    """The feasibility condition: no critical customer is on both paths."""
    for word in range(search.visited.shape[1]):
        if search.visited[label, word] & search.visited[partner, word]:
            return False
    return bool(search.labels[label]["place"] != search.labels[partner]["place"])
