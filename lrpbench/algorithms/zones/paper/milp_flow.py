"""`milp-flow`: the one of the `linearised_models` that sends flows."""

from contextlib import suppress
from functools import partial
from typing import Literal

from lrpbench.algorithms.interface.budget import Budget, TimeUpError
from lrpbench.algorithms.interface.solver_choice import DEFAULT_SOLVER, SolverName, using
from lrpbench.algorithms.zones.declaration import PIECES, Pieces, zones_algorithm
from lrpbench.problems.zones import ZonesInstance


def _run(
    instance: ZonesInstance,
    budget: Budget,
    pieces: Pieces = PIECES,
    big_m: Literal["one", "demand"] = "demand",
    solver: SolverName = DEFAULT_SOLVER,
) -> None:
    from lrpbench.algorithms.zones.paper.linearised_models.formulation import add_flows, solve_model

    with suppress(TimeUpError), using(solver):
        solve_model(instance, budget, pieces, partial(add_flows, as_printed=big_m == "demand"))


def _model(instance: ZonesInstance, pieces: int, big_m: str) -> object:
    from lrpbench.algorithms.zones.paper.linearised_models.formulation import add_flows, exported

    return exported(instance, pieces, partial(add_flows, as_printed=big_m == "demand"))


ALGORITHM = zones_algorithm("milp-flow", _run, "The flow-based model, linearised", model=_model)
