"""Holding the race anew, from nothing, while a run has time left and that still pays."""

from collections import Counter
from collections.abc import Iterator
from itertools import count
from typing import Protocol

from msgspec.structs import replace

from lrpbench.algorithms.engines.location_search.settings import LocationSettings
from lrpbench.algorithms.engines.location_search.stages import RESTARTS
from lrpbench.algorithms.engines.routing.state import NOISE
from lrpbench.algorithms.interface.budget import Budget, Report, translated


class Best(Protocol):
    cost: float


def restarts(
    customers: int, planned: int, best: Best, budget: Budget, settings: LocationSettings
) -> Iterator[tuple[Budget, LocationSettings]]:
    """Give each race its budget and its settings. There is one race if the iterations are given."""
    if settings.iterations or not settings.patience:
        yield budget, settings._replace(iterations=settings.iterations or planned)
        return
    most_parts = min(RESTARTS.most_parts, planned // RESTARTS.min_iterations)
    parts = max(1, min(most_parts, RESTARTS.customers // customers))
    totals, fruitless = Counter[str](), 0

    def summed(report: Report) -> Report:
        totals.update(report.stats)
        return replace(report, stats=dict(totals)) if report.stats else report

    for number in count():
        own, before = translated(budget, summed), best.cost
        own.seed += number * 2**40
        yield own, settings._replace(iterations=planned // parts)
        has_paid = not number or best.cost < before - NOISE * abs(best.cost)
        if (fruitless := 0 if has_paid else fruitless + 1) >= settings.patience * parts:
            return
