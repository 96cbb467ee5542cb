"""Our own pricing algorithm."""

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.interface.registry import Count
from lrpbench.algorithms.pricing.declaration import pricing_algorithm, solve_by
from lrpbench.problems.pricing import PricingInstance
from lrpbench.problems.solution import Solution


def _tuned(
    instance: PricingInstance, budget: Budget, list_from: Count = 6, cross_check: bool = False
) -> Solution:
    """Routes are listed from that node on. `cross_check` prices by the paper's labelling too."""
    from lrpbench.algorithms.pricing.ours.bp.generation import solve_tuned

    return solve_by(solve_tuned, instance, budget, list_from, cross_check)


ALGORITHMS = [
    pricing_algorithm(
        "bp", _tuned, "Our tuned branch-and-price", rank=2, warm_up_parameters={"cross_check": True}
    )
]
