"""What an instance set is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from lrpbench.problems.problem import Instance


@dataclass(frozen=True)
class InstanceSet:
    name: str
    problem: str
    summary: str
    names: Sequence[str]
    build: Callable[..., Instance]
    """`build(name, files, **options)`. Users set its keyword arguments by `NAME:KEY=VALUE`."""
    samples: Sequence[str] = ()
    """For one generated set of each problem: a tiny, a small and a large instance, for tests."""

    def references(self) -> list[str]:
        return [f"{self.name}/{name}" for name in self.names]
