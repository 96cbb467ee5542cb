"""`exact`, our own method for zone pricing."""

from contextlib import suppress

from lrpbench.algorithms.interface.budget import Budget, TimeUpError
from lrpbench.algorithms.zones.declaration import Pieces, zones_algorithm
from lrpbench.problems.zones import ZonesInstance


def _run(instance: ZonesInstance, budget: Budget, pieces: Pieces | None = None) -> None:
    """With `pieces`, it finds the optimum of the paper's linearised models instead."""
    from lrpbench.algorithms.zones.ours.exact.zone_by_zone import solve_exactly

    with suppress(TimeUpError):
        solve_exactly(instance, budget, pieces)


ALGORITHM = zones_algorithm("exact", _run, "An optimal tour, depot and price for each zone", rank=1)
