"""`bp`, our own branch-and-price: the paper's master and tree, with another way to price."""

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.interface.registry import Count
from lrpbench.algorithms.pricing.declaration import pricing_algorithm, solve_by
from lrpbench.problems.pricing import PricingInstance
from lrpbench.problems.solution import Solution


def _run(
    instance: PricingInstance, budget: Budget, list_from: Count = 6, cross_check: bool = False
) -> Solution:
    """Routes are listed from that node on. `cross_check` prices by the paper's labelling too."""
    from lrpbench.algorithms.pricing.ours.bp.generation import solve_tuned

    return solve_by(solve_tuned, instance, budget, list_from, cross_check)


ALGORITHM = pricing_algorithm(
    "bp", _run, "Our tuned branch-and-price", rank=2, warm_up_parameters={"cross_check": True}
)
