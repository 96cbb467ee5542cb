"""Location, routing and pricing for profit (Ahmadi-Javid, Amiri and Meskar, 2018).

Constraint numbers are those of the paper's model (1)-(13).
"""

from collections import Counter
from collections.abc import Iterator
from math import fsum
from typing import Annotated

from msgspec import Meta

from lrpbench.problems.base import (
    Amount,
    Check,
    Id,
    Instance,
    Number,
    Part,
    Problem,
    overloaded,
    require_distinct_ids,
)
from lrpbench.problems.geometry import Distance, tour_length
from lrpbench.problems.solution import Route, Solution

MAX_CUSTOMERS = 5000
MAX_DEPOTS = 500
MAX_OFFERS = 200


class Offer(Part, frozen=True):
    """One price: the customer then buys `demand`, and each unit earns `margin`."""

    demand: Amount
    margin: Number


class Customer(Part, frozen=True):
    id: Id
    x: Number
    y: Number
    offers: Annotated[tuple[Offer, ...], Meta(max_length=MAX_OFFERS)]


class Depot(Part, frozen=True):
    id: Id
    x: Number
    y: Number
    capacity: Amount
    opening_cost: Amount


class Fleet(Part, frozen=True):
    count: Annotated[int, Meta(ge=0, le=10**9)]
    capacity: Amount


class PricingInstance(Instance, kw_only=True, frozen=True):
    problem: str = "pricing"
    distance: Distance = Distance()
    cost_per_distance: Amount = 1.0
    vehicles: Fleet
    depots: Annotated[tuple[Depot, ...], Meta(min_length=1, max_length=MAX_DEPOTS)]
    customers: Annotated[tuple[Customer, ...], Meta(max_length=MAX_CUSTOMERS)]

    def __post_init__(self) -> None:
        require_distinct_ids("depots", (depot.id for depot in self.depots))
        require_distinct_ids("customers", (customer.id for customer in self.customers))


def check(instance: PricingInstance, solution: Solution) -> Check:
    """Decide whether `solution` is feasible and, if it is, compute its profit (1)."""
    depots = {depot.id: depot for depot in instance.depots}
    customers = {customer.id: customer for customer in instance.customers}
    if unknown := tuple(_unknown_references(solution, depots, customers)):
        return Check(violations=unknown)

    sales = [_offers_taken(route, customers) for route in solution.routes]
    loads = [fsum(offer.demand for offer in offers) for offers in sales]
    violations = (
        *_repeated_visits(solution),
        *_vehicle_violations(instance.vehicles, loads),
        *_depot_violations(solution, depots, loads),
    )
    if violations:
        return Check(violations=violations)

    margin = fsum(offer.demand * offer.margin for offers in sales for offer in offers)
    opening = fsum(depots[opened.id].opening_cost for opened in solution.depots)
    travel = instance.cost_per_distance * fsum(
        tour_length(instance.distance, depots[r.depot], [customers[s.customer] for s in r.stops])
        for r in solution.routes
    )
    return Check(
        objective=margin - opening - travel,
        breakdown=(("margin", margin), ("opening", opening), ("travel", travel)),
    )


def _offers_taken(route: Route, customers: dict[str, Customer]) -> list[Offer]:
    return [customers[stop.customer].offers[stop.offer or 0] for stop in route.stops]


def _unknown_references(
    solution: Solution, depots: dict[str, Depot], customers: dict[str, Customer]
) -> Iterator[str]:
    for position, opened in enumerate(solution.depots):
        if opened.id not in depots:
            yield f"unknown depot: depots[{position}] is {opened.id!r}"
        elif opened.size not in (None, 0):
            yield f"unknown size: depots[{position}] has size {opened.size}; there is only size 0"
    for number, route in enumerate(solution.routes):
        if route.depot not in depots:
            yield f"unknown depot: routes[{number}] starts at {route.depot!r}"
        if not route.stops:
            yield f"empty route: routes[{number}] has no stops"
        for position, stop in enumerate(route.stops):
            where = f"routes[{number}].stops[{position}]"
            if stop.customer not in customers:
                yield f"unknown customer: {where} visits {stop.customer!r}"
                continue
            count = len(customers[stop.customer].offers)
            if stop.offer is None and count != 1:
                yield f"missing offer: {where} names none for customer {stop.customer!r}"
            elif stop.offer is not None and not 0 <= stop.offer < count:
                yield (
                    f"unknown offer: {where} takes offer {stop.offer} of customer"
                    f" {stop.customer!r}, who has {count}, numbered from 0"
                )


def _repeated_visits(solution: Solution) -> Iterator[str]:
    """Constraints (2): a customer is served at most once."""
    first_visit: dict[str, str] = {}
    for number, route in enumerate(solution.routes):
        for position, stop in enumerate(route.stops):
            where = f"routes[{number}].stops[{position}]"
            if (first := first_visit.setdefault(stop.customer, where)) != where:
                yield f"single visit: customer {stop.customer!r} is served at {first} and {where}"


def _vehicle_violations(fleet: Fleet, loads: list[float]) -> Iterator[str]:
    """Constraints (6) and (8): each route fits a vehicle, and there is a vehicle for each."""
    for number, load in enumerate(loads):
        if overloaded(load, fleet.capacity):
            yield (
                f"vehicle capacity: routes[{number}] carries {load:.12g},"
                f" more than {fleet.capacity:.12g}"
            )
    if len(loads) > fleet.count:
        yield f"fleet size: {len(loads)} routes, but only {fleet.count} vehicles"


def _depot_violations(
    solution: Solution, depots: dict[str, Depot], loads: list[float]
) -> Iterator[str]:
    """Constraints (7): an open depot ships at most its capacity, and a closed one has no route."""
    opened = Counter(depot.id for depot in solution.depots)
    shipped: dict[str, list[float]] = {name: [] for name in opened}
    for number, (route, load) in enumerate(zip(solution.routes, loads, strict=True)):
        if route.depot in opened:
            shipped[route.depot].append(load)
        else:
            yield f"closed depot: routes[{number}] starts at {route.depot!r}, which is not open"
    for name, times in opened.items():
        if times > 1:
            yield f"single opening: depot {name!r} is opened {times} times"
        if overloaded(total := fsum(shipped[name]), depots[name].capacity):
            yield (
                f"depot capacity: depot {name!r} ships {total:.12g},"
                f" more than {depots[name].capacity:.12g}"
            )


def describe(instance: PricingInstance) -> dict[str, float]:
    """The sizes and, where they differ between customers or depots, the largest values."""
    return {
        "customers": len(instance.customers),
        "depots": len(instance.depots),
        "offers": max((len(customer.offers) for customer in instance.customers), default=0),
        "depot_capacity": max(depot.capacity for depot in instance.depots),
        "opening_cost": max(depot.opening_cost for depot in instance.depots),
        "vehicles": instance.vehicles.count,
        "vehicle_capacity": instance.vehicles.capacity,
    }


PROBLEMS = [Problem("pricing", "max", PricingInstance, check, describe)]
