"""Step LS.6 under the bidirectional policy: joining forward and backward labels.

A route is joined at one place only: right after the delivery that takes it past half the
capacity. That label is stored though not extended, however far it jumps, and the rest of the
route carries less than half, so it is among the backward labels.
"""

from typing import NamedTuple

from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.graph import Graph
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.label_setting import (
    WORK_BETWEEN_PAUSES,
    admit,
    barred_customer,
    has_visited,
)
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.labels import Rules, Search


class Endings(NamedTuple):
    """For each forward label, its cheapest way to end a route."""

    cost: Floats
    partner: Ints
    """The backward label to follow home. Label 0 goes there directly."""


@kernel
def join(
    graph: Graph,
    rules: Rules,
    forward: Search,
    backward: Search,
    endings: Endings,
    label: int,
    admitted: int,
) -> tuple[int, int]:
    """Improve the endings of the forward labels past the limit, from `label` down.

    As these get lighter, more backward labels fit, and enter the backward fronts, which start
    empty. Returns the two positions from which to resume after a pause; `label` is 0 when done.
    """
    work = 0
    while forward.labels[label]["load"] > rules.extension_limit:
        room = graph.capacity - forward.labels[label]["load"]
        while admitted < backward.counts[0]["labels"] and backward.labels[admitted]["load"] <= room:
            size = backward.fronts.size[backward.labels[admitted]["place"]]
            work += size
            if size == len(backward.evicted) or work > WORK_BETWEEN_PAUSES:
                return label, admitted
            admit(rules, backward, admitted)
            admitted += 1
        for customer in range(len(forward.last_arrival)):
            work += 1 + _join_at(graph, rules, forward, backward, endings, label, customer)
        label -= 1
        if work > WORK_BETWEEN_PAUSES:
            return label, admitted
    return 0, admitted


@inlined
def _join_at(
    graph: Graph,
    rules: Rules,
    forward: Search,
    backward: Search,
    endings: Endings,
    label: int,
    customer: int,
) -> int:
    """Try the backward labels at `customer`, cheapest first. Returns how many it looked at."""
    if has_visited(rules, forward, label, customer):
        return 0
    if barred_customer(rules, forward, label) == customer:
        return 0
    place, fronts = forward.labels[label]["place"], backward.fronts
    # Both halves have paid the duals that a route pays once.
    cost = forward.labels[label]["cost"] + graph.arc[place, customer] - graph.route_cost
    for entry in range(fronts.size[customer]):
        total = cost + fronts.cost[customer, entry]
        if total >= min(0.0, endings.cost[label]):
            return entry
        if not rules.heuristic and fronts.key[customer, 0, entry] & forward.visited[label, 0]:
            continue
        partner = fronts.owner[customer, entry]
        compatible = fronts.barred[customer, entry] != place
        for word in range(forward.visited.shape[1]):
            compatible &= not forward.visited[label, word] & backward.visited[partner, word]
        if compatible:
            endings.cost[label] = total
            endings.partner[label] = partner
            return entry
    return int(fronts.size[customer])
