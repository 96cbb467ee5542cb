"""The first half of an iteration: which routes may change, and who may enter them."""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Bits, Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined
from lrpbench.algorithms.kernels.random_numbers import below, new_stream, uniform
from lrpbench.algorithms.pricing.ours.lns.catalogue import Catalogue
from lrpbench.algorithms.pricing.ours.lns.sales import UNSERVED, Sales, book, drop

MOST_ROUTES = 10
_NEAR_ROUTES, _LONGEST_STRING, _MOST_INVITED = 4, 10, 12
ROUTES, WAITING = range(2)


class Bench(NamedTuple):
    """The scratch arrays of an iteration."""

    stream: Bits
    counts: Ints
    """Of `routes`, and of `waiting`."""
    routes: Ints
    price: Floats
    """By entry of `routes`: what a unit of its room is taken to be worth."""
    waiting: Ints
    priority: Floats
    """By customer. NaN for those who are not waiting."""

    @classmethod
    def empty(cls, customers: int, seed: int) -> "Bench":
        counts, routes, waiting = (np.zeros(n, np.int64) for n in (2, MOST_ROUTES, customers))
        priority = np.full(customers, np.nan)
        return cls(new_stream(seed), counts, routes, np.zeros(MOST_ROUTES), waiting, priority)


@inlined
def ruin(catalogue: Catalogue, sales: Sales, bench: Bench) -> None:
    stream, n = bench.stream, len(sales.level)
    number, kind = below(stream, len(sales.routes)), uniform(stream)
    size = sales.routes[number]["size"]
    if size == 0:
        number = _served_route(sales, bench) if uniform(stream) < 0.8 else number
        size = sales.routes[number]["size"]
    seed = sales.stops[number, 1 + below(stream, size)] if size else below(stream, n)
    if size == 0 or kind < 0.01:
        _restart(catalogue, sales, bench, number)
        return
    if kind < 0.05:
        _move_routes(catalogue, sales, bench, number, _some_depot(catalogue, sales, bench, seed))
    elif kind < 0.2:
        seed = catalogue.neighbours[seed, below(stream, catalogue.neighbours.shape[1])]
        _open_up(catalogue, sales, bench, number)
    _ruin_around(catalogue, sales, bench, seed, 1 + below(stream, 3))
    # Room that is freed here may be of most use elsewhere on the route, or on one of its depot's.
    if uniform(stream) < 0.5:
        other = _served_route(sales, bench)
        shares = sales.routes[other]["depot"] == sales.routes[number]["depot"]
        number = other if shares and uniform(stream) < 0.5 else number
        elsewhere = sales.stops[number, below(stream, sales.routes[number]["size"] + 1)]
        _ruin_around(catalogue, sales, bench, elsewhere, below(stream, 2))


@inlined
def _served_route(sales: Sales, bench: Bench) -> int:
    """If a few tries find one."""
    for _ in range(20):
        number = below(bench.stream, len(sales.routes))
        if sales.routes[number]["size"]:
            break
    return number


@inlined
def _some_depot(catalogue: Catalogue, sales: Sales, bench: Bench, customer: int) -> int:
    """A near one, and more often than not one that costs nothing more to use."""
    if uniform(bench.stream) < 0.6:
        for depot in catalogue.depots[customer]:
            paid = sales.depots[depot]["visits"] or not catalogue.opening_cost[depot]
            if paid and uniform(bench.stream) < 0.7:
                return int(depot)
    rank = uniform(bench.stream) ** 3 * catalogue.depots.shape[1]
    return int(catalogue.depots[customer, int(rank)])


@inlined
def _open_up(catalogue: Catalogue, sales: Sales, bench: Bench, number: int) -> bool:
    """Let a route change. Returns whether that is new, and there was room for it."""
    count, price = bench.counts[ROUTES], 0.0
    for entry in range(count):
        if bench.routes[entry] == number:
            return False
    if count == MOST_ROUTES:
        return False
    for i in sales.stops[number, 1 : sales.routes[number]["size"] + 1]:
        price = max(price, catalogue.rate[i, sales.level[i]])
    bench.routes[count], bench.price[count], bench.counts[ROUTES] = number, price, count + 1
    return True


@inlined
def _invite(catalogue: Catalogue, bench: Bench, customer: int) -> None:
    if catalogue.levels[customer] and np.isnan(bench.priority[customer]):
        bench.priority[customer], bench.waiting[bench.counts[WAITING]] = 0.0, customer
        bench.counts[WAITING] += 1


@inlined
def remove(
    catalogue: Catalogue, sales: Sales, bench: Bench, number: int, first: int, count: int
) -> None:
    for customer in sales.stops[number, first : first + count]:
        _invite(catalogue, bench, customer)
    drop(catalogue, sales, number, first, count)


@inlined
def _ruin_around(
    catalogue: Catalogue, sales: Sales, bench: Bench, place: int, strings: int
) -> None:
    """Strings leave the nearest routes (Christiaens and Vanden Berghe, 2020)."""
    invited, routes = 1 + below(bench.stream, _MOST_INVITED), _NEAR_ROUTES
    for customer in catalogue.neighbours[place]:
        number = sales.route_of[customer]
        if number == UNSERVED and invited:
            invited -= np.isnan(bench.priority[customer])
            _invite(catalogue, bench, customer)
        elif (
            number != UNSERVED
            and routes
            and bench.counts[ROUTES] < MOST_ROUTES
            and (_open_up(catalogue, sales, bench, number) or routes == _NEAR_ROUTES)
        ):
            if _NEAR_ROUTES - routes < strings:
                _remove_string(catalogue, sales, bench, customer)
            routes -= 1


@inlined
def _remove_string(catalogue: Catalogue, sales: Sales, bench: Bench, customer: int) -> None:
    number, at = sales.route_of[customer], 1
    while sales.stops[number, at] != customer:
        at += 1
    size = sales.routes[number]["size"]
    length = 1 + below(bench.stream, min(size, _LONGEST_STRING))
    first = min(max(1, at - below(bench.stream, length)), size - length + 1)
    remove(catalogue, sales, bench, number, first, length)


@inlined
def _restart(catalogue: Catalogue, sales: Sales, bench: Bench, number: int) -> None:
    """A vehicle begins again, around any customer."""
    seed = below(bench.stream, len(sales.level))
    _open_up(catalogue, sales, bench, number)
    remove(catalogue, sales, bench, number, 1, sales.routes[number]["size"])
    _rehome(catalogue, sales, number, _some_depot(catalogue, sales, bench, seed))
    _ruin_around(catalogue, sales, bench, seed, below(bench.stream, 3))
    for customer in catalogue.neighbours[seed, : below(bench.stream, 40)]:
        if sales.route_of[customer] == UNSERVED:
            _invite(catalogue, bench, customer)


@inlined
def _move_routes(catalogue: Catalogue, sales: Sales, bench: Bench, number: int, taker: int) -> None:
    """One route goes to another depot or, as often, all that share its depot."""
    giver, together = sales.routes[number]["depot"], uniform(bench.stream) < 0.5
    for other in range(len(sales.routes)):
        route = sales.routes[other]
        moves = other == number or (together and route["depot"] == giver and route["size"] > 0)
        if moves and bench.counts[ROUTES] < MOST_ROUTES - 2:
            _open_up(catalogue, sales, bench, other)
            _rehome(catalogue, sales, other, taker)


@inlined
def _rehome(catalogue: Catalogue, sales: Sales, number: int, depot: int) -> None:
    """The depot enters the cycle of customers where that costs least. It may be overloaded."""
    route, stops, travel = sales.routes[number], sales.stops[number], catalogue.travel
    size, load, home = route["size"], route["load"], len(sales.level) + depot
    book(sales, number, -load, -size)
    route["depot"] = depot
    book(sales, number, load, size)
    least, last = np.inf, size
    for at in range(1, size + 1):
        a, b = stops[at], stops[at % size + 1]
        if travel[a, home] + travel[home, b] - travel[a, b] < least:
            least, last = travel[a, home] + travel[home, b] - travel[a, b], at
    for low, high in ((1, last), (last + 1, size), (1, size)):
        for step in range((high - low + 1) // 2):
            stops[low + step], stops[high - step] = stops[high - step], stops[low + step]
    stops[0] = stops[size + 1] = home
