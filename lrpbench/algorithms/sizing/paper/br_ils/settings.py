"""The parameters of BR-ILS."""

from typing import NamedTuple


class Settings(NamedTuple):
    layouts: int
    splittings: int
    perturbations: int
    savings_iterations: int
    top_solutions: int
    allocation_beta: tuple[float, float]
    savings_beta: tuple[float, float]
