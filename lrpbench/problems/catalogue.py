"""Finding a problem by name, and reading and checking whatever belongs to one."""

from functools import cache
from pathlib import Path

from lrpbench.problems.base import Check, Instance, Problem
from lrpbench.problems.solution import Solution
from lrpbench.support.discovery import declarations
from lrpbench.support.errors import InputError, unknown_name
from lrpbench.support.json_files import convert, read_object


@cache
def all_problems() -> dict[str, Problem]:
    return {problem.name: problem for problem in declarations("lrpbench.problems", "PROBLEMS")}


def find_problem(name: str) -> Problem:
    if name not in all_problems():
        raise unknown_name("problem", name, all_problems())
    return all_problems()[name]


def read_instance(path: Path) -> Instance:
    """The instance in a JSON file. It takes the file's name if it has none of its own."""
    document = read_object(path)
    name = document.get("problem")
    if not isinstance(name, str):
        raise InputError(f"{path}: expected one of {', '.join(all_problems())} - at `$.problem`")
    try:
        problem = find_problem(name)
    except InputError as error:
        raise InputError(f"{path}: {error} - at `$.problem`") from None
    return convert({"name": path.stem, **document}, problem.instance_type, path)


def check(instance: Instance, solution: Solution) -> Check:
    """Decide whether `solution` is feasible for `instance`, and what it is worth."""
    return find_problem(instance.problem).check(instance, solution)
