"""Distances, as the checkers compute them."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, Protocol

from lrpbench.problems.base import Amount, Part


class Place(Protocol):
    @property
    def x(self) -> float: ...
    @property
    def y(self) -> float: ...


class Distance(Part, frozen=True):
    """The length of an arc is `rounding(scale x Euclidean distance)`; `nearest` rounds .5 up."""

    scale: Amount = 1.0
    rounding: Literal["none", "ceil", "floor", "nearest"] = "none"


def arc_length(rule: Distance, start: Place, end: Place) -> float:
    dx, dy = start.x - end.x, start.y - end.y
    # Not hypot: its last bit differs between libraries, and rounding would magnify that.
    length = rule.scale * math.sqrt(dx * dx + dy * dy)
    match rule.rounding:
        case "none":
            return length
        case "ceil":
            return math.ceil(length)
        case "floor":
            return math.floor(length)
        case "nearest":
            return math.floor(length + 0.5)


def tour_length(rule: Distance, depot: Place, stops: Sequence[Place]) -> float:
    return math.fsum(arc_length(rule, *arc) for arc in pairwise([depot, *stops, depot]))
