"""Which layouts get the iterations: many briefly, then ever fewer for ever longer."""

from collections.abc import Sequence
from itertools import count
from random import Random

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.interface.pace import Pace
from lrpbench.algorithms.sizing.data import Incumbent, SizingData, Tour
from lrpbench.algorithms.sizing.ours.lns.geography import Geography
from lrpbench.algorithms.sizing.ours.lns.locating.locator import Locator, Proposal
from lrpbench.algorithms.sizing.ours.lns.locating.sites import CLOSED, Sites
from lrpbench.algorithms.sizing.ours.lns.reporting import Reporter
from lrpbench.algorithms.sizing.ours.lns.routed_layout import Routing
from lrpbench.algorithms.sizing.ours.lns.router import Router

# Shares of the run's iterations.
_FIRST_WALK, _WALK, _TRIAL, _ALL_TRIALS, _HEAT = 0.1, 0.001, 0.001, 0.18, 0.012
_REGIONS, _LAST = 0.4, 0.05
_WORK_AN_ITERATION = 1500
"""A walk's steps of work that take about as long as an iteration."""
# Iterations for each customer.
_LEAST_TRIAL, _LEAST_HEAT, _LEAST_FINAL, _FINAL, _IN_A_REGION = 20, 200, 1000, 12_000, 500
_SQUEEZE = 700
_SQUEEZED_REGIONS = 0.3
_MARGINS = [0.02, 0.008, 0.004, 0.002]
"""Of each final: those layouts split it that are so near the best, in shares of its routing."""
_MOST_FINALISTS = 4
_IN_THE_HEATS = 10
_MOST_TRIALS = 150
_SHORTEST_TRIAL = 300
"""Iterations."""
_REGION = 80
"""Customers."""

_TRIAL_TEMPERATURES, _TEMPERATURES = (0.7, 0.07), (1.8, 0.07)
_REGION_TEMPERATURES, _LAST_TEMPERATURES = (1.0, 0.1), (0.25, 0.02)


def solve_by_lns(data: SizingData, incumbent: Incumbent, budget: Budget, iterations: int) -> None:
    pace, geography = Pace(iterations, budget), Geography.of(data)
    reporter = Reporter(data, geography.order, incumbent, budget)
    race = Race(data, geography, reporter, budget, pace)
    try:
        race.run()
    finally:
        reporter.report()
        budget.record(iterations=pace.done, search_seconds=pace.seconds, layouts=race.layouts)


class Race:
    def __init__(
        self, data: SizingData, geography: Geography, reporter: Reporter, budget: Budget, pace: Pace
    ) -> None:
        self._data = data
        self._budget = budget
        self._pace = pace
        self._sites = Sites.of(data, geography)
        self._router = Router(data, geography, self._sites, reporter, budget, pace)
        self._locator = Locator(self._sites, data.vehicle_cost, budget)
        self._field: list[Routing] = []

    @property
    def layouts(self) -> int:
        return len(self._locator.tried)

    def run(self) -> None:
        # The largest layout gives a first solution at once, and is the last resort.
        layout = self._sites.largest(self._data.instance.open_depots, self._data.must_open)
        largest = self._router.start(layout, np.zeros(len(layout)))
        self._router.improve(largest, min(0.01, 4000 / self._pace.total), _TRIAL_TEMPERATURES)
        self._try(self._locator.first(layout, self._work(_FIRST_WALK, self._locator.thorough)))
        if self._field[0].cost == np.inf and not self._sites.count_is_fixed:
            self._try(self._locator.roomy(self._data.demand.max()))
        if self._budget.start:
            sizes, tours = self._data.plan_of(self._budget.start)
            given = np.array([sizes.get(depot, CLOSED) for depot in range(len(layout))])
            self._try(self._locator.assess(self._sites.layout_like(given, self._data)), tours)
        self._explore()
        self._heats()
        self._finals(largest)
        best = min([*self._field, largest], key=lambda routing: (routing.cost, routing.hope))
        self._regions(best)
        self._router.improve(best.restored(2.0), 1.0, _LAST_TEMPERATURES)
        # A run that the clock has shaped goes on to its limit: only one that ends can be repeated.
        while self._pace.hurried:
            self._pace.extend(0.02)
            self._router.improve(best, 1.0, (_LAST_TEMPERATURES[1],) * 2)

    def _work(self, share: float, most: float) -> float:
        return min(most, _WORK_AN_ITERATION * share * self._pace.total)

    def _share(self, iterations_a_customer: int) -> float:
        return iterations_a_customer * self._data.customers / self._pace.total

    def _explore(self) -> None:
        """The less is found, the more a proposal may be behind and still be tried."""
        idle, walked = 0, 0.0
        while (
            self._pace.progress + walked + 3 * self._share(_LEAST_TRIAL) < _ALL_TRIALS
            and self.layouts < _MOST_TRIALS
        ):
            share = max(_WALK, self._share(_LEAST_TRIAL) / 2)
            work = self._work(share, self._locator.thorough / 4)
            walked += work / _WORK_AN_ITERATION / self._pace.total
            daring = (0.0, 1.0, 0.5)[(self.layouts + idle) % 3]
            if proposal := self._locator.another(daring, 2 * 1.3**idle, work):
                self._try(proposal)
                idle = 0
            elif (idle := idle + 1) == (5 if self._data.customers > 60 else 20):
                break

    def _try(self, proposal: Proposal, tours: Sequence[Tour] = ()) -> None:
        routing = self._router.start(proposal.layout, proposal.prices, tours)
        least = max(self._share(_LEAST_TRIAL), _SHORTEST_TRIAL / self._pace.total)
        share = max(_TRIAL, min(0.1, least))
        self._router.improve(routing, share, _TRIAL_TEMPERATURES)
        self._locator.learn(proposal, routing.hope - routing.opening_cost, routing.routes)
        self._field = sorted([*self._field, routing], key=lambda each: each.hope)[:_IN_THE_HEATS]

    def _heats(self) -> None:
        share = max(_HEAT, min(self._share(_LEAST_HEAT), 0.1))
        runners = self._near_the_best(0.03, int(_IN_THE_HEATS * _HEAT / share + 0.5))
        self._field = runners or self._field
        for routing in self._field if len(self._field) > 1 else ():
            self._anneal(routing, share)

    def _finals(self, last_resort: Routing) -> None:
        """Each starts hot again, and patches its layout's best solution."""
        regions = _REGIONS * (self._share(2 * _IN_A_REGION) < _REGIONS)
        for number in count():
            if (left := 1 - _LAST - regions - self._pace.progress) < 0.02:
                break
            finalists = self._near_the_best(_MARGINS[min(number, 3)], _MOST_FINALISTS)
            share = min(0.15, max(0.08, self._share(_FINAL)))
            if number and self._share(_LEAST_FINAL // 2) * len(finalists) > share:
                finalists = finalists[:1]
            if len(finalists) < 2:
                share = max(share, self._share(_LEAST_FINAL))
            for routing in finalists or [last_resort]:
                length = (left if left < 1.5 * share else share) / max(1, len(finalists))
                self._anneal(routing, length)

    def _anneal(self, routing: Routing, share: float) -> None:
        """Where that leaves enough for one, half of the share goes to squeezes."""
        squeezes = round(share / 2 / self._share(_SQUEEZE))
        self._router.improve(routing, share / 2 if squeezes else share, _TEMPERATURES)
        for _ in range(squeezes):
            self._router.improve(routing, share / 2 / squeezes, _TEMPERATURES, squeeze=True)

    def _regions(self, best: Routing) -> None:
        """The rest of the solution stays as it is, so that any gain is kept."""
        chance, visits = Random(self._budget.seed), np.zeros(self._data.customers)
        while (left := 1 - _LAST - self._pace.progress) > 0.02:
            centre = chance.choice(np.flatnonzero(visits == visits.min()).tolist())
            region = self._router.region_around(centre, _REGION)
            visits[region] += 1
            share = min(left, _IN_A_REGION * len(region) / self._pace.total)
            squeeze = chance.random() < _SQUEEZED_REGIONS
            self._router.improve(best.restored(), share, _REGION_TEMPERATURES, region, squeeze)

    def _near_the_best(self, margin: float, most: int) -> list[Routing]:
        """The best layout, and the most hopeful others. None while none is feasible."""
        leader = min(self._field, key=lambda routing: routing.cost)
        within = leader.cost + margin * (leader.cost - leader.opening_cost)
        others = [each for each in self._field if each is not leader and each.hope <= within]
        others.sort(key=lambda routing: routing.hope)
        return [leader, *others][: max(1, most) * (leader.cost < np.inf)]
