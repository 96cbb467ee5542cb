"""`vns-2`: type II of `vns`."""

from lrpbench.algorithms.zones.declaration import zones_algorithm
from lrpbench.algorithms.zones.paper.vns import run_with

ALGORITHM = zones_algorithm(
    "vns-2", run_with(order=2), "As vns-1, with the first few operators of a list"
)
