"""`milp-node`: the one of the `linearised_models` that orders the nodes."""

from contextlib import suppress

from lrpbench.algorithms.interface.budget import Budget, TimeUpError
from lrpbench.algorithms.interface.solver_choice import DEFAULT_SOLVER, SolverName, using
from lrpbench.algorithms.zones.declaration import PIECES, Pieces, zones_algorithm
from lrpbench.problems.zones import ZonesInstance


def _run(
    instance: ZonesInstance,
    budget: Budget,
    pieces: Pieces = PIECES,
    solver: SolverName = DEFAULT_SOLVER,
) -> None:
    from lrpbench.algorithms.zones.paper.linearised_models.formulation import (
        add_ordering,
        solve_model,
    )

    with suppress(TimeUpError), using(solver):
        solve_model(instance, budget, pieces, add_ordering)


def _model(instance: ZonesInstance, pieces: int) -> object:
    from lrpbench.algorithms.zones.paper.linearised_models.formulation import add_ordering, exported

    return exported(instance, pieces, add_ordering)


ALGORITHM = zones_algorithm("milp-node", _run, "The node-based model, linearised", model=_model)
