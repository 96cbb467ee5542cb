"""The master's rows that bound the routes of each depot by how far it is open."""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Floats
from lrpbench.algorithms.pricing.data import PricingData


class DepotRows(NamedTuple):
    """By depot: the sum over its routes of `per_load x load + per_route` is at most `limit x t`."""

    per_load: Floats
    per_route: Floats
    limit: Floats


def capacity_rows(data: PricingData) -> DepotRows:
    """Constraints (26). HiGHS's tolerances are absolute, so a load is a share of the capacity."""
    unit = np.where(data.depot_capacity > 0, data.depot_capacity, 1.0)
    return DepotRows(1 / unit, np.zeros(data.depots), data.depot_capacity / unit)


def extra_rows(data: PricingData) -> list[DepotRows]:
    """Two families that the paper does not have.

    A depot sends out the fleet only as far as it is open. And a depot that holds q full loads and
    a rest gains only that rest from one more route, which is a mixed-integer rounding of (26).
    """
    ones, load = np.ones(data.depots), data.instance.vehicles.capacity or 1.0
    full, rest = np.divmod(np.minimum(data.depot_capacity / load, data.vehicles), 1.0)
    return [
        DepotRows(0 * ones, ones, data.vehicles * ones),
        DepotRows((rest > 0) / load, -rest, (rest > 0) * (1 - rest) * full),
    ]
