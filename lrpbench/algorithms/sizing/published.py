"""The papers' sizing algorithms. Each imports its module only when it runs."""

from collections.abc import Callable
from typing import Annotated

from msgspec import Meta

from lrpbench.algorithms.budget import Budget
from lrpbench.algorithms.registry import Count
from lrpbench.algorithms.sizing.br_ils.settings import Settings
from lrpbench.algorithms.sizing.running import sizing_algorithm, solve_by
from lrpbench.problems.sizing import SizingInstance
from lrpbench.problems.solution import Solution

Beta = Annotated[float, Meta(ge=0.001, le=0.999)]


def _arc_model(dummies: bool) -> Callable[..., Solution | None]:
    def run(
        instance: SizingInstance, budget: Budget, vehicles: Count | None = None
    ) -> Solution | None:
        from lrpbench.algorithms.sizing.arc_models import solve_arc_model

        return solve_by(solve_arc_model, instance, budget, dummies, vehicles)

    return run


def _set_partitioning(
    instance: SizingInstance, budget: Budget, most_routes: Count = 300_000, linked: bool = True
) -> Solution | None:
    from lrpbench.algorithms.sizing.set_partitioning import solve_set_partitioning

    return solve_by(solve_set_partitioning, instance, budget, most_routes, linked)


def _br_ils(
    instance: SizingInstance,
    budget: Budget,
    layouts: Count = 5000,
    splittings: Count = 150,
    perturbations: Count = 350,
    savings_iterations: Count = 150,
    top_solutions: Count = 5,
    beta1_low: Beta = 0.05,
    beta1_high: Beta = 0.80,
    beta2_low: Beta = 0.07,
    beta2_high: Beta = 0.23,
) -> Solution | None:
    """The defaults are those of section 5.1, which gives all but the number of top solutions."""
    from lrpbench.algorithms.sizing.br_ils.phases import solve_by_br_ils

    iterations = layouts, splittings, perturbations, savings_iterations, top_solutions
    settings = Settings(*iterations, (beta1_low, beta1_high), (beta2_low, beta2_high))
    return solve_by(solve_by_br_ils, instance, budget, settings)


ALGORITHMS = [
    sizing_algorithm("milp-3index", _arc_model(dummies=False), "Model (1)-(12), on HiGHS"),
    sizing_algorithm("milp-2index", _arc_model(dummies=True), "Model (A1)-(A4), with dummy depots"),
    sizing_algorithm("milp-sp", _set_partitioning, "Set partitioning (A5)-(A9), over all subsets"),
    sizing_algorithm(
        "br-ils",
        _br_ils,
        "Biased-randomised iterated local search",
        rank=1,
        needs_symmetry=True,
        warm_up_parameters={"layouts": 1, "splittings": 1, "perturbations": 1},
    ),
]
