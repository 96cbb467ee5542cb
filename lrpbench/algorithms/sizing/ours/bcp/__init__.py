"""`bcp`, our own exact method: branch-cut-and-price, from the solution of a short run of `lns`."""

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.interface.registry import Count
from lrpbench.algorithms.sizing.declaration import sizing_algorithm, solve_by
from lrpbench.problems.sizing import Customer, Depot, Size, SizingInstance, Vehicles
from lrpbench.problems.solution import Solution

_WITH_A_GAP = SizingInstance(
    vehicles=Vehicles(capacity=3),
    depots=(Depot("D", 0, 0, (Size(9, 1),)),),
    customers=tuple(Customer(str(y), 5 + y % 2, y, 1) for y in range(7)),
)
"""Its relaxation leaves a gap, so that a warm-up reaches every kernel."""


def _run(
    instance: SizingInstance,
    budget: Budget,
    iterations: Count | None = None,
    most_listed: Count = 300_000,
) -> Solution | None:
    """`iterations` are those of `lns`. A node lists its routes if at most `most_listed`."""
    from lrpbench.algorithms.sizing.ours.bcp.tree import solve_by_bcp

    planned = iterations or 5000 + 300 * len(instance.customers) ** 2
    return solve_by(solve_by_bcp, instance, budget, planned, most_listed)


ALGORITHM = sizing_algorithm(
    "bcp",
    _run,
    "Our branch-cut-and-price, which proves optima",
    rank=1,
    warm_up=_WITH_A_GAP,
    warm_up_parameters={"iterations": 10},
)
