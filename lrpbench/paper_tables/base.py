"""What a table is."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from lrpbench.expected.values import Kind
from lrpbench.problems.base import Sense

if TYPE_CHECKING:
    from pandas import DataFrame

NOT_RUN = "not run"
"""The status, in a results frame, of a run that has no result."""


class TimeLimits(NamedTuple):
    """Seconds for one run under each profile. None leaves the run out of that profile."""

    quick: float | None
    full: float | None
    paper: float | None


@dataclass(frozen=True)
class Run:
    instance: str
    """As `SET/NAME`."""
    algorithm: str | None = None
    """None where the table only describes the instance."""
    limits: TimeLimits = TimeLimits(None, None, None)  # noqa: RUF009
    seed: int = 0
    parameters: Mapping[str, Any] = field(default_factory=dict)
    labels: Mapping[str, str] = field(default_factory=dict)
    """Extra columns for this run's row in the results frame."""


@dataclass(frozen=True)
class Column:
    name: str
    header: str
    decimals: int = 2
    pinned_as: Kind | None = None
    """Set where our own value is pinned, because no paper's value can judge it."""


@dataclass(frozen=True)
class Table:
    """`layout` turns the results frame into the table.

    The results frame has a row for each of `runs`, in order, with the columns `set`, `instance`,
    `algorithm`, `seed`, `status`, `note`, `objective`, `bound` and `seconds`, and one for each
    label, each of the results' `stats` and each figure that describes the instances.

    The table has the columns `keys` and `columns`, and `status` and `note`. A value that is judged
    as an optimum is read with `bound`. Where a row draws on several runs, `NAME:status` and
    `NAME:bound` stand in for those two when column `NAME` is judged.
    """

    paper: str
    name: str
    title: str
    sense: Sense
    runs: Sequence[Run]
    keys: Sequence[str]
    columns: Sequence[Column]
    layout: Callable[[DataFrame], DataFrame] = lambda results: results
    remarks: Sequence[str] = ()

    @property
    def id(self) -> str:
        return f"{self.paper}/{self.name}"


def with_columns(frame: DataFrame, *names: str) -> DataFrame:
    """`frame` with those of `names` that no run has supplied added as missing values."""
    return frame.assign(**{name: float("nan") for name in names if name not in frame})
