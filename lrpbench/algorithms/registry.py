"""What an algorithm is, and how to find one by name."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, get_type_hints

import msgspec

from lrpbench.problems.solution import Solution
from lrpbench.support.discovery import declarations
from lrpbench.support.errors import InputError, unknown_name


@dataclass(frozen=True)
class Algorithm:
    name: str
    problem: str
    summary: str
    run: Callable[..., Solution | None]
    """`run(instance, budget, **parameters)`. Its keyword arguments are the parameters."""
    prepare: Callable[[], None] | None = None
    """Imports and compiles what `run` needs. It is called before any clock starts."""
    rank: int = 0
    """`solve` uses the algorithm of the highest rank, unless it is told another."""
    plugin: Path | None = None
    """The file of a user's algorithm."""

    def defaults(self) -> dict[str, Any]:
        keywords = list(inspect.signature(self.run).parameters.values())[2:]
        return {p.name: p.default for p in keywords if p.default is not p.empty}

    def parameters(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The defaults, overridden by `given`, whose values may be text from a command line."""
        values = self.defaults()
        hints = get_type_hints(self.run, include_extras=True)
        for name, value in given.items():
            if name not in values:
                raise unknown_name(f"{self.name} parameter", name, values)
            try:
                kind = hints.get(name, type(values[name]))
                values[name] = msgspec.convert(value, kind, strict=False)
            except msgspec.ValidationError as error:
                raise InputError(f"parameter {name}={value} of {self.name}: {error}") from None
        return values


@cache
def all_algorithms() -> list[Algorithm]:
    return declarations("lrpbench.algorithms", "ALGORITHMS")


def register(algorithm: Algorithm) -> None:
    """Add a user's algorithm. One from the same file, run again, replaces the earlier one."""
    known = all_algorithms()
    for other in list(known):
        if (other.problem, other.name) == (algorithm.problem, algorithm.name):
            if other.plugin != algorithm.plugin:
                raise InputError(f"there is already a {other.problem} algorithm {other.name!r}")
            known.remove(other)
    known.append(algorithm)


def find_algorithm(problem: str, name: str | None = None) -> Algorithm:
    """The algorithm of that name for `problem`; without a name, the best we have."""
    known = {found.name: found for found in all_algorithms() if found.problem == problem}
    if name is None:
        return max(known.values(), key=lambda algorithm: algorithm.rank)
    if name not in known:
        raise unknown_name(f"{problem} algorithm", name, known)
    return known[name]
