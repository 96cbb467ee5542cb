"""A checked solution as one spreadsheet: its depots, routes, stops and costs."""

from lrpbench.harness.results.accounts import Accounts
from lrpbench.problems.problem import Check, Instance
from lrpbench.problems.solution import Solution

COLUMNS = ["record", "depot", "route", "customer", "choice", "load", "capacity", "name", "value"]


def solution_rows(instance: Instance, solution: Solution, finding: Check) -> list[list[object]]:
    """The rows of a plan's table, in the order of `COLUMNS`."""
    accounts = Accounts.of(instance, solution, finding)
    rows: list[dict[str, object]] = []
    for depot in solution.depots:
        load, _, cost, capacity = accounts.depots[depot.id]
        name, value = ("cost", cost) if depot.price is None else ("price", depot.price)
        rows.append(
            {"record": "depot", "depot": depot.id, "choice": depot.size}
            | {"load": load, "capacity": capacity}
            | ({} if value is None else {"name": name, "value": value})
        )
    for number, route in enumerate(solution.routes):
        loads = finding.deliveries[number] if finding.deliveries else ()
        load, _, cost, _ = accounts.routes[number]
        where = {"depot": route.depot, "route": number}
        rows.append({"record": "route", **where, "load": load, "name": "travel", "value": cost})
        for stop, load in zip(route.stops, loads or [None] * len(route.stops), strict=True):
            visit = {"customer": stop.customer, "choice": stop.offer, "load": load}
            rows.append({"record": "stop", **where, **visit})
    for name, value in (*finding.breakdown, ("objective", finding.objective)):
        rows.append({"record": "total", "name": name, "value": value})
    return [[row.get(column) for column in COLUMNS] for row in rows]
