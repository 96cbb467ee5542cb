"""The urban algorithms' names and parameters."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from lrpbench.algorithms.interface.budget import Budget, TimeUpError
from lrpbench.algorithms.interface.registry import Algorithm
from lrpbench.problems.sizing import Customer
from lrpbench.problems.urban import Site, UrbanInstance, Vehicle


def _model(integrated: bool) -> Callable[..., None]:
    def run(
        instance: UrbanInstance, budget: Budget, strengthened: bool = True, warm_start: bool = True
    ) -> None:
        """With both parameters false, the model is as printed."""
        from lrpbench.algorithms.urban.data import UrbanData
        from lrpbench.algorithms.urban.paper.hierarchical_nn.hierarchy import median_sites
        from lrpbench.algorithms.urban.paper.milp.formulation import solve_model

        data = UrbanData(instance)
        with suppress(TimeUpError):
            sites = list(range(data.sites)) if integrated else median_sites(data, budget)
            solve_model(data, sites, budget, strengthened, warm_start)

    return run


def _nearest_neighbours(instance: UrbanInstance, budget: Budget) -> None:
    from lrpbench.algorithms.urban.data import UrbanData
    from lrpbench.algorithms.urban.paper.hierarchical_nn.hierarchy import (
        median_sites,
        nearest_neighbour_trips,
    )

    data = UrbanData(instance)
    with suppress(TimeUpError):
        if (trips := nearest_neighbour_trips(data, median_sites(data, budget), budget)) is not None:
            budget.report(data.solution(trips))


_TINY = UrbanInstance(
    vehicles=(Vehicle(2),),
    depots=(Site("S", 0, 0),),
    customers=tuple(Customer(str(y), 5, y, 1) for y in range(2)),
)
_algorithm = partial(Algorithm, problem="urban", warm_up=_TINY)

ALGORITHMS = [
    _algorithm("milp", _model(integrated=True), "The integrated model (1)-(14)", rank=1),
    _algorithm("hierarchical-nn", _nearest_neighbours, "The median site, then nearest neighbours"),
    _algorithm("hierarchical-milp", _model(integrated=False), "The median site, then the model"),
]
