"""Which layouts get the iterations: many briefly, then ever fewer for ever longer."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Ints
from lrpbench.algorithms.kernels.random_numbers import new_stream
from lrpbench.algorithms.sizing.data import Incumbent, SizingData, Tour
from lrpbench.algorithms.sizing.ours.lns.layouts import CLOSED, Sites, guess, neighbours_of
from lrpbench.algorithms.sizing.ours.lns.pace import Pace
from lrpbench.algorithms.sizing.ours.lns.router import Router, Routing

# Shares of the run's iterations.
_TRIAL, _ALL_TRIALS, _HEAT = 0.002, 0.2, 0.012
_FINAL = 0.1
"""Each final's share, which those layouts split that are within its margin of the best."""
_MARGINS = [0.02, 0.008, 0.004, 0.002, 0.002, 0.002]
_MOST_FINALISTS = 4
_IN_THE_HEATS = 12

_TRIAL_TEMPERATURES, _TEMPERATURES, _LAST_TEMPERATURES = (0.7, 0.07), (1.8, 0.07), (0.25, 0.02)
_DOUBT = 0.15
"""A layout is tried if its guess, less this share of the routing cost, would make it the best.

The share grows while no layout passes.
"""


def solve_by_lns(data: SizingData, incumbent: Incumbent, budget: Budget, iterations: int) -> None:
    pace = Pace(iterations, budget)
    race = Race(data, incumbent, budget, pace)
    try:
        race.run()
    finally:
        budget.record(iterations=pace.done, search_seconds=pace.seconds, layouts=len(race.tried))


class Race:
    def __init__(self, data: SizingData, incumbent: Incumbent, budget: Budget, pace: Pace) -> None:
        self._data = data
        self._budget = budget
        self._pace = pace
        self._sites = Sites.of(data)
        self._router = Router(data, self._sites, incumbent, budget, pace)
        self._stream = new_stream(budget.seed + 2**32)
        self._field: list[Routing] = []
        self.tried: set[bytes] = set()

    def run(self) -> None:
        # The largest layout gives a first solution at once, and is the last resort.
        largest = self._try(self._sites.largest(self._data.instance.open_depots), share=0.0)
        if self._budget.start:
            sizes, tours = self._data.plan_of(self._budget.start)
            given = np.array([sizes.get(depot, CLOSED) for depot in range(self._data.depots)])
            self._try(given, _TRIAL, tours)
        self._explore(self._descend(largest.layout))
        self._heat(self._field, _HEAT)
        for margin in _MARGINS:
            finalists = self._finalists(margin) or [largest]
            self._heat(finalists, _FINAL / len(finalists))
        best = min([*self._field, largest], key=lambda routing: (routing.cost, routing.hope))
        self._router.improve(
            best.restored(), max(0.005, 1 - self._pace.progress), _LAST_TEMPERATURES
        )
        # A run that the clock has shaped goes on to its limit: only one that ends can be repeated.
        while self._pace.hurried:
            self._router.improve(best.restored(), 0.005, _LAST_TEMPERATURES)

    def _finalists(self, margin: float) -> list[Routing]:
        """The best layout, and the most hopeful others. None while none is feasible."""
        leader = min(self._field, key=lambda routing: routing.cost)
        within = leader.cost + margin * abs(leader.cost)
        others = [each for each in self._field if each is not leader and each.hope <= within]
        others.sort(key=lambda routing: routing.hope)
        return [leader, *others][: _MOST_FINALISTS * (leader.cost < np.inf)]

    def _heat(self, routings: list[Routing], share: float) -> None:
        for routing in routings:
            self._router.improve(routing, share, _TEMPERATURES)

    def _descend(self, layout: Ints) -> Ints:
        """Follow the guesses downhill, for at most a tenth of the time."""
        cost, failures = guess(self._sites, layout), 0
        while failures < 10 + len(layout):
            if self._budget.elapsed > 0.1 * self._budget.time_limit:
                self._pace.hurried = True
                break
            neighbour, its_cost = next(self._neighbours(layout, 40))
            failures += 1
            if its_cost < cost:
                layout, cost, failures = neighbour, its_cost, 0
        return layout

    def _explore(self, first: Ints) -> None:
        """Try neighbours of the best layouts, turning to the next best as one is used up."""
        self._try(first, _TRIAL)
        visits: Counter[Routing] = Counter()
        idle = 0
        while self._pace.progress < _ALL_TRIALS and idle < 10 and len(self.tried) < 150:
            base = min(self._field, key=lambda each: self._field.index(each) + 2 * visits[each])
            visits[base] += 1
            chosen = self._promising_neighbours(base, _DOUBT * 1.5**idle)
            idle = 0 if chosen else idle + 1
            for layout in chosen:
                self._try(layout, _TRIAL)

    def _promising_neighbours(self, base: Routing, doubt: float) -> list[Ints]:
        """Up to four, each with other depots."""
        lead = base.hope - self._field[0].hope
        worst = guess(self._sites, base.layout) + doubt * (base.hope - base.opening_cost) - lead
        chosen: dict[bytes, Ints] = {}
        for layout, cost in self._neighbours(base.layout, 400):
            if len(chosen) == 4 or cost > worst:
                break
            if layout.tobytes() not in self.tried:
                chosen.setdefault((layout == CLOSED).tobytes(), layout)
        return list(chosen.values())

    def _neighbours(self, base: Ints, count: int) -> Iterator[tuple[Ints, float]]:
        """Random ones with their guesses, the cheapest first."""
        self._budget.check()
        layouts, guesses = np.empty((count, len(base)), np.int64), np.empty(count)
        neighbours_of(self._sites, base, self._data.demand.sum(), self._stream, layouts, guesses)
        return ((layouts[n], float(guesses[n])) for n in np.argsort(guesses, kind="stable"))

    def _try(self, layout: Ints, share: float, tours: Sequence[Tour] = ()) -> Routing:
        routing = self._router.start(layout, tours)
        self._router.improve(routing, share, _TRIAL_TEMPERATURES)
        self.tried.add(layout.tobytes())
        self._field = sorted([*self._field, routing], key=lambda each: each.hope)[:_IN_THE_HEATS]
        return routing
