"""Finding a problem by name, and reading and checking whatever belongs to one."""

import re
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any

from lrpbench.problems.problem import Check, Instance, Problem
from lrpbench.problems.solution import Solution
from lrpbench.support.discovery import declarations
from lrpbench.support.errors import InputError, listed, note, unknown_name
from lrpbench.support.json_files import convert, read_object
from lrpbench.support.spreadsheets import plain_name

_FOR_PEOPLE = re.compile(r"\$schema|_*(comment|description|note|remark)s?")


@cache
def all_problems() -> dict[str, Problem]:
    return {problem.name: problem for problem in declarations("lrpbench.problems", "PROBLEMS")}


def find_problem(name: str) -> Problem:
    if name not in all_problems():
        raise unknown_name("problem", name, all_problems())
    return all_problems()[name]


def read_instance(path: Path) -> Instance:
    return instance_from(read_object(path), path)


def instance_from(document: dict[str, Any], path: Path) -> Instance:
    """Make an instance from JSON. It takes the name of its file if it has none of its own."""
    name = document.get("problem")
    if not isinstance(name, str):
        near = [key for key in get_close_matches("problem", document, n=1) if key != "problem"]
        hint = f"unknown key {near[0]!r}; did you mean 'problem'? It is" if near else "expected"
        raise InputError(f"{path}: {hint} one of {', '.join(all_problems())} - at `$.problem`")
    try:
        problem = find_problem(plain_name(name))
    except InputError as error:
        raise InputError(f"{path}: {error} - at `$.problem`") from None
    if remarks := [key for key in document if _FOR_PEOPLE.fullmatch(key)]:
        note(f"{path}: the plan ignores {listed(remarks)}")
    kept = {k: v for k, v in document.items() if k not in remarks and (k, v) != ("name", None)}
    return convert(
        {"name": path.stem, **kept, "problem": problem.name}, problem.instance_type, path
    )


def check(instance: Instance, solution: Solution) -> Check:
    """Decide whether `solution` is feasible for `instance`, and what it is worth."""
    return find_problem(instance.problem).check(instance, solution)
