"""The papers' pricing algorithms. Each imports its module only when it runs."""

from collections.abc import Callable
from typing import Annotated, Literal

from msgspec import Meta

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.pricing.declaration import pricing_algorithm, solve_by
from lrpbench.algorithms.pricing.paper.branch_and_price.settings import BV, MV, M, Settings
from lrpbench.problems.pricing import PricingInstance
from lrpbench.problems.solution import Solution


def _branch_and_price(settings: Settings) -> Callable[..., Solution]:
    def run(
        instance: PricingInstance,
        budget: Budget,
        columns_per_call: Annotated[int, Meta(ge=1, le=10**6)] = settings.columns_per_call,
    ) -> Solution:
        from lrpbench.algorithms.pricing.paper.branch_and_price.tree import branch_and_price

        chosen = settings._replace(columns_per_call=columns_per_call)
        return solve_by(branch_and_price, instance, budget, chosen)

    return run


def _milp(instance: PricingInstance, budget: Budget) -> Solution:
    from lrpbench.algorithms.pricing.paper.milp.formulation import solve_compact_model

    return solve_by(solve_compact_model, instance, budget)


def _sequential(
    instance: PricingInstance,
    budget: Budget,
    trip_factor: Annotated[float, Meta(ge=0, le=1000)] = 1.0,
    nearest: bool = False,
) -> Solution:
    from lrpbench.algorithms.pricing.paper.sequential.locate_then_route import solve_sequentially

    return solve_by(solve_sequentially, instance, budget, trip_factor, nearest)


def _two_phase(
    instance: PricingInstance,
    budget: Budget,
    single_vehicle: Literal["labelling", "milp"] = "labelling",
    base_demand_ratio: Annotated[float, Meta(gt=0, le=1e6)] = 1.4641,
) -> Solution:
    """The ratio is of a customer's least demand to its base demand: 1.1^4 in the papers."""
    from lrpbench.algorithms.pricing.paper.two_phase.create_then_select import solve_in_two_phases

    return solve_by(
        solve_in_two_phases, instance, budget, base_demand_ratio, single_vehicle == "milp"
    )


ALGORITHMS = [
    pricing_algorithm("bp-m", _branch_and_price(M), "Branch-and-price, mono-directional labelling"),
    pricing_algorithm(
        "bp-mv", _branch_and_price(MV), "As bp-m, with the inequalities (20)", rank=1
    ),
    pricing_algorithm("bp-bv", _branch_and_price(BV), "As bp-mv, with bidirectional labelling"),
    pricing_algorithm(
        "bp-root", _branch_and_price(MV._replace(root_only=True)), "The root of bp-mv"
    ),
    pricing_algorithm("milp", _milp, "The compact model (1)-(13), on HiGHS"),
    pricing_algorithm("sequential", _sequential, "Location and prices first, routes after"),
    pricing_algorithm("two-phase", _two_phase, "The heuristic of Ibarra-Delgado et al. (2019)"),
]
