"""`vns-1`, `vns-2` and `vns-3`: section 4 of Setak et al. (2015)."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from random import Random

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.routing.salesman import savings_tour, tour_cost
from lrpbench.algorithms.zones.data import Service, ZoneData, solution_of, zones_of
from lrpbench.problems.zones import ZonesInstance

Operator = Callable[[list[int], int], list[int]]
"""An operator of Table 1.

The two selected nodes are the first of the tour, and the one at a position.
"""
Order = Callable[[int], Sequence[Operator]]
"""The operators of one iteration, given a random number from 1 to 4."""


def move(tour: list[int], second: int) -> list[int]:
    return [*tour[1 : second + 1], tour[0], *tour[second + 1 :]]


def exchange_one(tour: list[int], second: int) -> list[int]:
    return [tour[second], *tour[1:second], tour[0], *tour[second + 1 :]]


def exchange_two(tour: list[int], second: int) -> list[int]:
    if not 2 <= second <= len(tour) - 2:  # The two pairs overlap.
        return tour
    return [*tour[second : second + 2], *tour[2:second], *tour[:2], *tour[second + 2 :]]


def two_opt(tour: list[int], second: int) -> list[int]:
    return [tour[0], *tour[second:0:-1], *tour[second + 1 :]]


ORDERS: dict[int, Order] = {
    1: lambda number: [(move, two_opt, exchange_one, exchange_two)[number - 1]],
    2: lambda number: (exchange_one, move, two_opt, exchange_two)[:number],
    3: lambda number: (move, two_opt, exchange_one, exchange_two),
}


def search(
    instance: ZonesInstance, budget: Budget, order: Order, iterations: int, pieces: int, tries: int
) -> None:
    chance = Random(budget.seed)

    def below(count: int) -> int:
        return int(chance.random() * count)

    zones = zones_of(instance)
    services = []
    for zone in zones:  # Section 4.1
        site = below(len(zone.sites))
        tour = savings_tour(zone.travel, zone.sites[site])
        services.append(Service(site, zone.best_prices()[site], tour))
    budget.report(solution_of(zones, services))
    budget.record(start_objective=sum(map(ZoneData.profit, zones, services)))

    for _ in range(iterations):
        budget.check()
        operators = order(1 + below(4))
        changed = [
            _step(zone, service, _each(operators, tries, budget), pieces, below)
            for zone, service in zip(zones, services, strict=True)
        ]
        if changed != services:
            services = changed
            budget.report(solution_of(zones, services))


def _each(operators: Sequence[Operator], tries: int, budget: Budget) -> Iterator[Operator]:
    """The paper does not say how often an operator selects its two nodes."""
    for operator in operators:
        for _ in range(tries):
            budget.check()
            yield operator


def _step(
    zone: ZoneData,
    service: Service,
    operators: Iterable[Operator],
    pieces: int,
    below: Callable[[int], int],
) -> Service:
    """Each operator tries two nodes at random, and then a depot is tried. Gains are kept."""
    tour = service.tour
    for operator in operators if len(tour) > 2 else ():
        first = below(len(tour))
        new = operator(tour[first:] + tour[:first], 1 + below(len(tour) - 1))
        if tour_cost(zone.travel, new) < tour_cost(zone.travel, tour) * (1 - 1e-12):
            tour = new
    site = below(len(zone.sites))
    price = float(zone.best_breakpoints(pieces)[site])
    if zone.site_profit(site, price) > zone.site_profit(service.site, service.price):
        return Service(site, price, tour)
    return service._replace(tour=tour)
