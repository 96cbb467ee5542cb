"""`exact`, our own. Zones are independent, and a zone's tour is the same from every depot."""

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.routing.salesman import optimal_tour, savings_tour
from lrpbench.algorithms.zones.data import Service, ZoneData, solution_of, zones_of
from lrpbench.problems.zones import ZonesInstance


def solve_exactly(instance: ZonesInstance, budget: Budget, pieces: int | None) -> None:
    zones = zones_of(instance)
    services = [_best_depot(zone, pieces) for zone in zones]
    budget.report(solution_of(zones, services))
    for number, zone in enumerate(zones):
        services[number] = services[number]._replace(tour=optimal_tour(zone.travel, budget))
        budget.report(solution_of(zones, services))
    profit = sum(map(ZoneData.profit, zones, services))
    if pieces is None:
        budget.report(bound=profit)
    else:
        budget.record(model_bound=profit)


def _best_depot(zone: ZoneData, pieces: int | None) -> Service:
    """Choose a zone's depot and price, with a first tour in case the limit ends the run."""
    prices = zone.best_prices() if pieces is None else zone.best_breakpoints(pieces)
    site = int((zone.revenue(prices[:, None]).ravel() - zone.site_cost).argmax())
    return Service(site, prices[site], savings_tour(zone.travel, zone.sites[site]))
