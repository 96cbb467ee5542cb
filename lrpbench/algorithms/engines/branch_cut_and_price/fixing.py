"""Reduced-cost fixing (Irnich et al., 2010), and the step from it to route enumeration.

A solution costs at least the Lagrangian bound plus the reduced cost of any one of its routes. So a
route whose reduced cost reaches the gap is in no better solution, and an arc can be removed if it
is only on such routes.
"""

import numpy as np

from lrpbench.algorithms.engines.branch_cut_and_price.column_generation import usable_depots
from lrpbench.algorithms.engines.branch_cut_and_price.labelling.pricer import Pricer
from lrpbench.algorithms.engines.branch_cut_and_price.master import Master, Prices
from lrpbench.algorithms.engines.branch_cut_and_price.node import Node
from lrpbench.algorithms.engines.branch_cut_and_price.routes import Routes

_FIRST_COLUMNS = 500
"""After enumeration, a new master starts from this many routes of least reduced cost."""


def fix_arcs(
    node: Node, master: Master, pricer: Pricer, prices: Prices, gap: float, max_routes: int
) -> None:
    """Remove the node's useless arcs, and enumerate its routes if there are at most `max_routes`.

    If they are enumerated, the node gets new columns, and `master` must be built anew.
    """
    arcs, by_depot = node.arcs.copy(), []
    for depot in usable_depots(node):
        arcs[depot], routes = pricer.fix_and_enumerate(prices, depot, gap, max_routes)
        max_routes = 0 if routes is None else max_routes - routes.size
        by_depot.append(routes)
    if any(routes is None for routes in by_depot):
        master.keep_routes(node.columns.keep_to(arcs))
    else:
        node.enumerated = Routes.joined([routes for routes in by_depot if routes is not None])
        cheapest = np.argsort(prices.reduced_costs(node.enumerated), kind="stable")
        node.columns = node.enumerated.chosen(cheapest[:_FIRST_COLUMNS])
    node.arcs = arcs


def fix_routes(node: Node, master: Master, prices: Prices, gap: float) -> None:
    """Remove the useless routes of a node whose routes have been enumerated."""
    assert node.enumerated is not None
    node.enumerated = node.enumerated.chosen(prices.reduced_costs(node.enumerated) < gap)
    master.keep_routes(prices.reduced_costs(node.columns) < gap)
