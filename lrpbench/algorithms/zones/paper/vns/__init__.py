"""The search of Setak et al. (2015), section 4: one engine for its three orders."""

from collections.abc import Callable
from contextlib import suppress

from lrpbench.algorithms.interface.budget import Budget, TimeUpError
from lrpbench.algorithms.interface.tunable import Count
from lrpbench.algorithms.zones.declaration import PIECES, Pieces
from lrpbench.problems.zones import ZonesInstance


def run_with(order: int) -> Callable[..., None]:
    def run(
        instance: ZonesInstance,
        budget: Budget,
        iterations: Count = 150,
        pieces: Pieces = PIECES,
        tries: Count = 1,
    ) -> None:
        from lrpbench.algorithms.zones.paper.vns.neighbourhood_search import ORDERS, search

        with suppress(TimeUpError):
            search(instance, budget, ORDERS[order], iterations, pieces, tries)

    return run
