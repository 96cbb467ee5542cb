"""The paper's sizing models. Each imports its module only when it runs."""

from collections.abc import Callable

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.interface.registry import Count
from lrpbench.algorithms.sizing.declaration import sizing_algorithm, solve_by
from lrpbench.problems.sizing import SizingInstance
from lrpbench.problems.solution import Solution


def _arc_model(dummies: bool) -> Callable[..., Solution | None]:
    def run(
        instance: SizingInstance, budget: Budget, vehicles: Count | None = None
    ) -> Solution | None:
        from lrpbench.algorithms.sizing.paper.arc_models.formulation import solve_arc_model

        return solve_by(solve_arc_model, instance, budget, dummies, vehicles)

    return run


def _set_partitioning(
    instance: SizingInstance, budget: Budget, most_routes: Count = 300_000, linked: bool = True
) -> Solution | None:
    from lrpbench.algorithms.sizing.paper.milp_sp.set_partitioning import solve_set_partitioning

    return solve_by(solve_set_partitioning, instance, budget, most_routes, linked)


ALGORITHMS = [
    sizing_algorithm("milp-3index", _arc_model(dummies=False), "Model (1)-(12), on HiGHS"),
    sizing_algorithm("milp-2index", _arc_model(dummies=True), "Model (A1)-(A4), with dummy depots"),
    sizing_algorithm("milp-sp", _set_partitioning, "Set partitioning (A5)-(A9), over all subsets"),
]
