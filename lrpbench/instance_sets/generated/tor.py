"""The ten small instances of Tordecilla et al. (2022), drawn anew as section 5.1 describes.

The paper's own are unpublished. Its demands and costs are whole numbers, and so are ours.
"""

from statistics import fmean
from typing import Annotated

from msgspec import Meta

from lrpbench.instance_sets.adaptations.draws import DrawNumber, Draws
from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles
from lrpbench.instance_sets.instance_set import instance_set
from lrpbench.problems.sizing import Customer, Depot, DepotCount, Size, SizingInstance, Vehicles

_CAPACITIES = (500.0, 750.0, 1000.0, 1250.0, 1500.0)
_INSTANCES = {
    f"tor{customers:02}x{depots}{letter}": (customers, depots, 10 * customers + number)
    for customers, depots in ((8, 2), (10, 3))
    for number, letter in enumerate("abcde")
}


def build(
    name: str,
    files: BenchmarkFiles,
    open_depots: DepotCount = None,
    opening_factor: Annotated[float, Meta(ge=0, le=1e6)] = 1.0,
    draw: DrawNumber = 0,
) -> SizingInstance:
    customer_count, depot_count, seed = _INSTANCES[name]
    draws = Draws(seed, draw)
    whole = draws.whole
    customers = tuple(
        Customer(str(i), whole(0, 200), whole(0, 200), whole(50, 150))
        for i in range(1, customer_count + 1)
    )
    fixed_costs = [whole(30, 40) for _ in range(depot_count)]
    per_unit = fmean(fixed_costs) / (2 * _CAPACITIES[2])
    depots = tuple(
        Depot(
            f"D{j}",
            whole(0, 200),
            whole(0, 200),
            tuple(
                Size(capacity, opening_factor * (fixed + capacity * per_unit))
                for capacity in _CAPACITIES
            ),
        )
        for j, fixed in enumerate(fixed_costs, start=1)
    )
    capacity = round(draws.uniform(0.5, 0.7) * sum(customer.demand for customer in customers))
    return SizingInstance(
        name=name,
        vehicles=Vehicles(float(capacity), whole(20, 30)),
        open_depots=open_depots,
        depots=depots,
        customers=customers,
    )


instance_set(
    "tor",
    problem="sizing",
    summary="The small instances of Tordecilla et al. (2022), regenerated; needs no download",
    names=list(_INSTANCES),
)(build)
