"""The recreate step: greedy insertion with blinks (Christiaens and Vanden Berghe, 2020).

Capacity has a shadow price, which is drawn anew each time. A customer enters where its prize beats
its detour and that price. The capacity that is left then goes to the best heavier offers.
"""

import numpy as np

from lrpbench.algorithms.kernels.jit import inlined
from lrpbench.algorithms.kernels.random_numbers import below, uniform
from lrpbench.algorithms.pricing.ours.lns.offer_levels import Network
from lrpbench.algorithms.pricing.ours.lns.plan_arrays import PlanArrays, room_in, serve, set_level
from lrpbench.algorithms.pricing.ours.lns.workspace import ROUTES, WAITING, Workspace, remove

_MIN_PRICE_FACTOR, _PRICE_FACTOR_RANGE = 0.3, 1.4
"""A route's shadow price is multiplied by a uniform random factor, whose mean is 1."""
_OFFER_PRICE_RATE = 0.4
"""The probability that all routes take a random waiting offer's rate as their price instead."""
_MAX_LOSS = 4
"""If an iteration allows a loss on a customer, it is a random amount up to so many typical arcs."""
_CHEAP_TO_LIGHTEN = 1.5
"""A customer may step down a level if its rate is below this multiple of the shadow price."""
_LIGHTEN_RATE = 0.8
"""The probability of repairing an overload by a lighter offer, and not by dropping the customer."""
_LEVEL_BLINK_FACTOR = 5
"""A heavier offer is skipped this many times as often as a position, since there are few."""


@inlined
def recreate(net: Network, plan: PlanArrays, work: Workspace, typical_arc: float) -> None:
    stream = work.stream
    factor = _MIN_PRICE_FACTOR + _PRICE_FACTOR_RANGE * uniform(stream)
    lightened, offer_price = uniform(stream) ** 3, 0.0
    if work.counts[WAITING] and uniform(stream) < _OFFER_PRICE_RATE:
        i = work.waiting[below(stream, work.counts[WAITING])]
        offer_price = net.rate[i, below(stream, net.levels[i])]
        factor = 0.7 + 0.3 * factor  # That price is random already, so the factor stays near 1.
    for entry in range(work.counts[ROUTES]):
        price = offer_price or work.price[entry] or work.price[work.counts[ROUTES] - 1]
        work.price[entry] = factor * price
        _lighten(net, plan, work, entry, lightened)
    _sort_waiting(net, plan, work)
    loss = _MAX_LOSS * typical_arc * uniform(stream) if uniform(stream) < work.loss_rate else 0.0
    for customer in work.waiting[: work.counts[WAITING]]:
        work.priority[customer] = np.nan
        _insert(net, plan, work, customer, loss)
    while _raise_a_level(net, plan, work):
        pass


@inlined
def _lighten(net: Network, plan: PlanArrays, work: Workspace, entry: int, share: float) -> None:
    """Give about `share` of a route's customers a lighter offer, and then repair any overload."""
    number, price = work.routes[entry], work.price[entry]
    route, stops = plan.routes[number], plan.stops[number]
    for _ in range(int(share * route["size"] + uniform(work.stream))):
        i = stops[1 + below(work.stream, route["size"])]
        if plan.level[i] and net.rate[i, plan.level[i] - 1] < _CHEAP_TO_LIGHTEN * price:
            set_level(net, plan, i, plan.level[i] - 1)
    while route["size"] and room_in(net, plan, number) < 0:
        at = 1 + below(work.stream, route["size"])
        if plan.level[stops[at]] and uniform(work.stream) < _LIGHTEN_RATE:
            set_level(net, plan, stops[at], plan.level[stops[at]] - 1)
        else:
            remove(net, plan, work, number, at, 1)


@inlined
def _sort_waiting(net: Network, plan: PlanArrays, work: Workspace) -> None:
    """Sort the waiting customers by one of four orders, each with some noise.

    A third of the time the order is by prize, and a third at random. Otherwise it is the nearest
    first or the farthest first, from the depot of the first route.
    """
    waiting, kind = work.waiting, below(work.stream, 6)
    depot = plan.stops[work.routes[0], 0]
    for count in range(work.counts[WAITING]):
        i, priority = waiting[count], uniform(work.stream)
        if kind < 2:
            priority = (0.5 + priority) * net.prize[i, 0]
        elif kind < 4:
            distance = (0.8 + 0.4 * priority) * net.travel[depot, i]
            priority = -distance if kind == 2 else distance
        work.priority[i], at = priority, count
        while at and work.priority[waiting[at - 1]] < priority:
            waiting[at], at = waiting[at - 1], at - 1
        waiting[at] = i


@inlined
def _insert(net: Network, plan: PlanArrays, work: Workspace, i: int, max_loss: float) -> None:
    """Serve `i` at the position and level that gain most, unless all lose over `max_loss`."""
    travel, best, best_level, best_at = net.travel, -max_loss, -1, (0, 0)
    for entry in range(work.counts[ROUTES]):
        number, worth, level = work.routes[entry], -np.inf, -1
        room, size = room_in(net, plan, number), plan.routes[number]["size"]
        for k in range(net.levels[i]):
            if net.demand[i, k] > room:
                break
            net_prize = net.prize[i, k] - work.price[entry] * net.demand[i, k]
            if net_prize > worth:
                worth, level = net_prize, k
        if level < 0:
            continue
        stops = plan.stops[number]
        if size == 0 and entry == 0:
            # The trip to a route's first customer is not charged, or no route would ever start.
            worth += travel[stops[0], i] + travel[i, stops[0]]
        for at in range(1, size + 2):
            before, after = stops[at - 1], stops[at]
            value = worth - travel[before, i] - travel[i, after] + travel[before, after]
            if value > best and uniform(work.stream) > work.blink_rate:
                best, best_level, best_at = value, level, (number, at)
    if best_level >= 0:
        serve(net, plan, i, best_level, best_at)


@inlined
def _raise_a_level(net: Network, plan: PlanArrays, work: Workspace) -> bool:
    """Raise the customer whose next level fits and pays best. Return whether there is one."""
    best, chosen, blink_rate = 0.0, -1, _LEVEL_BLINK_FACTOR * work.blink_rate
    for number in work.routes[: work.counts[ROUTES]]:
        room = room_in(net, plan, number)
        for i in plan.stops[number, 1 : plan.routes[number]["size"] + 1]:
            level = plan.level[i]
            if net.rate[i, level] > best:
                fits = net.demand[i, level + 1] - net.demand[i, level] <= room
                if fits and (chosen < 0 or uniform(work.stream) > blink_rate):
                    best, chosen = net.rate[i, level], i
    if chosen >= 0:
        set_level(net, plan, chosen, plan.level[chosen] + 1)
    return chosen >= 0
