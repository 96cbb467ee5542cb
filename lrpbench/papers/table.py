"""What a table is."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from lrpbench.expected.values import Kind
from lrpbench.model.problem import Sense
from lrpbench.papers.claims import Claim

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


class TimeLimits(NamedTuple):
    """Seconds for one run under each profile. None leaves the run out of that profile."""

    quick: float | None
    full: float | None
    paper: float | None


@dataclass(frozen=True)
class Run:
    """One run that a table needs."""

    instance: str
    """The instance, as `SET/NAME` or `SET/NAME:OPTIONS`."""
    algorithm: str | None = None
    """This is None where the table only describes the instance."""
    limits: TimeLimits = TimeLimits(None, None, None)  # noqa: RUF009
    seed: int = 0
    parameters: Mapping[str, Any] = field(default_factory=dict)
    labels: Mapping[str, str] = field(default_factory=dict)
    """Extra columns for this run's row in the results frame."""

    def only_in_full(self) -> Run:
        """The same run, but left out of the quick profile."""
        return replace(self, limits=self.limits._replace(quick=None))


@dataclass(frozen=True)
class Column:
    """A column of a table, by its name in the frame and its header."""

    name: str
    header: str
    decimals: int = 2
    pinned_as: Kind | None = None
    """Set where our own value is pinned, because no paper's value can judge it."""
    run: str = ""
    """In a table laid out by `side_by_side`, the label of the run that gives this value."""
    versus: str = ""
    """Another column, against whose published values this one is judged."""
    judged: bool = True
    """If this is false, the column's published values are only shown."""
    side: str = "ours"
    """The word under the header. It is `quoted` where the layout copies the values from a paper."""


@dataclass(frozen=True)
class Table:
    """`layout` turns the results frame into the table.

    The results frame has a row for each of `runs`, in order, with the columns `set`, `instance`,
    `algorithm`, `seed`, `status`, `note`, `stopped` (by a limit), `cut_short` (by a shorter limit
    than the paper's), `objective`, `bound` and `seconds`, and one for each label, each of the
    results' `stats`, `breakdown` and `details`, and each figure that describes the instances.

    The table has the columns `keys` and `columns`, and `status` and `note`. A value is judged
    together with the `status`, `stopped`, `cut_short` and `bound` of its run. One that has no
    run, and so no `status`, is not judged.
    """

    paper: str
    name: str
    title: str
    sense: Sense
    runs: Sequence[Run]
    columns: Sequence[Column]
    keys: Sequence[str] = ("instance",)
    layout: Callable[[DataFrame], DataFrame] = lambda results: results
    claims: Sequence[Claim] = ()
    plot: Callable[[DataFrame, Axes], None] | None = None
    maps_across: int = 0
    """If set, the table's figure is a route map for each instance and algorithm, of its best
    run, with this many in a row."""
    remarks: Sequence[str] = ()
    headline: Callable[[DataFrame], str | None] = lambda table: None
    """A sentence that `reproduce` prints above its scorecard."""

    @property
    def id(self) -> str:
        return f"{self.paper}/{self.name}"
