"""The hierarchical method: sites first, routes after.

The paper takes it from Montoya-Torres et al. (2012) without its details, so these are ours.
"""

import math

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import LOAD_SLACK
from lrpbench.algorithms.models.linear_model import Model
from lrpbench.algorithms.models.mip import best_solution
from lrpbench.algorithms.urban.data import Trip, UrbanData


def median_sites(data: UrbanData, budget: Budget) -> list[int]:
    """The sites with the least sum of distances to the customers, each served by its nearest."""
    distance = data.travel[data.customers :, : data.customers]
    if data.instance.max_depots == 1:
        return [int(distance.sum(axis=1).argmin())]
    count = min(data.instance.max_depots, data.sites)
    model = Model("min")
    opened = model.variables((data.sites,))
    serves = model.variables(distance.shape, distance, integer=False)
    model.rows((), (1, opened), low=count, high=count)
    model.rows((data.customers,), (1, serves.T), low=1, high=1)
    model.rows(serves.shape, (1, serves), (-1, opened[:, None]), high=0)
    values = best_solution(model, budget)
    assert values is not None, "any sites can serve all customers"
    return [int(site) for site in np.flatnonzero(values[opened] > 0.5)]


def nearest_neighbour_trips(data: UrbanData, sites: list[int], budget: Budget) -> list[Trip] | None:
    """Build as few routes as will do, of equal length if possible. None if the rule finds none."""
    for count in range(data.fewest_routes, len(data.capacity) + 1):
        for balanced in (True,) if data.instance.balanced else (True, False):
            if (trips := _construct(data, sites, count, balanced, budget)) is not None:
                return trips
    return None


def _construct(
    data: UrbanData, sites: list[int], count: int, balanced: bool, budget: Budget
) -> list[Trip] | None:
    if data.demand.sum() > data.capacity[:count].sum() * LOAD_SLACK:
        return None
    n, trips = data.customers, []
    waiting = np.ones(n, bool)
    for vehicle in range(count):
        budget.check()
        left, later = int(waiting.sum()), count - vehicle - 1
        quota = math.ceil(left / (later + 1)) if balanced else left - 2 * later
        site = min(sites, key=lambda site: data.travel[n + site, :n][waiting].min())
        place, room, visits = n + site, data.capacity[vehicle] * LOAD_SLACK, list[int]()
        while len(visits) < quota and (fitting := waiting & (data.demand <= room)).any():
            place = int(np.where(fitting, data.travel[place, :n], np.inf).argmin())
            visits.append(place)
            waiting[place] = False
            room -= data.demand[place]
        if len(visits) < (quota if balanced else 2):
            return None
        trips.append(Trip(vehicle, site, visits))
    return None if waiting.any() else trips
