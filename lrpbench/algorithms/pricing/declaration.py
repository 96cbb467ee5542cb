"""What the declarations of all pricing algorithms share."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from lrpbench.algorithms.interface.budget import Budget, TimeUpError
from lrpbench.algorithms.interface.registry import Algorithm
from lrpbench.problems.pricing import Customer, Depot, Fleet, Offer, PricingInstance
from lrpbench.problems.solution import Solution

_TINY = PricingInstance(
    vehicles=Fleet(count=2, capacity=2),
    depots=(Depot("D", 0, 0, capacity=9, opening_cost=1),),
    customers=tuple(Customer(str(y), 5, y, (Offer(1, 20),)) for y in range(3)),
)

pricing_algorithm = partial(Algorithm, problem="pricing", warm_up=_TINY)


def solve_by(
    method: Callable[..., None], instance: PricingInstance, budget: Budget, *arguments: Any
) -> Solution:
    """Run `method(data, incumbent, budget, ...)` until it ends or the time is up."""
    from lrpbench.algorithms.pricing.data import PricingData
    from lrpbench.algorithms.pricing.incumbent import Incumbent

    data = PricingData(instance)
    incumbent = Incumbent(data, budget)
    if budget.start:
        incumbent.consider(data.plan_of(budget.start))
    with suppress(TimeUpError):
        method(data, incumbent, budget, *arguments)
    return data.solution(incumbent.plan)
