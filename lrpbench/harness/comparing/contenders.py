"""The algorithms of a comparison, each with one setting of its parameters."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

from lrpbench.algorithms.interface.registry import Algorithm, all_algorithms, find_algorithm
from lrpbench.support.errors import InputError, unknown_name
from lrpbench.support.parameters import parse_assignments


class Contender(NamedTuple):
    algorithm: Algorithm
    parameters: dict[str, Any]

    @property
    def label(self) -> str:
        """The name, with the parameters that are not at their defaults."""
        defaults = self.algorithm.defaults()
        changed = [f"{k}={v}" for k, v in self.parameters.items() if v != defaults[k]]
        return ":".join(filter(None, [self.algorithm.name, ",".join(changed)]))


def line_up(
    names: Iterable[str], problems: Sequence[str], grid: Mapping[str, Sequence[Any]]
) -> list[Contender]:
    """Turn names into algorithms with parameters.

    A name may end in `:KEY=VALUE,...`. A key of `grid` goes to every algorithm that has it.
    """
    contenders = []
    for text in names:
        name, own = _split(text, problems)
        for algorithm in (a for a in all_algorithms() if a.name == name and a.problem in problems):
            sealed = algorithm.sealed()
            varied = {k: v for k, v in grid.items() if k in algorithm.defaults()}
            for values in product(*varied.values()):
                chosen = dict(zip(varied, values, strict=True)) | own
                contenders.append(Contender(sealed, algorithm.parameters(chosen)))
    for problem in problems:
        if not any(each.algorithm.problem == problem for each in contenders):
            example = find_algorithm(problem).name
            raise InputError(f"none of the algorithms is for {problem} instances, as {example} is")
    keys = {key for each in contenders for key in each.algorithm.defaults()}
    for key in grid.keys() - keys:
        raise unknown_name("parameter", key, sorted(keys))
    return list({(each.algorithm.problem, each.label): each for each in contenders}.values())


def _split(text: str, problems: Sequence[str]) -> tuple[str, dict[str, str]]:
    known = dict.fromkeys(a.name for a in all_algorithms() if a.problem in problems)
    name, _, settings = (text, "", "") if text in known else text.rpartition(":")
    if name not in known:
        raise unknown_name(f"{' or '.join(problems)} algorithm", name or text, known)
    return name, parse_assignments(filter(None, settings.split(",")))
