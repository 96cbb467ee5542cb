"""The second half of an iteration: filling the routes at a price of room, and then to the brim."""

import numpy as np

from lrpbench.algorithms.kernels.jit import inlined
from lrpbench.algorithms.kernels.random_numbers import below, uniform
from lrpbench.algorithms.pricing.ours.lns.catalogue import Catalogue
from lrpbench.algorithms.pricing.ours.lns.ruining import ROUTES, WAITING, Bench, remove
from lrpbench.algorithms.pricing.ours.lns.sales import Sales, room_in, serve, set_level

_BLINK = 0.02
"""The chance that a place is overlooked."""
_DRAWN_PRICES = 0.4
"""The chance that the price of room is the rate of any offer, and not that of the route's next."""


@inlined
def recreate(catalogue: Catalogue, sales: Sales, bench: Bench, typical_arc: float) -> None:
    stream = bench.stream
    factor, lightened, drawn = 0.3 + 1.4 * uniform(stream), uniform(stream) ** 3, 0.0
    if bench.counts[WAITING] and uniform(stream) < _DRAWN_PRICES:
        i = bench.waiting[below(stream, bench.counts[WAITING])]
        drawn, factor = catalogue.rate[i, below(stream, catalogue.levels[i])], 0.7 + 0.3 * factor
    for entry in range(bench.counts[ROUTES]):
        known = drawn or bench.price[entry] or bench.price[bench.counts[ROUTES] - 1]
        bench.price[entry] = factor * known
        _lighten(catalogue, sales, bench, entry, lightened)
    _order(catalogue, sales, bench)
    # Customers who pay only together need the first of them to enter at a loss.
    daring = 4 * typical_arc * uniform(stream) if uniform(stream) < 0.3 else 0.0
    for customer in bench.waiting[: bench.counts[WAITING]]:
        bench.priority[customer] = np.nan
        _insert(catalogue, sales, bench, customer, daring)
    while _sell_more(catalogue, sales, bench):
        pass


@inlined
def _lighten(catalogue: Catalogue, sales: Sales, bench: Bench, entry: int, share: float) -> None:
    """Some customers buy less, where that loses little. More do while the depot is overloaded."""
    number, price = bench.routes[entry], bench.price[entry]
    route, stops = sales.routes[number], sales.stops[number]
    for _ in range(int(share * route["size"] + uniform(bench.stream))):
        i = stops[1 + below(bench.stream, route["size"])]
        if sales.level[i] and catalogue.rate[i, sales.level[i] - 1] < 1.5 * price:
            set_level(catalogue, sales, i, sales.level[i] - 1)
    while route["size"] and room_in(catalogue, sales, number) < 0:
        at = 1 + below(bench.stream, route["size"])
        if sales.level[stops[at]] and uniform(bench.stream) < 0.8:
            set_level(catalogue, sales, stops[at], sales.level[stops[at]] - 1)
        else:
            remove(catalogue, sales, bench, number, at, 1)


@inlined
def _order(catalogue: Catalogue, sales: Sales, bench: Bench) -> None:
    """At random, by prize, or by distance from the first route's depot."""
    waiting, kind = bench.waiting, below(bench.stream, 6)
    home = sales.stops[bench.routes[0], 0]
    for count in range(bench.counts[WAITING]):
        i, priority = waiting[count], uniform(bench.stream)
        if kind < 2:
            priority = (0.5 + priority) * catalogue.prize[i, 0]
        elif kind < 4:
            priority = (0.8 + 0.4 * priority) * catalogue.travel[home, i] * (2 * kind - 5)
        bench.priority[i], at = priority, count
        while at and bench.priority[waiting[at - 1]] < priority:
            waiting[at], at = waiting[at - 1], at - 1
        waiting[at] = i


@inlined
def _insert(catalogue: Catalogue, sales: Sales, bench: Bench, i: int, daring: float) -> None:
    """Where, and at the level at which, the customer is worth most, if anything."""
    travel, best, best_level, best_at = catalogue.travel, -daring, -1, (0, 0)
    for entry in range(bench.counts[ROUTES]):
        number, worth, level = bench.routes[entry], -np.inf, -1
        room, size = room_in(catalogue, sales, number), sales.routes[number]["size"]
        for k in range(catalogue.levels[i]):
            if catalogue.demand[i, k] > room:
                break
            if catalogue.prize[i, k] - bench.price[entry] * catalogue.demand[i, k] > worth:
                worth, level = (
                    catalogue.prize[i, k] - bench.price[entry] * catalogue.demand[i, k],
                    k,
                )
        stops = sales.stops[number]
        if size == 0 and entry == 0:
            worth += travel[stops[0], i] + travel[i, stops[0]]  # A first customer comes free.
        for at in range(1, size + 2 if level >= 0 else 0):
            before, after = stops[at - 1], stops[at]
            value = worth - travel[before, i] - travel[i, after] + travel[before, after]
            if value > best and uniform(bench.stream) > _BLINK:
                best, best_level, best_at = value, level, (number, at)
    if best_level >= 0:
        serve(catalogue, sales, i, best_level, best_at)


@inlined
def _sell_more(catalogue: Catalogue, sales: Sales, bench: Bench) -> bool:
    """To the customer whose next level fits and pays best. Returns whether there was one."""
    best, chosen = 0.0, -1
    for number in bench.routes[: bench.counts[ROUTES]]:
        room = room_in(catalogue, sales, number)
        for i in sales.stops[number, 1 : sales.routes[number]["size"] + 1]:
            level = sales.level[i]
            if catalogue.rate[i, level] > best:
                fits = catalogue.demand[i, level + 1] - catalogue.demand[i, level] <= room
                if fits and (chosen < 0 or uniform(bench.stream) > 5 * _BLINK):
                    best, chosen = catalogue.rate[i, level], i
    if chosen >= 0:
        set_level(catalogue, sales, chosen, sales.level[chosen] + 1)
    return chosen >= 0
