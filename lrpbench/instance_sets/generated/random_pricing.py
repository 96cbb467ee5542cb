"""Generated pricing instances, which need no download."""

import math
from typing import Annotated

from msgspec import Meta

from lrpbench.instance_sets.adaptations import markups
from lrpbench.instance_sets.adaptations.draws import Draws
from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles
from lrpbench.instance_sets.instance_set import instance_set
from lrpbench.problems.pricing import Customer, Depot, Fleet, PricingInstance

_VEHICLE_CAPACITY = 160.0

_SIZES = [
    (8, 2, 6),
    (12, 3, 6),
    (16, 3, 11),
    (20, 4, 6),
    (30, 5, 6),
    (40, 5, 11),
    (50, 5, 6),
    (75, 8, 6),
    (100, 10, 6),
    (100, 10, 11),
    (150, 10, 6),
    (200, 10, 6),
]
_INSTANCES = {"R-{}x{}x{}".format(*size): size for size in _SIZES}


def generate(
    customers: int, depots: int, offers: int, seed: int, vehicles: int = 4
) -> PricingInstance:
    """Places scattered over a square that grows with their number, at integer coordinates.

    Base demands run from 5 to 30. A depot holds one to three vehicle loads, so that
    capacities bind and the choice of depots matters.
    """
    draw = Draws(seed).whole
    side = 25 + 4 * math.isqrt(customers)
    return PricingInstance(
        name=f"R-{customers}x{depots}x{offers}",
        cost_per_distance=markups.cost_per_distance(_VEHICLE_CAPACITY),
        vehicles=Fleet(vehicles, _VEHICLE_CAPACITY),
        depots=tuple(
            Depot(f"D{number}", draw(0, side), draw(0, side), draw(160, 480), draw(20, 60))
            for number in range(1, depots + 1)
        ),
        customers=tuple(
            Customer(
                str(number),
                draw(0, side),
                draw(0, side),
                markups.offers(draw(5, 30), offers, markups.FIRST_SET_CURVE),
            )
            for number in range(1, customers + 1)
        ),
    )


def build(
    name: str, files: BenchmarkFiles, vehicles: Annotated[int, Meta(ge=0, le=10**9)] = 4
) -> PricingInstance:
    return generate(*_INSTANCES[name], seed=_INSTANCES[name][0], vehicles=vehicles)


instance_set(
    "random-pricing",
    problem="pricing",
    summary="Generated, with 8 to 200 customers; needs no download",
    names=list(_INSTANCES),
    samples=["R-8x2x6:vehicles=1", "R-12x3x6", "R-200x10x6"],
)(build)
