"""What the declarations of all sizing algorithms share."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from lrpbench.algorithms.interface.budget import Budget, TimeUpError
from lrpbench.algorithms.interface.registry import Algorithm
from lrpbench.problems.sizing import Customer, Depot, Size, SizingInstance, Vehicles
from lrpbench.problems.solution import Solution

_TINY = SizingInstance(
    vehicles=Vehicles(capacity=2),
    depots=(Depot("D", 0, 0, (Size(9, 1),)),),
    customers=tuple(Customer(str(y), 5, y, 1) for y in range(2)),
)

sizing_algorithm = partial(Algorithm, problem="sizing", warm_up=_TINY)


def solve_by(
    method: Callable[..., None], instance: SizingInstance, budget: Budget, *arguments: Any
) -> Solution | None:
    """Run `method(data, incumbent, budget, ...)` until it ends or the time is up."""
    from lrpbench.algorithms.sizing.data import Incumbent, SizingData

    data = SizingData(instance)
    incumbent = Incumbent(data, budget)
    if budget.start:
        incumbent.consider(*data.plan_of(budget.start))
    with suppress(TimeUpError):
        if data.plainly_infeasible():
            budget.report_infeasible()
        elif data.customers:
            method(data, incumbent, budget, *arguments)
        else:
            incumbent.consider(data.cheapest_idle_depots(), [])
            budget.report(bound=incumbent.cost)
    return incumbent.solution
