"""Dual price smoothing (Wentges, 1997), which stabilises column generation.

A master's duals jump from one extreme point to another. Pricing finds better columns at a point
between those duals and the stability centre, which is the point with the best bound so far.
"""

import math

from lrpbench.algorithms.kernels.arrays import Floats


class StabilityCentre:
    def __init__(self, duals: Floats | None = None, *, maximise: bool = False) -> None:
        """`duals` is a first guess, if there is one. `maximise` is the sense of the master."""
        self.duals = duals
        self.bound = math.inf if maximise else -math.inf
        self._maximise = maximise

    def smoothed(self, duals: Floats, weight: float) -> Floats:
        """The point that lies `weight` of the way from `duals` to the centre."""
        centre = duals if self.duals is None else self.duals
        return weight * centre + (1 - weight) * duals

    def update(self, duals: Floats, bound: float) -> None:
        """Move the centre to `duals`, if their bound is the tightest so far."""
        if bound < self.bound if self._maximise else bound > self.bound:
            self.duals, self.bound = duals, bound
