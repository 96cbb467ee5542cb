"""One tour through all places, with costs that need not be symmetric."""

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Floats
from lrpbench.algorithms.models.linear_model import Model, values_of
from lrpbench.algorithms.models.mip import best_solution, require_size
from lrpbench.algorithms.routing.successors import follow


def tour_cost(travel: Floats, tour: list[int]) -> float:
    return float(sum(map(travel.item, tour, [*tour[1:], *tour[:1]])))


def savings_tour(travel: Floats, home: int) -> list[int]:
    """Clarke and Wright (1964): join the trips from `home`, greatest saving first."""
    savings = travel[:, home, None] + travel[home] - travel
    chain_ending = {place: [place] for place in range(len(travel)) if place != home}
    chain_starting = dict(chain_ending)
    for pair in np.argsort(-savings, axis=None, kind="stable").tolist():
        if len(chain_ending) <= 1:
            break
        end, start = divmod(pair, len(travel))
        first, second = chain_ending.get(end), chain_starting.get(start)
        if first and second and first is not second:
            del chain_ending[end], chain_starting[start]
            first += second
            chain_ending[first[-1]] = first
    return [home, *next(iter(chain_ending.values()), [])]


def optimal_tour(travel: Floats, budget: Budget) -> list[int]:
    """Find a shortest tour by the assignment model, forbidding each subtour once it appears."""
    n = len(travel)
    if n < 3:
        return list(range(n))
    require_size(n * n, "arc variables")
    model = Model("min")
    x = model.variables((n, n), travel, where=~np.eye(n, dtype=bool))
    for arcs in (x, x.T):
        model.rows((n,), (1, arcs), low=1, high=1)
    model.rows((n, n), (1, x), (1, x.T), high=1, where=np.tri(n, k=-1, dtype=bool))
    while True:
        values = best_solution(model, budget)
        assert values is not None, "every order of the places is a tour"
        successor, left = values_of(x, values).argmax(axis=1), set(range(n))
        while left:
            cycle = [min(left), *follow(successor, min(left))]
            if len(cycle) == n:
                return cycle
            model.rows((), (1, x[np.ix_(cycle, cycle)]), high=len(cycle) - 1)
            left -= set(cycle)
