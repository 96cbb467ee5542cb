"""`hierarchical-milp`: the sites of `hierarchical_nn`, and then the routes of `milp`."""

from lrpbench.algorithms.urban.declaration import urban_algorithm
from lrpbench.algorithms.urban.paper.milp import run_with

ALGORITHM = urban_algorithm(
    "hierarchical-milp", run_with(integrated=False), "The median site, then the model"
)
