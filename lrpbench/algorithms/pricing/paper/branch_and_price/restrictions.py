"""What the branching decisions above a node allow."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from lrpbench.algorithms.kernels.arrays import Flags, Floats
from lrpbench.algorithms.pricing.data import PricingData


@dataclass
class Restrictions:
    """For BR-4 and BR-5 the paper adds a row that makes a customer's depot or offer equal 1.

    Requiring the customer and banning the alternatives gives the same LP, with no new duals.
    """

    opened: Floats
    """For each depot, the bounds `(low, high)` on its variable t."""
    vehicles: Floats
    """For each depot, the bounds `(low, high)` on its number of routes."""
    required: Flags
    """For each customer, whether it must be served."""
    assignable: Flags
    """For each depot and customer, whether the depot may serve the customer."""
    offers: Flags
    """For each customer and offer, whether it may be made."""
    arcs: Flags
    """For each ordered pair, whether it may be travelled. The last index is the route's depot."""

    @classmethod
    def at_root(cls, data: PricingData) -> Self:
        return cls(
            opened=np.tile([0.0, 1.0], (data.depots, 1)),
            vehicles=np.tile([-np.inf, np.inf], (data.depots, 1)),
            required=np.zeros(data.customers, bool),
            assignable=np.ones((data.depots, data.customers), bool),
            offers=data.fits.copy(),
            arcs=~np.eye(data.customers + 1, dtype=bool),
        )

    def usable_depots(self) -> list[int]:
        usable = self.assignable.any(axis=1) & (self.vehicles[:, 1] >= 1)
        return [int(depot) for depot in np.flatnonzero(usable)]
