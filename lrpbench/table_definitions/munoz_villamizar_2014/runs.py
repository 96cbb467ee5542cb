"""The methods and limits that the paper's tables share, so that they share their runs too."""

from lrpbench.papers import Run, TimeLimits
from lrpbench.papers.replication import drawn

PAPER = "munoz-villamizar-2014"
OUR_CITIES = "the cities are ours, and so are the hierarchical method's details"
LIMITS = TimeLimits(quick=30, full=90, paper=15 * 60)

_METHODS = {
    "nn": ("hierarchical-nn", ()),
    "routed": ("hierarchical-milp", ()),
    "integrated": ("milp", ()),
    "exact": ("exact", ()),
    "even": ("exact", ("balanced=true",)),
    "free": ("exact", ("median_site=true",)),
    "balanced": ("exact", ("balanced=true", "median_site=true")),
    "free_anywhere": ("exact", ("random_site=true",)),
    "balanced_anywhere": ("exact", ("balanced=true", "random_site=true")),
}
"""Each method's algorithm, and the options of its instance."""


def run_of(size: str, method: str, draw: int = 0) -> Run:
    """The quick profile has the cases of up to 12 customers."""
    algorithm, options = _METHODS[method]
    labels = {"method": method, "draw": str(draw)}
    run = Run(drawn(f"urban/U-{size}", draw, *options), algorithm, LIMITS, labels=labels)
    return run if size.startswith(("8x", "12x")) else run.only_in_full()
