"""`lns`, our own heuristic: ruin and recreate over customers, offers and depots."""

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.interface.registry import Count
from lrpbench.algorithms.pricing.declaration import pricing_algorithm, solve_by
from lrpbench.problems.pricing import PricingInstance
from lrpbench.problems.solution import Solution


def _run(instance: PricingInstance, budget: Budget, iterations: Count | None = None) -> Solution:
    """By default the iterations grow with the instance."""
    from lrpbench.algorithms.pricing.ours.lns.rounds import solve_by_lns

    n = len(instance.customers)
    planned = iterations or 10_000 + 1500 * min(n, 25) ** 2 + 6000 * n
    return solve_by(solve_by_lns, instance, budget, planned)


ALGORITHM = pricing_algorithm(
    "lns", _run, "Our ruin and recreate", warm_up_parameters={"iterations": 100}
)
