"""The runs that the paper's tables share, and the one frame that they are laid out from."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.instance_sets.set_catalogue import all_sets
from lrpbench.papers import Run, TimeLimits, by_name, side_by_side
from lrpbench.papers.frames import shortfall, with_columns

if TYPE_CHECKING:
    from pandas import DataFrame

PAPER = "setak-2015"
MODELS = {"node": "milp-node", "flow": "milp-flow"}
SEARCHES = ["vns-1", "vns-2", "vns-3"]
TRIES = 20
READINGS = {"": 1, "-twice": 2, "-tries": TRIES}
"""By the suffix of a method, how often an operator selects its nodes. The paper does not say."""
OUR_MODELS = "the instances, the solvers and the limits are ours"
_VARIANTS: dict[str, tuple[str, dict[str, int | str]]] = {
    "linear": ("exact", {"pieces": 10}),
    "tight": ("milp-flow", {"big_m": "one"}),
    **{
        search + suffix: (search, {"tries": tries})
        for search in SEARCHES
        for suffix, tries in READINGS.items()
        if suffix
    },
}
REGENERATED = (
    "The paper's instances are unpublished, and ours are drawn anew. The Z16 instances are small"
    " ones of our own: they count for no claim."
)

# The paper's text says one hour, but its times end at 1000 s.
_LIMITS = TimeLimits(quick=30, full=20, paper=1000)
_FLOW_LIMITS = _LIMITS._replace(full=1000)
"""The paper says that the flow-based model solves all, which only its own limit can test."""


def runs_of(*methods: str) -> list[Run]:
    return [
        run_of(instance, method)
        for instance in all_sets()["zones"].references()
        for method in ("exact", "linear", *methods)
    ]


def run_of(instance: str, method: str) -> Run:
    algorithm, parameters = _VARIANTS.get(method, (MODELS.get(method, method), {}))
    limits = _FLOW_LIMITS if method == "flow" else _LIMITS
    run = Run(instance, algorithm, limits, parameters=parameters, labels={"method": method})
    quick = "Z16-01" in instance and (method == "linear" or method not in _VARIANTS)
    return run if quick else run.only_in_full()


def by_instance(results: DataFrame) -> DataFrame:
    """Each method's `gap` is the paper's RG: a share of the linearised optimum."""
    table = side_by_side(with_columns(results, "nodes", "model_bound", "linearisation_error"))
    optimum = table.linear_model_bound
    gaps = {
        f"{method}_gap": shortfall(table[f"{method}_objective"], optimum) / 100
        for method in results.method.unique()
    }
    return table.assign(**gaps)


def papers_size(table: DataFrame) -> DataFrame:
    return by_name(table[table.instance.str.startswith("Z49")])
