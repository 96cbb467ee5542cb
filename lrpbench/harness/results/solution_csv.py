"""A checked solution as one spreadsheet: its depots, routes, stops and costs."""

from math import fsum

from lrpbench.harness.documents.document import csv_text
from lrpbench.harness.results.descriptions import depot_loads
from lrpbench.problems.geometry import Located, travel_cost
from lrpbench.problems.problem import Instance
from lrpbench.problems.problem_catalogue import check
from lrpbench.problems.solution import Solution

_COLUMNS = ["record", "depot", "route", "customer", "choice", "load", "capacity", "name", "value"]


def solution_csv(instance: Instance, solution: Solution) -> str:
    finding = check(instance, solution)
    shipped, capacities = depot_loads(solution, finding), dict(finding.capacities)
    rows: list[dict[str, object]] = [
        {"record": "depot", "depot": depot.id, "choice": depot.size}
        | {"load": shipped.get(depot.id), "capacity": capacities.get(depot.id)}
        | ({} if depot.price is None else {"name": "price", "value": depot.price})
        for depot in solution.depots
    ]
    for number, route in enumerate(solution.routes):
        loads = finding.deliveries[number] if finding.deliveries else ()
        cost = travel_cost(instance, [route]) if isinstance(instance, Located) else None
        where = {"depot": route.depot, "route": number}
        load = fsum(loads) if loads else None
        rows.append({"record": "route", **where, "load": load, "name": "travel", "value": cost})
        for stop, load in zip(route.stops, loads or [None] * len(route.stops), strict=True):
            visit = {"customer": stop.customer, "choice": stop.offer, "load": load}
            rows.append({"record": "stop", **where, **visit})
    for name, value in (*finding.breakdown, ("objective", finding.objective)):
        rows.append({"record": "total", "name": name, "value": value})
    return csv_text([_COLUMNS, *([row.get(column) for column in _COLUMNS] for row in rows)])
