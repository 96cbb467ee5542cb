"""Location and routing with facility sizes (Tordecilla et al., 2022).

With one size a depot it is the classic capacitated location-routing problem. Constraint numbers
are those of the paper's model (1)-(12).
"""

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate
from math import fsum, inf
from typing import Annotated

from msgspec import Meta
from msgspec.structs import replace

from lrpbench.problems import roads, rules
from lrpbench.problems.declaring import problem
from lrpbench.problems.geometry import Coordinate, Located, travel_cost
from lrpbench.problems.problem import (
    MAX_CUSTOMERS,
    MAX_DEPOTS,
    Amount,
    Capacity,
    Check,
    Id,
    Number,
    Part,
    judged,
    overloaded,
)
from lrpbench.problems.solution import OpenDepot, Solution

MAX_SIZES = 200

DepotCount = Annotated[int, Meta(ge=0, le=MAX_DEPOTS)] | None


class Size(Part, frozen=True):
    capacity: Capacity
    opening_cost: Number
    """The paper's f + o, which its equation (13) can make negative."""

    @property
    def room(self) -> float:
        return inf if self.capacity is None else self.capacity


class Depot(Part, frozen=True, omit_defaults=True):
    id: Id
    x: Coordinate
    y: Coordinate
    sizes: Annotated[tuple[Size, ...], Meta(min_length=1, max_length=MAX_SIZES)]
    must_open: bool = False


class Customer(Part, frozen=True):
    id: Id
    x: Coordinate
    y: Coordinate
    demand: Amount


class Vehicles(Part, frozen=True):
    capacity: Amount
    fixed_cost: Amount = 0.0


class SizingInstance(Located, kw_only=True, frozen=True):
    problem: str = "sizing"
    vehicles: Vehicles
    open_depots: DepotCount = None
    """If set, exactly this many depots must be open."""
    depots: Annotated[tuple[Depot, ...], Meta(min_length=1, max_length=MAX_DEPOTS)]
    customers: Annotated[tuple[Customer, ...], Meta(max_length=MAX_CUSTOMERS)]

    def required_depots(self) -> list[str]:
        return [depot.id for depot in self.depots if depot.must_open]


def check(instance: SizingInstance, solution: Solution) -> Check:
    """Decide whether `solution` is feasible and, if it is, compute its cost (1)."""
    depots = {depot.id: depot for depot in instance.depots}
    customers = {customer.id: customer.demand for customer in instance.customers}
    choices = {depot.id: len(depot.sizes) for depot in instance.depots}
    if unknown := tuple(rules.unknown_references(solution, choices, dict.fromkeys(customers, 1))):
        return Check(violations=unknown)

    sizes = {opened.id: depots[opened.id].sizes[opened.size or 0] for opened in solution.depots}
    deliveries = rules.deliveries(solution, customers)
    loads = list(map(fsum, deliveries))
    capacities = {name: s.capacity for name, s in sizes.items() if s.capacity is not None}
    violations = (
        *rules.repeated_visits(solution),  # (2)
        *rules.missed_customers(solution, customers),
        *rules.overloaded_vehicles(loads, instance.vehicles.capacity),  # (3)
        *rules.overloaded_depots(solution, loads, capacities),  # (9)
        *rules.wrong_openings(solution),  # (10)
        *_wrong_depot_count(len(sizes), instance.open_depots),
        *rules.unopened(solution, instance.required_depots()),
        *roads.missing_roads(instance, solution),
    )

    opening = fsum(size.opening_cost for size in sizes.values())
    routing = travel_cost(instance, solution.routes)
    vehicles = float(instance.vehicles.fixed_cost * len(solution.routes))
    fleets = Counter(route.depot for route in solution.routes)
    rooms = [f"{room:.12g}" for room in sorted(capacities.values())]
    costed = Check(
        objective=opening + routing + vehicles,
        breakdown=(("opening", opening), ("routing", routing), ("vehicles", vehicles)),
        details=(
            ("open_depots", len(sizes)),
            ("sizes", ", ".join(rooms + ["no limit"] * (len(sizes) - len(rooms)))),
            ("routes", len(solution.routes)),
        ),
        deliveries=deliveries,
        capacities=tuple(capacities.items()),
        fixed_costs=tuple(
            (name, size.opening_cost + instance.vehicles.fixed_cost * fleets[name])
            for name, size in sizes.items()
        ),
    )
    return judged(violations, costed)


def _wrong_depot_count(count: int, required: int | None) -> Iterator[str]:
    if required not in (None, count):
        yield f"depot count: {count} are open, but the instance requires {required}"


def describe(instance: SizingInstance) -> dict[str, float]:
    demands = sorted(customer.demand for customer in instance.customers)
    capacity = instance.vehicles.capacity
    return {
        "customers": len(instance.customers),
        "depots": len(instance.depots),
        "total_demand": fsum(demands),
        "vehicle_capacity": capacity,
        "most_stops": sum(not overloaded(load, capacity) for load in accumulate(demands)),
    }


def obstacle(instance: SizingInstance) -> str | None:
    count, depots = instance.open_depots, instance.depots
    if count is not None and count > len(depots):
        return f"{count} depots must be open, but there are only {len(depots)}"
    if count is not None and count < (required := len(instance.required_depots())):
        return f"{required} depots must open, but only {count} may"
    largest = sorted((max(s.room for s in depot.sizes) for depot in depots), reverse=True)
    demands = {customer.id: customer.demand for customer in instance.customers}
    if heavy := rules.too_heavy(demands, "vehicle", instance.vehicles.capacity):
        return f"{heavy}. With spreadsheets, --split serves such a demand by several loads"
    return rules.too_much(demands, "depot", largest[:count]) or roads.cut_off(instance)


def complete(instance: SizingInstance, solution: Solution) -> Solution:
    """A depot with no size takes the cheapest that holds its load, or else the largest."""
    demands = {customer.id: customer.demand for customer in instance.customers}
    offered = {depot.id: depot.sizes for depot in instance.depots}
    chosen = dict.fromkeys(instance.required_depots()) | {d.id: d.size for d in solution.depots}
    for name in [name for name, size in chosen.items() if size is None]:
        load = fsum(
            demands[s.customer] for r in solution.routes if r.depot == name for s in r.stops
        )
        ranks = [
            (True, -size.room) if overloaded(load, size.capacity) else (False, size.opening_cost)
            for size in offered[name]
        ]
        chosen[name] = ranks.index(min(ranks))
    given = {depot.id: depot for depot in solution.depots}
    depots = [replace(given.get(name, OpenDepot(name)), size=k) for name, k in chosen.items()]
    return replace(solution, depots=depots)


problem("sizing", instance=SizingInstance, describe=describe, obstacle=obstacle, complete=complete)(
    check
)
