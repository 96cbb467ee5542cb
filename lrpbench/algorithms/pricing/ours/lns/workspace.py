"""What one iteration works on: the routes that may change, and the customers who may enter them."""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Bits, Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined
from lrpbench.algorithms.kernels.random_numbers import new_stream
from lrpbench.algorithms.pricing.ours.lns.lns_settings import LnsSettings
from lrpbench.algorithms.pricing.ours.lns.offer_levels import Network
from lrpbench.algorithms.pricing.ours.lns.plan_arrays import PlanArrays, drop

MAX_ROUTES = 10
"""An iteration changes no more routes than this, so that its time does not grow with the fleet."""
ROUTES, WAITING = range(2)


class Workspace(NamedTuple):
    stream: Bits
    counts: Ints
    """The numbers of entries in use, of the `ROUTES` and of the `WAITING`."""
    routes: Ints
    price: Floats
    """For each entry of `routes`, the shadow price of a unit of its capacity."""
    waiting: Ints
    priority: Floats
    """Each customer's rank for insertion. It is NaN for those who are not waiting."""
    max_string_length: int
    max_unserved: int
    blink_rate: float
    loss_rate: float
    """These four are the settings of the same names."""

    @classmethod
    def empty(cls, customers: int, seed: int, settings: LnsSettings) -> "Workspace":
        return cls(
            stream=new_stream(seed),
            counts=np.zeros(2, np.int64),
            routes=np.zeros(MAX_ROUTES, np.int64),
            price=np.zeros(MAX_ROUTES),
            waiting=np.zeros(customers, np.int64),
            priority=np.full(customers, np.nan),
            max_string_length=settings.max_string_length,
            max_unserved=settings.max_unserved,
            blink_rate=settings.blink_rate,
            loss_rate=settings.loss_rate,
        )


@inlined
def touch(net: Network, plan: PlanArrays, work: Workspace, number: int) -> bool:
    """Let a route change. Return False if it may already, or if too many may.

    Its shadow price is the best rate at which one of its customers would buy more.
    """
    count, price = work.counts[ROUTES], 0.0
    for entry in range(count):
        if work.routes[entry] == number:
            return False
    if count == MAX_ROUTES:
        return False
    for i in plan.stops[number, 1 : plan.routes[number]["size"] + 1]:
        price = max(price, net.rate[i, plan.level[i]])
    work.routes[count], work.price[count], work.counts[ROUTES] = number, price, count + 1
    return True


@inlined
def enqueue(net: Network, work: Workspace, customer: int) -> None:
    """Make a customer wait for insertion, unless it does already, or none of its offers fits."""
    if net.levels[customer] and np.isnan(work.priority[customer]):
        work.priority[customer], work.waiting[work.counts[WAITING]] = 0.0, customer
        work.counts[WAITING] += 1


@inlined
def remove(
    net: Network, plan: PlanArrays, work: Workspace, number: int, first: int, count: int
) -> None:
    """Take `count` stops out of a route from position `first` on, and make their customers wait."""
    for customer in plan.stops[number, first : first + count]:
        enqueue(net, work, customer)
    drop(net, plan, number, first, count)
