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
    aliases: Callable[[str], Sequence[str]] = lambda name: ()
    """What else an instance is called in tables of the literature, and in its file's name."""
    yields_to_folder: bool = False
    """For a set that is newer than `--set FOLDER`: a command that meant the folder still does."""

    def references(self) -> list[str]:
        return [f"{self.name}/{name}" for name in self.names]
