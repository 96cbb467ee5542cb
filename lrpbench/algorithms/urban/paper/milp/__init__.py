"""`milp`: the integrated model of Muñoz-Villamizar et al. (2014)."""

from collections.abc import Callable
from contextlib import suppress

from lrpbench.algorithms.interface.budget import Budget, TimeUpError
from lrpbench.algorithms.interface.solver_choice import DEFAULT_SOLVER, SolverName, using
from lrpbench.algorithms.urban.declaration import urban_algorithm
from lrpbench.problems.urban import UrbanInstance


def run_with(integrated: bool) -> Callable[..., None]:
    def run(
        instance: UrbanInstance,
        budget: Budget,
        strengthened: bool = True,
        warm_start: bool = True,
        solver: SolverName = DEFAULT_SOLVER,
    ) -> None:
        """With both parameters false, the model is as printed."""
        from lrpbench.algorithms.urban.data import UrbanData
        from lrpbench.algorithms.urban.paper.hierarchical_nn.hierarchy import median_sites
        from lrpbench.algorithms.urban.paper.milp.formulation import solve_model

        data = UrbanData(instance)
        with suppress(TimeUpError), using(solver):
            sites = list(range(data.sites)) if integrated else median_sites(data, budget)
            solve_model(data, sites, budget, strengthened, warm_start)

    return run


def _model(instance: UrbanInstance, strengthened: bool, warm_start: bool) -> object:
    from lrpbench.algorithms.urban.paper.milp.formulation import exported

    return exported(instance, strengthened)


ALGORITHM = urban_algorithm(
    "milp", run_with(integrated=True), "The integrated model (1)-(14)", rank=1, model=_model
)
