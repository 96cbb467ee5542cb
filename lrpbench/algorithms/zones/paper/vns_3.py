"""`vns-3`: type III of `vns`."""

from lrpbench.algorithms.zones.declaration import zones_algorithm
from lrpbench.algorithms.zones.paper.vns import run_with

ALGORITHM = zones_algorithm("vns-3", run_with(order=3), "As vns-1, with all four operators")
