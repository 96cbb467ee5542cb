"""A race among layouts: many are routed briefly, and then ever fewer for ever longer.

Arnold and Sörensen (2021) call this progressive filtering. Here the stages are short trials, a
second round for a shortlist, and final rounds. The winner is then annealed region by region, and
once more as a whole. Every length is a share of the run's iterations, so all shrink together if
time is short.
"""

from collections.abc import Sequence
from itertools import count
from random import Random

import numpy as np

from lrpbench.algorithms.engines.location_search.facility_location import CLOSED, FacilityLocation
from lrpbench.algorithms.engines.location_search.location_settings import LocationSettings
from lrpbench.algorithms.engines.location_search.proposals import Proposal, Proposer
from lrpbench.algorithms.engines.location_search.reporting import Reporter
from lrpbench.algorithms.engines.location_search.stages import (
    FINAL,
    FIRST_SOLUTION,
    PROPOSALS,
    REGION,
    SECOND_ROUND,
    TRIAL,
    WHOLE,
    planned_iterations,
)
from lrpbench.algorithms.engines.rich_routing.rich_router import RichRouter
from lrpbench.algorithms.engines.routing_search.geography import Geography
from lrpbench.algorithms.engines.routing_search.routed_layout import Routing
from lrpbench.algorithms.engines.routing_search.router import Router
from lrpbench.algorithms.engines.routing_search.routing_settings import RoutingSettings
from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.interface.pace import Pace
from lrpbench.algorithms.kernels.arrays import Ints
from lrpbench.algorithms.routing.location_routing import BestPlan, LocationRouting, Plan, Tour

_NEGLIGIBLE_SHARE = 0.02
"""A stage ends when less than this share of the run is left for it."""
_FLEET_ITERATIONS_PER_CUSTOMER = 700
"""An attempt to save a route needs about this many iterations to have a chance."""


def search_layouts(
    data: LocationRouting,
    incumbent: BestPlan,
    budget: Budget,
    start: Plan | None,
    settings: LocationSettings,
    routing_settings: RoutingSettings,
) -> None:
    """Run the whole heuristic, and hand its solutions to `incumbent`. It needs a customer."""
    pace = Pace(settings.iterations or planned_iterations(data), budget)
    geography, reporter = Geography.of(data), Reporter(data, incumbent, budget, pace)
    kind = Router if data.limits is None else RichRouter
    router = kind(data, geography, routing_settings, budget, pace, reporter.note)
    race = Race(data, FacilityLocation.of(data, geography), router, settings, budget, pace)
    try:
        race.run(start)
    finally:
        reporter.report()
        budget.record(iterations=pace.done, search_seconds=pace.seconds, layouts=race.layouts)


class Race:
    def __init__(
        self,
        data: LocationRouting,
        model: FacilityLocation,
        router: Router,
        settings: LocationSettings,
        budget: Budget,
        pace: Pace,
    ) -> None:
        self._data = data
        self._model = model
        self._router = router
        self._settings = settings
        self._budget = budget
        self._pace = pace
        self._proposer = Proposer(model, data.vehicle_cost, budget)
        self._shortlist: list[Routing] = []

    @property
    def layouts(self) -> int:
        """The number of layouts that have had a trial."""
        return len(self._proposer.tried)

    def run(self, start: Plan | None) -> None:
        layout = self._model.largest_layout(self._data.open_count, self._data.must_open)
        fallback = self._first_solution(layout)
        self._first_trials(layout, start)
        self._further_trials()
        self._second_round()
        self._final_rounds(fallback)
        contenders = [*self._shortlist, fallback]
        best = min(contenders, key=lambda each: (each.cost, each.best_penalised_cost))
        self._anneal_regions(best)
        self._finish(best)

    def _first_solution(self, largest: Ints) -> Routing:
        """Find a solution at once. It is the fallback if no proposed layout gives one.

        On a large instance it may stand for seconds, so it should not open every depot.
        """
        layouts, data = [largest], self._data
        if data.customers >= FIRST_SOLUTION.large and not self._model.count_is_fixed:
            layouts.insert(0, self._proposer.roomy_layout(data.demand.max()))
        for layout in layouts:
            routing = self._router.start(self._model.open_depots(layout, np.zeros(len(layout))))
            share = min(FIRST_SOLUTION.max_share, FIRST_SOLUTION.iterations / self._pace.total)
            self._router.improve(routing, share, TRIAL.temperatures)
            if routing.cost < np.inf:
                break
        return routing

    def _first_trials(self, largest: Ints, start: Plan | None) -> None:
        work = self._work(PROPOSALS.first_share, self._proposer.full_work)
        self._trial(self._proposer.first(largest, work))
        if self._shortlist[0].cost == np.inf and not self._model.count_is_fixed:
            self._trial(self._proposer.with_spare_capacity(self._data.demand.max()))
        if start:
            sizes = np.array([start.sizes.get(depot, CLOSED) for depot in range(len(largest))])
            layout = self._model.layout_like(sizes, self._data)
            self._trial(self._proposer.evaluate(layout), start.tours)

    def _further_trials(self) -> None:
        """Propose and try layouts. Each search that finds none lowers the bar for the next."""
        pace, settings = self._pace, self._settings
        failures, spent_on_proposals = 0, 0.0
        while self.layouts < settings.max_layouts:
            trial = self._share(TRIAL.per_customer)
            if pace.progress + spent_on_proposals + TRIAL.room_for * trial >= settings.trial_share:
                break
            work_limit = PROPOSALS.later_work * self._proposer.full_work
            work = self._work(max(PROPOSALS.min_share, trial / 2), work_limit)
            spent_on_proposals += work / PROPOSALS.work_per_iteration / pace.total
            turn = (self.layouts + failures) % len(PROPOSALS.explorations)
            tolerance = PROPOSALS.tolerance * PROPOSALS.tolerance_growth**failures
            if proposal := self._proposer.another(PROPOSALS.explorations[turn], tolerance, work):
                self._trial(proposal)
                failures = 0
            else:
                failures += 1
                if failures == PROPOSALS.max_failures(self._data.customers):
                    break

    def _trial(self, proposal: Proposal, tours: Sequence[Tour] = ()) -> None:
        """Route a layout briefly, learn from its cost, and shortlist it if it is good enough."""
        depots = self._model.open_depots(proposal.layout, proposal.prices)
        routing = self._router.start(depots, tours)
        wanted = max(self._share(TRIAL.per_customer), TRIAL.min_iterations / self._pace.total)
        share = max(TRIAL.min_share, min(TRIAL.max_share, wanted))
        self._router.improve(routing, share, TRIAL.temperatures)
        self._proposer.mark_as_tried(proposal)
        if self._settings.learn_from_trials:
            cost = routing.best_penalised_cost - routing.opening_cost
            self._proposer.surrogate.learn(
                proposal.layout, proposal.allocation_cost, cost, routing.route_count
            )
        ranked = sorted([*self._shortlist, routing], key=lambda each: each.best_penalised_cost)
        self._shortlist = ranked[: self._settings.shortlist_size]

    def _second_round(self) -> None:
        """Anneal the shortlisted layouts. If each needs more than its usual share, fewer go on."""
        stage = SECOND_ROUND
        share = max(stage.min_share, min(self._share(stage.per_customer), stage.max_share))
        affordable = int(self._settings.shortlist_size * stage.min_share / share + 0.5)
        self._shortlist = self._near_the_best(stage.margin, affordable) or self._shortlist
        if len(self._shortlist) > 1:
            for routing in self._shortlist:
                self._anneal(routing, share)

    def _final_rounds(self, fallback: Routing) -> None:
        """Split each round among the layouts near the best. Each search starts hot again."""
        region_share = self._settings.region_share
        if self._share(REGION.min_passes * REGION.per_customer) >= region_share:
            region_share = 0.0
        for number in count():
            left = 1 - WHOLE.share - region_share - self._pace.progress
            if left < _NEGLIGIBLE_SHARE:
                break
            margin = FINAL.margins[min(number, len(FINAL.margins) - 1)]
            finalists = self._near_the_best(margin, self._settings.max_finalists)
            share = min(FINAL.max_share, max(FINAL.min_share, self._share(FINAL.per_customer)))
            if number and self._share(FINAL.min_per_customer // 2) * len(finalists) > share:
                finalists = finalists[:1]  # The round is too short to tell them apart.
            if len(finalists) < 2:
                share = max(share, self._share(FINAL.min_per_customer))
            if left < FINAL.max_stretch * share:
                share = left
            for routing in finalists or [fallback]:
                self._anneal(routing, share / max(1, len(finalists)))

    def _anneal(self, routing: Routing, share: float) -> None:
        """Anneal a layout. If the share allows, its second half goes to fleet minimisation."""
        temperatures = self._settings.start_temperature, self._settings.end_temperature
        attempts = 0
        if self._settings.fleet_minimisation:
            attempts = round(share / 2 / self._share(_FLEET_ITERATIONS_PER_CUSTOMER))
        self._router.improve(routing, share / 2 if attempts else share, temperatures)
        for _ in range(attempts):
            self._router.improve(routing, share / 2 / attempts, temperatures, minimise_fleet=True)

    def _anneal_regions(self, best: Routing) -> None:
        """Anneal the best solution one region at a time, always around a least visited customer.

        The rest of the solution stays at its best, so a gain in the region is a gain in the whole.
        """
        random, visits = Random(self._budget.seed), np.zeros(self._data.customers)
        while (left := 1 - WHOLE.share - self._pace.progress) > _NEGLIGIBLE_SHARE:
            centre = random.choice(np.flatnonzero(visits == visits.min()).tolist())
            region = self._router.region_around(centre, self._settings.region_size)
            visits[region] += 1
            share = min(left, REGION.per_customer * len(region) / self._pace.total)
            fewer_routes = random.random() < REGION.fleet_rate and self._settings.fleet_minimisation
            best.return_to_best()
            self._router.improve(best, share, REGION.temperatures, region, fewer_routes)

    def _finish(self, best: Routing) -> None:
        """Spend what is left on the whole solution, at a low temperature."""
        best.return_to_best(WHOLE.penalty_factor)
        self._router.prefer_fewer_routes(best)
        self._router.improve(best, 1.0, WHOLE.temperatures)
        # A run that the clock has shortened cannot be repeated. It goes on to its limit, so that
        # its result says `time_limit`.
        coldest = WHOLE.temperatures[1]
        while self._pace.hurried:
            self._pace.extend(_NEGLIGIBLE_SHARE)
            self._router.improve(best, 1.0, (coldest, coldest))

    def _near_the_best(self, margin: float, most: int) -> list[Routing]:
        """The best layout, and the next within `margin` of its routing cost, by penalised cost.

        The list is empty while no layout has a feasible solution.
        """
        leader = min(self._shortlist, key=lambda each: each.cost)
        if leader.cost == np.inf:
            return []
        limit = leader.cost + margin * (leader.cost - leader.opening_cost)
        others = [r for r in self._shortlist if r is not leader and r.best_penalised_cost <= limit]
        others.sort(key=lambda each: each.best_penalised_cost)
        return [leader, *others][: max(1, most)]

    def _share(self, iterations_per_customer: int) -> float:
        return iterations_per_customer * self._data.customers / self._pace.total

    def _work(self, share: float, limit: float) -> float:
        """The work for a search among layouts that takes about as long as `share` of the run."""
        return min(limit, PROPOSALS.work_per_iteration * share * self._pace.total)
