"""Compiling the kernels, or loading them from the cache, by solving a tiny instance."""

from lrpbench.algorithms.budget import Budget
from lrpbench.algorithms.pricing.bp.settings import Settings
from lrpbench.algorithms.pricing.bp.tree import branch_and_price
from lrpbench.problems.pricing import Customer, Depot, Fleet, Offer, PricingInstance


def warm_up(settings: Settings) -> None:
    instance = PricingInstance(
        vehicles=Fleet(count=2, capacity=2),
        depots=(Depot("D", 0, 0, capacity=9, opening_cost=1),),
        customers=tuple(Customer(str(y), 5, y, (Offer(1, 20),)) for y in range(3)),
    )
    branch_and_price(instance, Budget(), settings)
