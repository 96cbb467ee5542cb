"""A stand-in for the shops of Saint-Étienne, and the cases of Muñoz-Villamizar et al. (2014)."""

import math
from functools import cache

from lrpbench.instance_sets.adaptations.draws import DrawNumber, Draws
from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles
from lrpbench.instance_sets.instance_set import instance_set
from lrpbench.problems.sizing import Customer
from lrpbench.problems.urban import RouteCount, Site, UrbanInstance, Vehicle
from lrpbench.support.errors import InputError

_SHOPS = 1227
_DISTRICTS = 14

_INSTANCES = {
    f"U-{customers}x{sites}x{routes}": (customers, sites, routes)
    for customers, sites, most_routes in [
        (8, 8, 3),
        (12, 3, 2),
        (20, 20, 3),
        (50, 5, 3),
        (100, 5, 1),
    ]
    for routes in range(1, most_routes + 1)
}


@cache
def city(draw: int = 0) -> list[tuple[float, float]]:
    """Shops around the centres of districts, which lie in 800 by 600."""
    draws = Draws(_SHOPS, draw)
    districts = [
        (draws.whole(0, 800), draws.whole(0, 600), draws.whole(60, 140)) for _ in range(_DISTRICTS)
    ]

    def around(centre: float, reach: float) -> float:
        """Draw from a bell curve by sums alone, which are the same on every system."""
        return round(centre + reach * (draws.uniform(-1, 0) + draws.uniform(0, 1)), 1)

    chosen = (districts[int(draws.whole(0, _DISTRICTS - 1))] for _ in range(_SHOPS))
    return [(around(x, reach), around(y, reach)) for x, y, reach in chosen]


def build(
    name: str,
    files: BenchmarkFiles,
    balanced: bool = False,
    median_site: bool = False,
    draw: DrawNumber = 0,
    random_site: bool = False,
) -> UrbanInstance:
    """With as many sites as customers, they are the same shops. No capacity binds."""
    if median_site and random_site:
        raise InputError(f"{name}: median_site and random_site both choose the site, so give one")
    customers, sites, routes = _INSTANCES[name]
    draws, places = Draws(customers, draw), city(draw)
    shops = sorted(range(_SHOPS), key=lambda _: draws.uniform(0, 1))
    candidates = shops[:sites] if sites == customers else shops[customers : customers + sites]
    if random_site:
        candidates = candidates[:1]
    if median_site:
        candidates = [
            min(
                candidates,
                key=lambda site: sum(
                    math.dist(places[site], places[shop]) for shop in shops[:customers]
                ),
            )
        ]
    return UrbanInstance(
        name=name,
        routes=RouteCount(routes, "exactly"),
        balanced=balanced,
        vehicles=(Vehicle(float(customers)),) * routes,
        depots=tuple(Site(f"S{shop + 1}", *places[shop]) for shop in candidates),
        customers=tuple(Customer(str(shop + 1), *places[shop], 1.0) for shop in shops[:customers]),
    )


instance_set(
    "urban",
    problem="urban",
    summary="The cases of Muñoz-Villamizar et al. (2014), regenerated; needs no download",
    names=list(_INSTANCES),
    samples=["U-8x8x2", "U-12x3x2", "U-100x5x1"],
)(build)
