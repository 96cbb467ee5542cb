"""`hierarchical-nn`: sites first, and then routes by nearest neighbours."""

from contextlib import suppress

from lrpbench.algorithms.interface.budget import Budget, TimeUpError
from lrpbench.algorithms.interface.solver_choice import DEFAULT_SOLVER, SolverName, using
from lrpbench.algorithms.urban.declaration import urban_algorithm
from lrpbench.problems.urban import UrbanInstance


def _run(instance: UrbanInstance, budget: Budget, solver: SolverName = DEFAULT_SOLVER) -> None:
    from lrpbench.algorithms.urban.data import UrbanData
    from lrpbench.algorithms.urban.paper.hierarchical_nn.hierarchy import (
        median_sites,
        nearest_neighbour_trips,
    )

    data = UrbanData(instance)
    with suppress(TimeUpError), using(solver):
        if (trips := nearest_neighbour_trips(data, median_sites(data, budget), budget)) is not None:
            budget.report(data.solution(trips))


ALGORITHM = urban_algorithm("hierarchical-nn", _run, "The median site, then nearest neighbours")
