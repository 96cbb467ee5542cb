"""A result or a check, in words for the terminal."""

from collections.abc import Iterable, Mapping

import msgspec

from lrpbench.harness.results.result import Result
from lrpbench.problems.accounts import Account, Accounts, units_of
from lrpbench.problems.added_fields import added_values
from lrpbench.problems.geometry import Units
from lrpbench.problems.problem import Check, Instance
from lrpbench.problems.problem_catalogue import check, find_problem
from lrpbench.problems.solution import OpenDepot, Route, Solution, Stop

_MOST_LETTERS = 400
"""A solution of a problem's own type is shown as JSON, up to this length."""


def describe_result(instance: Instance, result: Result, before: float | None = None) -> str:
    """`before` is the objective of the plan that it started from."""
    lines = [("Run", result.run.describe()), ("Status", result.status)]
    if result.run.solver:
        lines.insert(1, ("Solver", result.run.solver))
    if result.message:
        lines.append(("Reason", result.message))
    if result.objective is not None:
        lines.append(
            ("Objective", _objective(instance, result.objective, result.breakdown.items()))
        )
        if before is not None:
            lines.append(_change(instance, before, result.objective))
    if result.details:
        lines.append(("Details", _details(result.details.items())))
    if result.bound is not None:
        lines.append(("Bound", _number(result.bound)))
    at_limit = " (stopped by its limit)" if result.ended == "time_limit" else ""
    lines.append(("Time", f"{result.seconds:.2f} s{at_limit}"))
    if result.solution is not None:
        lines += _solution(instance, result.solution)
    return f"{_aligned(lines)}\n{result.log}".rstrip()


def describe_check(
    instance: Instance, solution: Solution | None, finding: Check, other: float | None = None
) -> str:
    """`other` is the objective of a plan that could replace this one."""
    if not finding.feasible or finding.objective is None or solution is None:
        return "\n".join(["Refused.", *(f"  {violation}" for violation in finding.violations)])
    worth = _objective(instance, finding.objective, finding.breakdown)
    lines = [line for line in _solution(instance, solution) if not line[0].startswith("Route")]
    lines += [] if other is None else [_change(instance, finding.objective, other)]
    parts = f"Feasible. Objective {worth}", _details(finding.details), _aligned(lines)
    return "\n".join(filter(None, parts))


def print_failures(results: Iterable[Result]) -> int:
    failures = {r.run.describe(): f"{r.status}: {r.message}" for r in results if r.failed}
    for run, failure in failures.items():
        print(f"FAILED {run}: {failure}")
    return len(failures)


def gain(instance: Instance, before: float, after: float) -> float:
    return (after - before) * (1 if find_problem(instance.problem).sense == "max" else -1)


def _change(instance: Instance, before: float, after: float) -> tuple[str, str]:
    better, money = gain(instance, before, after), units_of(instance).money
    share = f" ({100 * better / abs(before):z.1f}%)" if before else ""
    name = "Gain" if find_problem(instance.problem).sense == "max" else "Saving"
    return name, f"{_number(better, money)}{share}, from {_number(before)} to {_number(after)}"


def _solution(instance: Instance, solution: object) -> list[tuple[str, str]]:
    if not isinstance(solution, Solution):
        text = msgspec.json.encode(solution).decode()
        return [("Solution", text if len(text) <= _MOST_LETTERS else f"{text[:_MOST_LETTERS]}...")]
    finding, units = check(instance, solution), units_of(instance)
    blank = Account(None, None, None)
    accounts = Accounts([blank] * len(solution.routes), {}, blank)
    if finding.feasible:
        accounts = Accounts.of(instance, solution, finding)
    lines = [] if solution.depots else [("Depots", "none")]
    if own := added_values(solution, Solution):
        lines.append(("Choices", _choices(own)[2:-1]))
    if solution.routes and (totals := _account(accounts.total._replace(cost=None), units)):
        lines.append(("In all", totals.removeprefix(", ")))
    for depot in solution.depots:
        lines.append(
            ("Depot", _depot(depot) + _account(accounts.depots.get(depot.id, blank), units))
        )
    for number, (route, account) in enumerate(zip(solution.routes, accounts.routes, strict=True)):
        facts = _choices(added_values(route, Route)) + _account(account._replace(cost=None), units)
        lines.append(
            (
                f"Route {number}",
                f"{route.depot}{facts}: {', '.join(map(_stop, route.stops))}",
            )
        )
    return lines


def _account(account: Account, units: Units) -> str:
    load, distance, cost, capacity = account
    parts = []
    if load is not None:
        room = "" if capacity is None else f" of {_number(capacity)}"
        parts.append(f"load {_number(load)}{room} {units.load}".rstrip())
    if distance is not None:
        parts.append(f"distance {_number(distance, units.distance)}")
    if cost is not None:
        parts.append(f"cost {_number(cost, units.money)}")
    return "".join(f", {part}" for part in parts)


def _aligned(lines: Iterable[tuple[str, str]]) -> str:
    return "\n".join(f"{name:10} {text}" for name, text in lines)


def _depot(depot: OpenDepot) -> str:
    usual = {"size": depot.size} if depot.price is None else {"price": _number(depot.price)}
    return depot.id + _choices({**usual, **added_values(depot, OpenDepot)})


def _stop(stop: Stop) -> str:
    return stop.customer + _choices({"offer": stop.offer, **added_values(stop, Stop)})


def _choices(values: Mapping[str, object]) -> str:
    given = ", ".join(f"{name} {value}" for name, value in values.items() if value is not None)
    return f" ({given})" if given else ""


def _objective(instance: Instance, value: float, breakdown: Iterable[tuple[str, float]]) -> str:
    parts = ", ".join(f"{name} {_number(amount)}" for name, amount in breakdown)
    return _number(value, units_of(instance).money) + (f" ({parts})" if parts else "")


def _details(details: Iterable[tuple[str, float | str]]) -> str:
    return "; ".join(f"{name.replace('_', ' ')} {value}" for name, value in details)


def _number(value: float, unit: str = "") -> str:
    return f"{value:z.10g} {unit}".rstrip()
