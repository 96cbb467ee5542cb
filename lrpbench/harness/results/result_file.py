"""Checking a result file that anyone may have written."""

import json
import math
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import msgspec

from lrpbench.expected.best_known import best_known_of
from lrpbench.harness.results.records import excludes
from lrpbench.problems.problem import Check, Instance, beats, differ
from lrpbench.problems.problem_catalogue import check, find_problem
from lrpbench.problems.solution import Solution
from lrpbench.support.decoding import read_text
from lrpbench.support.errors import InputError
from lrpbench.support.json_files import convert, parse_object, read_object
from lrpbench.support.json_shapes import with_plain_keys

_USUAL_DIGITS = 6
"""C and C++ print so many, and zeros after them are padding."""


class _Claims(msgspec.Struct):
    solution: Solution | None
    objective: float | None = None
    bound: float | None = None


def check_result_file(instance: Instance, path: Path) -> Check:
    """Check the file's `solution` and, where it states them, its `objective` and `bound`."""
    claims = convert(parse_object(text := read_text(path), path), _Claims, path)
    if claims.solution is None:
        return Check(violations=("no solution: the file's `solution` is null",))
    finding = check(instance, claims.solution)
    if (value := finding.objective) is None:
        return finding
    printed = with_plain_keys(json.loads(text, parse_float=Decimal, parse_int=Decimal))
    worth = f"the solution is feasible, and worth {value:.12g}"
    wrong = []
    if claims.objective is not None and not is_printed_as(value, Decimal(printed["objective"])):
        wrong.append(f"objective: the file states {printed['objective']}; {worth}")
    if claims.bound is not None:
        sense, bound = find_problem(instance.problem).sense, Decimal(printed["bound"])
        known = best_known_of(instance.digest(), sense)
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


def read_start(instance: Instance, path: Path) -> Solution:
    """A result, or a solution by itself. It must be feasible."""
    document = read_object(path)
    claims = convert({"solution": document} if "routes" in document else document, _Claims, path)
    if claims.solution is None:
        raise InputError(f"{path}: it holds no solution to start from")
    if violations := check(instance, claims.solution).violations:
        raise InputError(f"{path}: cannot be a start: {violations[0]}")
    return claims.solution
