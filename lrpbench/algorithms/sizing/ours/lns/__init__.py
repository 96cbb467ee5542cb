"""`lns`, our own heuristic: a race among layouts of depots, each routed by ruin and recreate."""

from msgspec import UNSET

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.interface.registry import Count
from lrpbench.algorithms.sizing.declaration import sizing_algorithm, solve_by
from lrpbench.problems.sizing import SizingInstance
from lrpbench.problems.solution import Solution


def _run(
    instance: SizingInstance, budget: Budget, iterations: Count | None = None
) -> Solution | None:
    """By default the iterations grow with the instance. At 200 customers they fill a minute."""
    from lrpbench.algorithms.sizing.ours.lns.race import solve_by_lns

    # A matrix may have closed roads and no geometry, which makes for more local optima.
    effort = 1 if instance.distance.matrix is UNSET else 3
    planned = iterations or effort * (40_000 + 800 * len(instance.customers) ** 2)
    return solve_by(solve_by_lns, instance, budget, planned)


ALGORITHM = sizing_algorithm(
    "lns",
    _run,
    "Our ruin and recreate, with a race among depots",
    rank=2,
    warm_up_parameters={"iterations": 10},
)
