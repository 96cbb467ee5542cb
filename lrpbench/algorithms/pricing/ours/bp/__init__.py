"""`bp`, our own branch-and-price: the paper's master and tree, with another way to price.

Start reading at `generation.py`; docs/algorithms.md has the method.
"""

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.interface.tunable import Tunable
from lrpbench.algorithms.pricing.declaration import pricing_algorithm, solve_by
from lrpbench.algorithms.pricing.ours.bp.bp_settings import BpSettings
from lrpbench.problems.pricing import PricingInstance
from lrpbench.problems.solution import Solution

_RELEASED = {
    "list_from": "enumerate_from_node",
    "cross_check": "cross_check",
    "long_from": "relax_from_stops",
    "patience": "work_before_heuristic",
}


def _run(instance: PricingInstance, budget: Budget, settings: BpSettings) -> Solution:
    from lrpbench.algorithms.pricing.ours.bp.generation import solve_by_bp

    return solve_by(solve_by_bp, instance, budget, settings)


ALGORITHM = pricing_algorithm(
    "bp",
    Tunable(_run, BpSettings, released=_RELEASED),
    "Our tuned branch-and-price",
    rank=2,
    warm_up_parameters={"cross_check": True, "relax_from_stops": 1, "work_before_heuristic": 0},
)
