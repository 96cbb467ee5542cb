"""`milp`: the polynomial-size model of Ahmadi-Javid et al. (2018)."""

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.pricing.declaration import pricing_algorithm, solve_by
from lrpbench.problems.pricing import PricingInstance
from lrpbench.problems.solution import Solution


def _run(instance: PricingInstance, budget: Budget) -> Solution:
    from lrpbench.algorithms.pricing.paper.milp.formulation import solve_compact_model

    return solve_by(solve_compact_model, instance, budget)


ALGORITHM = pricing_algorithm("milp", _run, "The compact model (1)-(13), on HiGHS")
