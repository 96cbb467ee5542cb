"""A race among layouts: many are routed briefly, and then ever fewer for ever longer.

Arnold and Sörensen (2021) call this progressive filtering. Here the stages are short trials, a
second round for a shortlist, and final rounds. The winner is then annealed region by region, and
once more as a whole. Every length is a share of the run's iterations, so all shrink together if
time is short.
"""

from collections.abc import Sequence
from functools import partial
from itertools import count

import numpy as np

from lrpbench.algorithms.engines.location_search.facility_location import CLOSED, FacilityLocation
from lrpbench.algorithms.engines.location_search.free_layouts import freed
from lrpbench.algorithms.engines.location_search.location_settings import LocationSettings
from lrpbench.algorithms.engines.location_search.proposals import Proposal, Proposer
from lrpbench.algorithms.engines.location_search.regions import anneal_regions, repair
from lrpbench.algorithms.engines.location_search.reporting import Reporter
from lrpbench.algorithms.engines.location_search.stages import (
    FINAL,
    FIRST_SOLUTION,
    NEGLIGIBLE_SHARE,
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
from lrpbench.algorithms.engines.routing_search.team import Team
from lrpbench.algorithms.engines.workers import Workers
from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.interface.pace import Pace
from lrpbench.algorithms.kernels.arrays import Ints
from lrpbench.algorithms.routing.location_routing import BestPlan, LocationRouting, Plan, Tour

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
    router = kind(data, geography, routing_settings, budget.seed)
    with Workers(budget.threads) as workers:
        team = Team(router, workers, budget, pace, reporter.note)
        race = Race(data, FacilityLocation.of(data, geography), team, settings, budget, pace)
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
        team: Team,
        settings: LocationSettings,
        budget: Budget,
        pace: Pace,
    ) -> None:
        self._data = data
        self._model = model
        self._team, self._router = team, team.router
        self._settings = settings
        self._budget = budget
        self._pace = pace
        self._proposer = Proposer(model.with_shared_fleet(data), data.vehicle_cost, budget)
        self._shortlist: list[Routing] = []
        self._roomy: Ints | None = None
        """On a large instance, a greedy layout with room to spare."""

    @property
    def layouts(self) -> int:
        """The number of layouts that have had a trial."""
        return len(self._proposer.tried)

    def run(self, start: Plan | None) -> None:
        layout = self._model.largest_layout(self._data.open_count, self._data.must_open)
        fallback = self._first_solution(layout)
        self._first_trials(layout, start)
        self._persist(fallback)
        self._further_trials()
        if fallback.cost < min(each.cost for each in self._shortlist):
            self._shortlist.append(fallback)  # The model has misjudged, as with missing roads.
        self._second_round()
        self._final_rounds(fallback)
        contenders = [*self._shortlist, fallback]
        best = min(contenders, key=lambda each: (each.cost, each.best_penalised_cost))
        until = 1 - WHOLE.share
        anneal_regions(best, self._team, self._settings, self._pace, self._budget.seed, until)
        self._finish(best)

    def _first_solution(self, largest: Ints) -> Routing:
        """Find a solution at once. It is the fallback if no proposed layout gives one.

        On a large instance it may stand for seconds, so it should not open every depot.
        """
        layouts, data = [largest], self._data
        if data.customers >= FIRST_SOLUTION.large and not self._model.count_is_fixed:
            self._roomy = self._proposer.roomy_layout(data.demand.max())
            layouts.insert(0, self._roomy)
        for layout in layouts:
            routing = self._router.start(self._model.open_depots(layout, np.zeros(len(layout))))
            share = min(FIRST_SOLUTION.max_share, FIRST_SOLUTION.iterations / self._pace.total)
            self._improve([routing], share, TRIAL.temperatures)
            if routing.cost < np.inf:
                break
        return routing

    def _first_trials(self, largest: Ints, start: Plan | None) -> None:
        """A large instance first gets a layout with room to spare, and more only if time allows."""
        is_large, margin = self._roomy is not None, self._data.demand.max()
        if self._roomy is not None:
            self._try([self._proposer.evaluate(self._roomy)])
        if not is_large or self._share(PROPOSALS.least_per_customer) < 1:
            work = self._work(PROPOSALS.first_share, self._proposer.full_work)
            self._try([self._proposer.first(largest, work)])
        for usable in () if self._model.count_is_fixed else PROPOSALS.usable_capacity:
            if any(routing.cost < np.inf for routing in self._shortlist):
                break
            layout = self._proposer.roomy_layout(margin, usable)
            if not any(np.array_equal(layout, each.layout) for each in self._proposer.tried):
                self._try([self._proposer.evaluate(layout)])
        if start:
            sizes = np.array([start.sizes.get(depot, CLOSED) for depot in range(len(largest))])
            layout = self._model.layout_like(sizes, self._data)
            self._try([self._proposer.evaluate(layout)], start.tours)

    def _persist(self, fallback: Routing) -> None:
        """If not even the largest layout is feasible, smaller ones must wait until it is."""
        if self._model.count_is_fixed or any(each.cost < np.inf for each in self._shortlist):
            return
        share, temperatures = FIRST_SOLUTION.retry_share, FIRST_SOLUTION.retry_temperatures
        while fallback.cost == np.inf and self._pace.progress + share < 1 - WHOLE.share:
            self._improve([fallback], share, temperatures)
            share *= 2

    def _further_trials(self) -> None:
        """Propose and try layouts. Each search that finds none lowers the bar for the next."""
        pace, settings, proposers = self._pace, self._settings, [self._proposer]
        failures, spent_on_proposals = 0, 0.0
        while self.layouts < settings.max_layouts:
            trial = self._share(TRIAL.per_customer)
            if pace.progress + spent_on_proposals + TRIAL.room_for * trial >= settings.trial_share:
                break
            proposers += map(self._proposer.for_a_thread, range(len(proposers), self._team.size))
            work_limit = PROPOSALS.later_work * self._proposer.full_work
            work = self._work(max(PROPOSALS.min_share, trial / 2), work_limit)
            tolerance, tasks = PROPOSALS.tolerance * PROPOSALS.tolerance_growth**failures, []
            for number, proposer in enumerate(proposers[: settings.max_layouts - self.layouts]):
                turn = (self.layouts + failures + number) % len(PROPOSALS.explorations)
                weights = proposer.surrogate.draw(PROPOSALS.explorations[turn])
                tasks.append(partial(proposer.another, weights, tolerance, work))
                spent_on_proposals += work / PROPOSALS.work_per_iteration / pace.total
            if found := {p.layout.tobytes(): p for p in self._team.workers.each(tasks) if p}:
                self._try(list(found.values()))
                failures = 0
            else:
                failures += 1
                if failures == PROPOSALS.max_failures(self._data.customers):
                    break

    def _try(self, proposals: Sequence[Proposal], tours: Sequence[Tour] = ()) -> None:
        """Route layouts briefly, learn from their costs, and shortlist those good enough."""
        # On a large instance, prices send the first routes too far for a short search to mend.
        priced = self._roomy is None
        prices = (each.prices if priced else np.zeros(len(each.layout)) for each in proposals)
        layouts = map(self._model.open_depots, (each.layout for each in proposals), prices)
        routings = [self._router.start(depots, tours) for depots in layouts]
        wanted = max(self._share(TRIAL.per_customer), TRIAL.min_iterations / self._pace.total)
        share = max(TRIAL.min_share, min(TRIAL.max_share, wanted))
        self._improve(routings, share, TRIAL.temperatures)
        for proposal, routing in zip(proposals, routings, strict=True):
            self._proposer.mark_as_tried(proposal)
            if self._settings.learn_from_trials:
                cost = routing.best_penalised_cost - routing.opening_cost
                self._proposer.surrogate.learn(
                    proposal.layout, proposal.allocation_cost, cost, routing.route_count
                )
        ranked = sorted([*self._shortlist, *routings], key=lambda each: each.best_penalised_cost)
        self._shortlist = ranked[: self._settings.shortlist_size]
        if (leader := min(ranked, key=lambda each: each.cost)) not in self._shortlist:
            self._shortlist[-1] = leader  # The others may never become feasible.

    def _second_round(self) -> None:
        """Anneal the shortlisted layouts. If each needs more than its usual share, fewer go on."""
        stage = SECOND_ROUND
        share = max(stage.min_share, min(self._share(stage.per_customer), stage.max_share))
        affordable = int(self._settings.shortlist_size * stage.min_share / share + 0.5)
        self._shortlist = self._near_the_best(stage.margin, affordable) or self._shortlist
        self._free_the_layouts()
        if len(self._shortlist) > 1:
            self._anneal(self._shortlist, share)
            self._free_the_layouts()

    def _free_the_layouts(self) -> None:
        """A layout that is free already is made anew, so that the depots now in use rank first."""
        further = self._data, self._model, self._router, self._settings.free_layout_routes
        self._shortlist = [freed(routing, *further) for routing in self._shortlist]

    def _final_rounds(self, fallback: Routing) -> None:
        """Split each round among the layouts near the best. Each search starts hot again."""
        region_share = self._settings.region_share
        if self._share(REGION.min_passes * REGION.per_customer) >= region_share:
            region_share = 0.0
        for number in count():
            left = 1 - WHOLE.share - region_share - self._pace.progress
            if left < NEGLIGIBLE_SHARE:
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
            self._anneal(finalists or [fallback], share / max(1, len(finalists)))

    def _anneal(self, routings: Sequence[Routing], share: float) -> None:
        """Anneal each layout. If the share allows, its second half goes to fleet minimisation."""
        hot, cold = self._settings.start_temperature, self._settings.end_temperature
        if (length := share / self._share(FINAL.hot_per_customer)) < 1:
            hot = max(min(hot, cold), hot * length**FINAL.cooler_exponent)
        temperatures = hot, cold
        attempts = 0
        if self._settings.fleet_minimisation:
            attempts = round(share / 2 / self._share(_FLEET_ITERATIONS_PER_CUSTOMER))
        self._improve(routings, share / 2 if attempts else share, temperatures)
        for _ in range(attempts):
            self._improve(routings, share / 2 / attempts, temperatures, minimise_fleet=True)

    def _improve(
        self,
        routings: Sequence[Routing],
        share: float,
        temperatures: tuple[float, float],
        minimise_fleet: bool = False,
    ) -> None:
        plan = partial(self._router.search, minimise_fleet=minimise_fleet)
        self._team.improve([plan(routing, share, temperatures) for routing in routings])
        for routing in routings if self._data.customers >= FIRST_SOLUTION.large else ():
            repair(routing, self._team, self._pace, share)

    def _finish(self, best: Routing) -> None:
        """Spend what is left on the whole solution, at a low temperature."""
        best.return_to_best(WHOLE.penalty_factor)
        self._team.prefer_fewer_routes(best)
        self._improve([best], 1.0, WHOLE.temperatures)
        # A run that the clock has shortened cannot be repeated. It goes on to its limit, so that
        # its result says `time_limit`.
        coldest = WHOLE.temperatures[1]
        while self._pace.hurried:
            self._pace.extend(NEGLIGIBLE_SHARE)
            self._improve([best], 1.0, (coldest, coldest))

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
