"""`milp-2index`: the one of the `arc_models` in which each size is a dummy depot."""

from lrpbench.algorithms.sizing.declaration import sizing_algorithm
from lrpbench.algorithms.sizing.paper.arc_models import model_with, run_with

ALGORITHM = sizing_algorithm(
    "milp-2index",
    run_with(dummies=True),
    "Model (A1)-(A4), with dummy depots",
    model=model_with(dummies=True),
)
