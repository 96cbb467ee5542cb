"""Random numbers for generated instances."""

import random
from typing import Annotated

from msgspec import Meta

DrawNumber = Annotated[int, Meta(ge=0, le=10**6)]
"""The option `draw` of a generated set. Each number gives other instances of the same kind."""
_SEEDS_OF_A_DRAW = 10**4
"""No set uses a seed this high, so two draws share none."""


class Draws:
    """Random numbers made from `random()` alone, the one stream that no Python version changes."""

    def __init__(self, seed: int, draw: int = 0) -> None:
        self._next = random.Random(seed + _SEEDS_OF_A_DRAW * draw).random

    def uniform(self, low: float, high: float) -> float:
        return low + self._next() * (high - low)

    def whole(self, low: int, high: int) -> float:
        """An integer from `low` to `high`, both included."""
        return float(low + int(self._next() * (high - low + 1)))
