"""A result or a check, in words for the terminal."""

from collections.abc import Iterable
from math import fsum

from lrpbench.harness.results.result import Result
from lrpbench.problems.problem import Check, Instance
from lrpbench.problems.problem_catalogue import check
from lrpbench.problems.solution import OpenDepot, Solution, Stop


def describe_result(instance: Instance, result: Result) -> str:
    lines = [("Run", result.run.describe()), ("Status", result.status)]
    if result.message:
        lines.append(("Reason", result.message))
    if result.objective is not None:
        lines.append(("Objective", _objective(result.objective, result.breakdown.items())))
    if result.details:
        lines.append(("Details", _details(result.details.items())))
    if result.bound is not None:
        lines.append(("Bound", _number(result.bound)))
    at_limit = " (stopped by its limit)" if result.ended == "time_limit" else ""
    lines.append(("Time", f"{result.seconds:.2f} s{at_limit}"))
    if result.solution is not None:
        lines += _solution(result.solution, check(instance, result.solution))
    return "\n".join([*(f"{name:10} {text}" for name, text in lines), result.log]).rstrip()


def describe_check(finding: Check) -> str:
    if finding.feasible and finding.objective is not None:
        worth = _objective(finding.objective, finding.breakdown)
        return f"Feasible. Objective {worth}\n{_details(finding.details)}".rstrip()
    return "\n".join(["Refused.", *(f"  {violation}" for violation in finding.violations)])


def print_failures(results: Iterable[Result]) -> int:
    failures = {r.run.describe(): f"{r.status}: {r.message}" for r in results if r.failed}
    for run, failure in failures.items():
        print(f"FAILED {run}: {failure}")
    return len(failures)


def depot_loads(solution: Solution, finding: Check) -> dict[str, float]:
    """Empty for a problem that has no loads."""
    shipped = {depot.id: 0.0 for depot in solution.depots if finding.deliveries}
    for route, loads in zip(solution.routes, finding.deliveries, strict=False):
        shipped[route.depot] += fsum(loads)
    return shipped


def _solution(solution: Solution, finding: Check) -> list[tuple[str, str]]:
    shipped, capacities = depot_loads(solution, finding), dict(finding.capacities)
    lines = [] if solution.depots else [("Depots", "none")]
    for depot in solution.depots:
        load = f", load {_number(shipped[depot.id])}" if depot.id in shipped else ""
        room = f" of {_number(capacities[depot.id])}" if load and depot.id in capacities else ""
        lines.append(("Depot", f"{_depot(depot)}{load}{room}"))
    for number, route in enumerate(solution.routes):
        load = f", load {_number(fsum(finding.deliveries[number]))}" if finding.deliveries else ""
        lines.append(
            (f"Route {number}", f"{route.depot}{load}: {', '.join(map(_stop, route.stops))}")
        )
    return lines


def _depot(depot: OpenDepot) -> str:
    if depot.price is not None:
        return f"{depot.id} (price {_number(depot.price)})"
    return depot.id if depot.size is None else f"{depot.id} (size {depot.size})"


def _stop(stop: Stop) -> str:
    return stop.customer if stop.offer is None else f"{stop.customer} (offer {stop.offer})"


def _objective(value: float, breakdown: Iterable[tuple[str, float]]) -> str:
    parts = ", ".join(f"{name} {_number(amount)}" for name, amount in breakdown)
    return f"{_number(value)} ({parts})"


def _details(details: Iterable[tuple[str, float | str]]) -> str:
    return "; ".join(f"{name.replace('_', ' ')} {value}" for name, value in details)


def _number(value: float) -> str:
    return f"{value:z.10g}"
