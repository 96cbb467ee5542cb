"""The second instance set of Ahmadi-Javid, Amiri and Meskar (2018), with depots drawn anew.

The paper's depots were random, and we could not follow its link to them. So its values on this set
cannot be matched.
"""

from lrpbench.instance_sets.adaptations import markups
from lrpbench.instance_sets.adaptations.draws import DrawNumber, Draws
from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles
from lrpbench.instance_sets.instance_set import instance_set
from lrpbench.problems.pricing import Customer, Depot, Fleet, PricingInstance

_CUSTOMERS = {3: 100, 6: 50, 7: 75, 9: 150, 10: 199, 13: 120, 14: 100}
"""The numbers of customers, by the number of the Christofides-Mingozzi-Toth instance."""
_CHEAP_TRAVEL = (6, 7)
_FLEET = Fleet(count=4, capacity=100.0)

_INSTANCES = {
    f"P{number:02}-{customers}x{depots}x{levels}": (number, depots, levels)
    for number, customers in _CUSTOMERS.items()
    for depots in (5, 10)
    for levels in (6, 11)
}


def build(name: str, files: BenchmarkFiles, draw: DrawNumber = 0) -> PricingInstance:
    import vrplib

    number, depots, levels = _INSTANCES[name]
    path = files.path(f"HGS-CVRP/Instances/CVRP/CMT{number}.vrp")
    original = vrplib.read_instance(path, compute_edge_weights=False)
    # The first node is the original's depot, which is dropped.
    xs, ys = original["node_coord"][1:].astype(float).T.tolist()
    demands = original["demand"][1:].tolist()

    draws = Draws(number, draw)

    def within(values: list[float]) -> float:
        return round(draws.uniform(min(values), max(values)), 2)

    return PricingInstance(
        name=name,
        cost_per_distance=(
            1.25 if number in _CHEAP_TRAVEL else markups.cost_per_distance(_FLEET.capacity)
        ),
        vehicles=_FLEET,
        depots=tuple(
            Depot(f"D{h}", within(xs), within(ys), capacity=200.0, opening_cost=40.0)
            for h in range(1, depots + 1)
        ),
        customers=tuple(
            Customer(str(i), x, y, markups.offers(demand, levels, markups.SECOND_SET_CURVE))
            for i, (x, y, demand) in enumerate(zip(xs, ys, demands, strict=True), start=1)
        ),
    )


instance_set(
    "archetti-pricing",
    problem="pricing",
    summary="The second set of Ahmadi-Javid et al. (2018), with regenerated depots",
    names=list(_INSTANCES),
)(build)
