"""Price-sensitive demand, as in section 4.1 of Ahmadi-Javid, Amiri and Meskar (2018)."""

import math
from typing import NamedTuple

from lrpbench.problems.pricing import Offer

MILL_PRICE = 5


class DemandCurve(NamedTuple):
    """Equation (52): at price P a customer buys `(a - b P) ** (1 / v)` times its base demand."""

    a: float
    b: float
    v: float


FIRST_SET_CURVE = DemandCurve(a=10.1, b=1.5, v=0.25)
SECOND_SET_CURVE = DemandCurve(a=10.74, b=1.68, v=0.25)


def offer(base_demand: float, percentage: float, curve: DemandCurve, rounded: bool = True) -> Offer:
    """The offer at one markup. The paper's optima come out only with demands rounded."""
    margin = MILL_PRICE * percentage / 100
    demand = base_demand * (curve.a - curve.b * (MILL_PRICE + margin)) ** (1 / curve.v)
    # Ten decimals keep the last bit of a power, which varies between systems, out of the data.
    return Offer(float(math.floor(demand + 0.5)) if rounded else round(demand, 10), margin)


def offers(
    base_demand: float, levels: int, curve: DemandCurve, rounded: bool = True
) -> tuple[Offer, ...]:
    """The offers at `levels` markups, evenly spaced from 10% to 20%."""
    percentages = (10 + 10 * level / (levels - 1) for level in range(levels))
    return tuple(offer(base_demand, percentage, curve, rounded) for percentage in percentages)


def cost_per_distance(vehicle_capacity: float) -> float:
    """The paper's `s`. Its optima come out only with this rounded to three decimals."""
    if vehicle_capacity <= 100:
        return 2.0
    return round(vehicle_capacity / (80 if vehicle_capacity <= 1000 else 240), 3)
