"""`vns-1`: type I of `vns`."""

from lrpbench.algorithms.zones.declaration import zones_algorithm
from lrpbench.algorithms.zones.paper.vns import run_with

ALGORITHM = zones_algorithm(
    "vns-1", run_with(order=1), "Variable neighbourhood search: one operator at random"
)
