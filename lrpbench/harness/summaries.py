"""A result or a check, in words for the terminal."""

from collections.abc import Iterable

from lrpbench.harness.result import Result
from lrpbench.problems.base import Check
from lrpbench.problems.solution import OpenDepot, Solution, Stop


def describe_result(result: Result) -> str:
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
        lines += _solution(result.solution)
    return "\n".join([*(f"{name:10} {text}" for name, text in lines), result.log]).rstrip()


def describe_check(finding: Check) -> str:
    if finding.feasible and finding.objective is not None:
        worth = _objective(finding.objective, finding.breakdown)
        return f"Feasible. Objective {worth}\n{_details(finding.details)}".rstrip()
    return "\n".join(["Refused.", *(f"  {violation}" for violation in finding.violations)])


def _solution(solution: Solution) -> list[tuple[str, str]]:
    lines = [("Depots", ", ".join(map(_depot, solution.depots)) or "none")]
    for number, route in enumerate(solution.routes):
        lines.append((f"Route {number}", f"{route.depot}: {', '.join(map(_stop, route.stops))}"))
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
