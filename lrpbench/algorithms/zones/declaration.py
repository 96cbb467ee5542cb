"""The zone algorithms' names and parameters."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Annotated, Literal

from msgspec import Meta

from lrpbench.algorithms.interface.budget import Budget, TimeUpError
from lrpbench.algorithms.interface.registry import Algorithm, Count
from lrpbench.problems.zones import Demand, Firm, Node, Zone, ZonesInstance

Pieces = Annotated[int, Meta(ge=1, le=10_000)]
_PIECES = 10


def _exact(instance: ZonesInstance, budget: Budget, pieces: Pieces | None = None) -> None:
    """With `pieces`, it finds the optimum of the paper's linearised models instead."""
    from lrpbench.algorithms.zones.ours.exact.zone_by_zone import solve_exactly

    with suppress(TimeUpError):
        solve_exactly(instance, budget, pieces)


def _node_model(instance: ZonesInstance, budget: Budget, pieces: Pieces = _PIECES) -> None:
    from lrpbench.algorithms.zones.paper.linearised_models.formulation import (
        add_ordering,
        solve_model,
    )

    with suppress(TimeUpError):
        solve_model(instance, budget, pieces, add_ordering)


def _flow_model(
    instance: ZonesInstance,
    budget: Budget,
    pieces: Pieces = _PIECES,
    big_m: Literal["one", "demand"] = "demand",
) -> None:
    from lrpbench.algorithms.zones.paper.linearised_models.formulation import add_flows, solve_model

    with suppress(TimeUpError):
        solve_model(instance, budget, pieces, partial(add_flows, as_printed=big_m == "demand"))


def _vns(order: int) -> Callable[..., None]:
    def run(
        instance: ZonesInstance,
        budget: Budget,
        iterations: Count = 150,
        pieces: Pieces = _PIECES,
        tries: Count = 1,
    ) -> None:
        from lrpbench.algorithms.zones.paper.vns.neighbourhood_search import ORDERS, search

        with suppress(TimeUpError):
            search(instance, budget, ORDERS[order], iterations, pieces, tries)

    return run


_TINY = ZonesInstance(
    firm=Firm(0, 0), zones=(Zone("Z", Demand("linear", 9, 1), (Node("1", 1, 1, 1),)),)
)
_algorithm = partial(Algorithm, problem="zones", warm_up=_TINY)

ALGORITHMS = [
    _algorithm("exact", _exact, "An optimal tour, depot and price for each zone", rank=1),
    _algorithm("milp-node", _node_model, "The node-based model, linearised"),
    _algorithm("milp-flow", _flow_model, "The flow-based model, linearised"),
    _algorithm("vns-1", _vns(1), "Variable neighbourhood search: one operator at random"),
    _algorithm("vns-2", _vns(2), "The same, with the first few operators of a list"),
    _algorithm("vns-3", _vns(3), "The same, with all four operators"),
]
