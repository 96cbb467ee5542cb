"""Checking a result file or a plan that anyone may have written."""

import math
from dataclasses import replace
from decimal import Decimal
from typing import Any

import msgspec

from lrpbench.harness.results.plan_names import renamed
from lrpbench.harness.results.plan_tables import read_plan_table
from lrpbench.harness.results.records import best_known_for, excludes
from lrpbench.harness.results.result import Result
from lrpbench.harness.results.typed_json import with_solution_type
from lrpbench.problems.json_schemas import DIALECT
from lrpbench.problems.problem import Check, Instance, beats, differ
from lrpbench.problems.problem_catalogue import check, find_problem
from lrpbench.problems.solution import Solution
from lrpbench.support.errors import InputError
from lrpbench.support.json_files import convert, loads, looks_like_json, parse_object
from lrpbench.support.json_shapes import with_plain_keys
from lrpbench.support.sheets import Source, sheets_or_json

_USUAL_DIGITS = 6
"""C and C++ print this many digits by default, so zeros after them are padding."""


class _Claims(msgspec.Struct):
    solution: Solution | None
    objective: float | None = None
    bound: float | None = None


def check_plan(instance: Instance, source: Source) -> tuple[Solution | None, Check]:
    """Check a table's plan, or JSON's `solution` and the `objective` and `bound` that it states."""
    claims, text, names = _read(instance, source)
    return claims.solution, renamed(_judge(instance, claims, text), names)


def result_schema(solution_type: type) -> dict[str, Any]:
    """The JSON Schema of a result. Only the solution is required, since `check` needs no more."""
    schema = msgspec.json.schema(with_solution_type(Result, solution_type))
    schema["$defs"][schema["$ref"].rpartition("/")[2]]["required"] = ["solution"]
    return DIALECT | schema


def read_plan(instance: Instance, source: Source) -> Solution:
    return _solution_of(_read(instance, source)[0], source)


def _solution_of(claims: _Claims, source: Source) -> Solution:
    if claims.solution is None:
        raise InputError(f"{source}: it holds no solution")
    return claims.solution


def _read(instance: Instance, source: Source) -> tuple[_Claims, str, dict[str, str]]:
    """Read a plan. Also return its text if it is JSON, or its names for routes if it is a table.

    JSON holds a result, or just a solution.
    """
    content = sheets_or_json(
        source, "plan", lambda text, path: looks_like_json(text) or path.suffix == ".json"
    )
    if isinstance(content, list):
        solution, names = read_plan_table(instance, content)
        return _Claims(solution), "", names
    text, path = content
    document = parse_object(text, path)
    kind = find_problem(instance.problem).solution_type
    usual = issubclass(kind, Solution)
    bare = "solution" not in document and ("routes" in document or not usual)
    claims = with_solution_type(_Claims, kind)
    return convert({"solution": document} if bare else document, claims, path), text, {}


def _judge(instance: Instance, claims: _Claims, text: str) -> Check:
    if claims.solution is None:
        return Check(violations=("no solution: the file's `solution` is null",))
    finding = check(instance, claims.solution)
    if (value := finding.objective) is None or not text:
        return finding
    printed = with_plain_keys(loads(text, parse_float=Decimal, parse_int=Decimal))
    worth = f"the solution is feasible, and worth {value:.12g}"
    wrong = []
    if claims.objective is not None and not is_printed_as(value, Decimal(printed["objective"])):
        wrong.append(f"objective: the file states {printed['objective']}; {worth}")
    if claims.bound is not None:
        sense, bound = find_problem(instance.problem).sense, Decimal(printed["bound"])
        known = best_known_for(instance, instance.digest())
        if beats(value, claims.bound, sense) and not is_printed_as(value, bound):
            wrong.append(f"bound: the file states {bound}; {worth}")
        elif (
            known
            and excludes(claims.bound, claims.solution, known, sense)
            and not is_printed_as(known.value, bound)
        ):
            theirs = f"the best known solution is worth {known.value:.12g} ({known.source})"
            wrong.append(f"bound: the file states {bound}; {theirs}")
    return replace(finding, violations=tuple(wrong))


def is_printed_as(value: float, printed: Decimal) -> bool:
    """Whether rounding `value`, or cutting it short, gives those digits.

    Beyond two decimals, the usual tolerance allows for a sum that was added up differently.
    """
    if not math.isfinite(stated := float(printed)):
        return False
    _, digits, exponent = printed.as_tuple()
    if int(exponent) < -2 and not differ(value, stated):
        return True
    coarsest = max(0, printed.adjusted() + 1 - _USUAL_DIGITS)
    padded = coarsest > 0 and not any(digits[_USUAL_DIGITS:])
    unit = 10.0 ** min(coarsest if padded else int(exponent), coarsest)
    cut = (value - stated) * math.copysign(1.0, value)
    noise = 1e-12 * abs(value)
    return abs(cut) <= unit / 2 + noise or (not padded and 0 < cut < unit - noise)


def read_feasible(instance: Instance, source: Source, use: str) -> tuple[Solution, float]:
    """Read a plan that must be feasible, and return it with its objective.

    `use` names its purpose in the error message, such as `a start`.
    """
    claims, _, names = _read(instance, source)
    finding = renamed(check(instance, solution := _solution_of(claims, source)), names)
    if finding.objective is None:
        more = len(finding.violations) - 1
        rest = f". The command check lists this and {more:,} more" if more else ""
        raise InputError(f"{source}: cannot be {use}: {finding.violations[0]}{rest}")
    return solution, finding.objective
