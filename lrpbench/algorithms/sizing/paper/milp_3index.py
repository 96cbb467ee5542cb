"""`milp-3index`: the one of the `arc_models` in which a depot chooses among its sizes."""

from lrpbench.algorithms.sizing.declaration import sizing_algorithm
from lrpbench.algorithms.sizing.paper.arc_models import model_with, run_with

ALGORITHM = sizing_algorithm(
    "milp-3index", run_with(dummies=False), "Model (1)-(12)", model=model_with(dummies=False)
)
