"""`milp-flow`: the one of the `linearised_models` that sends flows."""

from contextlib import suppress
from functools import partial
from typing import Literal

from lrpbench.algorithms.interface.budget import Budget, TimeUpError
from lrpbench.algorithms.zones.declaration import PIECES, Pieces, zones_algorithm
from lrpbench.problems.zones import ZonesInstance


def _run(
    instance: ZonesInstance,
    budget: Budget,
    pieces: Pieces = PIECES,
    big_m: Literal["one", "demand"] = "demand",
) -> None:
    from lrpbench.algorithms.zones.paper.linearised_models.formulation import add_flows, solve_model

    with suppress(TimeUpError):
        solve_model(instance, budget, pieces, partial(add_flows, as_printed=big_m == "demand"))


ALGORITHM = zones_algorithm("milp-flow", _run, "The flow-based model, linearised")
