"""One row a run, with its gap, its time to the best solution, and its primal integral."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from lrpbench.harness.comparing.experiment import Outcome
from lrpbench.harness.results.records import beats_best_known
from lrpbench.harness.results.result import Result
from lrpbench.problems.problem import Sense, differ
from lrpbench.problems.problem_catalogue import find_problem

COLUMNS = [
    *("problem", "instance", "algorithm", "seed", "time_limit", "status", "failed", "objective"),
    *("bound", "best_known", "gap", "seconds", "time_to_best", "primal_integral", "new_best"),
    *("peak_memory_mb", "message", "instance_digest"),
]


def runs_frame(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    """Make one row for each run. Where no best value is known, the best of these runs is used."""
    found: dict[str, float] = {}
    for _, result in outcomes:
        if (value := _objective(result)) is not None:
            better = max if _sense(result) == "max" else min
            digest = result.run.instance_digest
            found[digest] = better(value, found.get(digest, value))
    rows = [_row(each, found.get(each.result.run.instance_digest)) for each in outcomes]
    numbers = ["objective", "bound", "best_known", "gap", "time_to_best"]
    return pd.DataFrame(rows, columns=COLUMNS).astype(dict.fromkeys(numbers, float))


def gap_percent(value: float, best: float, sense: Sense, tolerance: float = 0.0) -> float:
    """The gap in percent, which is above zero where `value` is worse.

    A best value of 0 gives no scale, so any gap is 100%.
    """
    if abs(value - best) <= tolerance or not differ(value, best):
        return 0.0
    worse_by = best - value if sense == "max" else value - best
    return 100 * worse_by / abs(best or value)


def primal_integral(result: Result, best: float | None, tolerance: float = 0.0) -> float:
    """The primal integral of Berthold (2013), in seconds, up to the time limit.

    With no solution, the gap is 1.
    """

    def primal_gap(value: float) -> float:
        assert best is not None
        if gap_percent(value, best, _sense(result), tolerance) <= 0:
            return 0.0
        return 1.0 if value * best < 0 else abs(value - best) / max(abs(value), abs(best))

    limit, total, since, gap = result.run.time_limit, 0.0, 0.0, 1.0
    for seconds, value in () if result.failed else result.trace:
        now = min(seconds, limit)
        total, since, gap = total + gap * (now - since), now, primal_gap(value)
    return total + gap * (limit - since)


def announcements(outcomes: Sequence[Outcome], frame: pd.DataFrame) -> Iterator[str]:
    """A line for each instance on which a checked solution beats the best known value."""
    records = frame[frame.new_best].sort_values("gap", kind="stable")
    for position in records.drop_duplicates("instance_digest").sort_index().index:
        entry, result = outcomes[position]
        assert entry.best_known is not None
        doubt = " That value is said to be optimal, so check that the instance is the same."
        yield (
            f"New best for {entry.instance}: {result.objective:.10g} by {entry.algorithm}, against"
            f" {entry.best_known.value:.10g} ({entry.best_known.source})."
            f" It is in results/{entry.result}.json.{doubt if entry.best_known.proven else ''}"
        )


def _row(outcome: Outcome, best_found: float | None) -> list[Any]:
    (entry, result), run = outcome, outcome.result.run
    known, value = entry.best_known, _objective(result)
    best, tolerance = (known.value, known.tolerance) if known else (best_found, 0.0)
    proven_infeasible = result.status == "infeasible"
    gap = 0.0 if proven_infeasible else math.nan
    if value is not None and best is not None:
        gap = gap_percent(value, best, _sense(result), tolerance)
    is_new_best = bool(
        known
        and value is not None
        and result.solution
        and beats_best_known(value, result.solution, known, _sense(result))
    )
    return [
        *(run.problem, entry.instance, entry.algorithm, run.seed, run.time_limit, result.status),
        *(math.isnan(gap), value, result.bound, best, gap, result.seconds),
        None if value is None else result.trace[-1][0] if result.trace else result.seconds,
        result.seconds if proven_infeasible else primal_integral(result, best, tolerance),
        is_new_best,
        *(result.peak_memory_mb, result.message, run.instance_digest),
    ]


def _objective(result: Result) -> float | None:
    return None if result.failed else result.objective


def _sense(result: Result) -> Sense:
    return find_problem(result.run.problem).sense
