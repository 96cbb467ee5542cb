"""Figure 2: a multi-start over depots and sizes, then an iterated local search from the best."""

from collections.abc import Callable, Iterator
from itertools import cycle, islice

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.sizing.data import Incumbent, SizingData
from lrpbench.algorithms.sizing.paper.br_ils.allocation import depot_counts, draw_sizes
from lrpbench.algorithms.sizing.paper.br_ils.builder import Builder, Candidate, Layout
from lrpbench.algorithms.sizing.paper.br_ils.settings import Settings

FIRST_PHASE_SHARE = 0.35
"""The first phase takes at most this share of the time limit."""
_OPERATORS = ("route_swaps", "depot_swaps", "chain_exchanges", "cross_exchanges")


def solve_by_br_ils(
    data: SizingData, incumbent: Incumbent, budget: Budget, settings: Settings
) -> None:
    builder = Builder(data, settings, budget)

    def offer(candidate: Candidate) -> None:
        if candidate.cost < incumbent.cost - 1e-9 * abs(candidate.cost):
            incumbent.consider(candidate.layout.sizes, candidate.plan.tours())

    top, hurried = first_phase(data, builder, settings, budget, offer)
    budget.record(first_phase_objective=incumbent.cost, first_phase_seconds=budget.elapsed)
    # The searches take turns, so that a limit leaves none of them out. A run that the clock has
    # shaped goes on to its limit: only one that ends by itself can be repeated.
    searches = [second_phase(start, builder, settings) for start in top]
    steps = None if hurried else len(top) * (settings.splittings + settings.perturbations)
    done = 0
    try:
        for search in islice(cycle(searches), steps):
            budget.check()
            offer(next(search))
            done += 1
    finally:
        budget.record(
            second_phase_steps=done, **dict(zip(_OPERATORS, builder.moves.tolist(), strict=True))
        )


def first_phase(
    data: SizingData,
    builder: Builder,
    settings: Settings,
    budget: Budget,
    offer: Callable[[Candidate], None],
) -> tuple[list[Candidate], bool]:
    """The top solutions, each of another layout, and whether the clock cut the phase short."""
    top: dict[tuple[tuple[int, int], ...], Candidate] = {}
    hurried = False
    for depots in islice(cycle(depot_counts(data)), settings.layouts):
        budget.check()
        if hurried := bool(top) and budget.elapsed > FIRST_PHASE_SHARE * budget.time_limit:
            break
        sizes = draw_sizes(data, depots, builder.chance)
        if sizes is None or (candidate := builder.afresh(Layout.of(data, sizes))) is None:
            continue
        offer(candidate := builder.trimmed(candidate))
        key = tuple(candidate.layout.sizes.items())
        if key not in top or candidate.cost < top[key].cost:
            top[key] = candidate
        if len(top) > settings.top_solutions:
            del top[max(top, key=lambda each: top[each].cost)]
    return sorted(top.values(), key=lambda candidate: candidate.cost), hurried


def second_phase(base: Candidate, builder: Builder, settings: Settings) -> Iterator[Candidate]:
    """Yield the base solution after each step.

    By the demon criterion, a step may lose as much as the step before it gained.
    """
    for _ in range(settings.splittings):
        if (new := builder.afresh(base.layout)) and new.cost < base.cost:
            base = new
        yield base
    credit = 0.0
    while True:
        if (new := builder.perturbed(base)) and new.cost - base.cost <= credit:
            base, credit = new, max(0.0, base.cost - new.cost)
        yield base
