"""`bp`, our own branch-and-price: the paper's master and tree, with another way to price."""

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.interface.registry import Count
from lrpbench.algorithms.pricing.declaration import pricing_algorithm, solve_by
from lrpbench.problems.pricing import PricingInstance
from lrpbench.problems.problem import Amount
from lrpbench.problems.solution import Solution


def _run(
    instance: PricingInstance,
    budget: Budget,
    list_from: Count = 6,
    cross_check: bool = False,
    long_from: Count = 8,
    patience: Amount = 1.5,
) -> Solution:
    """Routes are listed from that node on. `cross_check` prices by the paper's labelling too.

    After `patience` billion steps of pricing, about a second each, it calls `lns`. From then on it
    relaxes the routes if they have `long_from` stops on average.
    """
    from lrpbench.algorithms.pricing.ours.bp.generation import Options, solve_tuned

    return solve_by(
        solve_tuned, instance, budget, Options(list_from, cross_check, long_from, patience)
    )


ALGORITHM = pricing_algorithm(
    "bp",
    _run,
    "Our tuned branch-and-price",
    rank=2,
    warm_up_parameters={"cross_check": True, "long_from": 1, "patience": 0},
)
