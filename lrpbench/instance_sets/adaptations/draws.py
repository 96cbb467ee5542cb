"""Random numbers for generated instances."""

import random


class Draws:
    """Random numbers made from `random()` alone, the one stream that no Python version changes."""

    def __init__(self, seed: int) -> None:
        self._next = random.Random(seed).random

    def uniform(self, low: float, high: float) -> float:
        return low + self._next() * (high - low)

    def whole(self, low: int, high: int) -> float:
        """An integer from `low` to `high`, both included."""
        return float(low + int(self._next() * (high - low + 1)))
