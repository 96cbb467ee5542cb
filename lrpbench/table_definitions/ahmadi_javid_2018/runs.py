"""The instances and limits that the paper's tables share, so that they share their runs too."""

from collections.abc import Mapping
from typing import Any

from lrpbench.instance_sets.set_catalogue import all_sets
from lrpbench.papers import Run, TimeLimits

PAPER = "ahmadi-javid-2018"
FIRST_SET = all_sets()["barreto-pricing"].references()
SECOND_SET = all_sets()["archetti-pricing"].references()

# The paper sets no limit on branch-and-price; its longest run took 32 hours.
SEARCH_LIMITS = TimeLimits(quick=60, full=600, paper=48 * 3600)
MILP_LIMITS = TimeLimits(quick=1, full=20, paper=10 * 3600)

OUR_CODE = "the code is ours"
OUR_DEPOTS = "the code is ours, and so are the second set's depots"

_QUICK = ("Pe-12x2x", "M-27x5x6", "P06-50x5x6", "R-8x", "R-12x")


def run_of(
    instance: str, algorithm: str, parameters: Mapping[str, Any] | None = None, **labels: str
) -> Run:
    """The quick profile has the small instances, and the whole first set for our own `bp`."""
    limits = MILP_LIMITS if algorithm == "milp" else SEARCH_LIMITS
    small = instance.partition("/")[2].startswith(_QUICK)
    if not small and not (algorithm == "bp" and instance in FIRST_SET):
        limits = limits._replace(quick=None)
    return Run(instance, algorithm, limits, parameters=parameters or {}, labels=labels)
