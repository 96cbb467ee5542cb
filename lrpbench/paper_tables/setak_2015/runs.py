"""The runs that the paper's tables share, and the one frame that they are laid out from."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.instance_sets.catalogue import all_sets
from lrpbench.paper_tables.base import Run, TimeLimits
from lrpbench.paper_tables.frames import proven, shortfall, side_by_side, with_columns

if TYPE_CHECKING:
    from pandas import DataFrame

PAPER = "setak-2015"
MODELS = {"node": "milp-node", "flow": "milp-flow"}
SEARCHES = ["vns-1", "vns-2", "vns-3"]
REGENERATED = (
    "The paper's instances are unpublished, and ours are drawn anew. The Z16 instances are small"
    " ones of our own: claims count them only where no Z49 instance has run."
)

# The paper's text says one hour, but its times end at 1000 s.
_LIMITS = TimeLimits(quick=30, full=20, paper=1000)


def runs_of(*methods: str) -> list[Run]:
    return [
        Run(
            instance,
            MODELS.get(method, method),
            _LIMITS if "Z16" in instance else _LIMITS._replace(quick=None),
            labels={"method": method},
        )
        for instance in all_sets()["zones"].references()
        for method in ("exact", *methods)
    ]


def by_instance(results: DataFrame) -> DataFrame:
    """Each method's `gap` is the paper's RG: a share, not a percentage, of the optimum."""
    table = side_by_side(with_columns(results, "nodes", "model_bound", "linearisation_error"))
    optimum = proven(table, "exact")
    gaps = {
        f"{method}_gap": shortfall(table[f"{method}_objective"], optimum) / 100
        for method in results.method.unique()
    }
    return table.assign(**gaps)


def studied(table: DataFrame) -> DataFrame:
    """The rows of the paper's size or, if none of them has run, the small ones."""
    ran = table[table.exact_objective.notna()]
    large = ran[ran.instance.str.startswith("Z49")]
    return ran if large.empty else large
