"""Checking a result file that anyone may have written."""

from dataclasses import replace
from pathlib import Path

import msgspec

from lrpbench.problems.problem import Check, Instance, beats, differ
from lrpbench.problems.problem_catalogue import check, find_problem
from lrpbench.problems.solution import Solution
from lrpbench.support.json_files import convert, read_object


class _Claims(msgspec.Struct):
    solution: Solution | None
    objective: float | None = None
    bound: float | None = None


def check_result_file(instance: Instance, path: Path) -> Check:
    """Check the file's `solution` and, where it states them, its `objective` and `bound`."""
    claims = convert(read_object(path), _Claims, path)
    if claims.solution is None:
        return Check(violations=("no solution: the file's `solution` is null",))
    finding = check(instance, claims.solution)
    if finding.objective is None:
        return finding
    worth = f"the solution is feasible, and worth {finding.objective:.10g}"
    wrong = []
    if claims.objective is not None and differ(claims.objective, finding.objective):
        wrong.append(f"objective: the file states {claims.objective:.10g}; {worth}")
    sense = find_problem(instance.problem).sense
    if claims.bound is not None and beats(finding.objective, claims.bound, sense):
        wrong.append(f"bound: the file states {claims.bound:.10g}; {worth}")
    return replace(finding, violations=tuple(wrong))
