"""Tuning by races: Optuna proposes settings, and successive halving stops the poor ones early.

The search depends on nothing but the runs' results. So a command that is repeated asks for the same
runs, finds them in the store, and goes on where it stopped.
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import TYPE_CHECKING, Any

from lrpbench.harness.running.progress import tell
from lrpbench.harness.study.ranges import Range

if TYPE_CHECKING:
    from optuna import Study, Trial

FIELD = 8
"""The settings in a race. More would spend the budget before Optuna has learnt from any."""
FIRST_ROUND = 2
"""The runs that every setting gets. With one, a lucky seed would decide."""
_IDLE_RACES = 5
"""The search ends after so many races with no new setting, as when a few choices have run out."""


@dataclass
class Candidate:
    values: dict[str, Any]
    gaps: list[float] = field(default_factory=list)
    """Its gap on each of the first cases. A case is an instance with a seed."""

    def score(self, cases: int | None = None) -> float:
        return fmean(self.gaps[:cases])


Evaluate = Callable[[Sequence[Candidate], int], None]
"""Fills in the candidates' gaps on so many of the first cases."""


def cost_of_race(settings: int, cases: int) -> int:
    """The most runs that a race can take."""
    total = done = 0
    for stage in _stages(cases):
        total, done, settings = total + settings * (stage - done), stage, math.ceil(settings / 2)
    return total


def search(ranges: Sequence[Range], evaluate: Evaluate, cases: int, budget: int) -> list[Candidate]:
    """Return all candidates in the order of their trial, with the starting setting first."""
    import optuna

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    with warnings.catch_warnings(action="ignore"):
        sampler = optuna.samplers.TPESampler(seed=0, n_startup_trials=FIELD, multivariate=True)
    study = optuna.create_study(sampler=sampler)
    tried = [Candidate({})]
    evaluate(tried, cases)
    idle = 0
    while idle < _IDLE_RACES:
        left = budget - sum(len(each.gaps) for each in tried)
        size = max((n for n in range(FIELD + 1) if cost_of_race(n, cases) <= left), default=0)
        if size == 0:
            break
        leader, known, entries = best_of(tried), len(tried), []
        for trial in [study.ask() for _ in range(size)]:
            values = {each.name: each.suggest(trial) for each in ranges}
            if not (same := [each for each in tried if each.values == values]):
                tried.append(Candidate(values))
            entries.append((trial, (same or tried[-1:])[0]))
        _race(study, entries, leader, evaluate, cases)
        idle = 0 if len(tried) > known else idle + 1
        if not idle:
            lead = tried[0].score() - best_of(tried).score()
            tell(
                f"{sum(len(each.gaps) for each in tried)} of {budget} runs, {len(tried)} settings."
                f" The best so far has a mean gap {lead:.3f} points below the start's."
            )
    return tried


def best_of(tried: Sequence[Candidate]) -> Candidate:
    """The best of those that ran every case. Among equals it is the earliest."""
    complete = (each for each in tried if len(each.gaps) == len(tried[0].gaps))
    return min(complete, key=Candidate.score)


def _stages(cases: int) -> list[int]:
    doubling = (FIRST_ROUND << power for power in range(cases.bit_length()))
    return [*(stage for stage in doubling if stage < cases), cases]


def _race(
    study: Study,
    entries: list[tuple[Trial, Candidate]],
    leader: Candidate,
    evaluate: Evaluate,
    cases: int,
) -> None:
    """The better half goes on to twice the cases. The last one stops once it trails the leader."""
    from optuna.trial import TrialState

    for stage in _stages(cases):
        evaluate([each for _, each in entries], stage)
        for trial, each in entries:
            trial.report(each.score(stage), stage)
        if stage == cases:
            break
        entries.sort(key=lambda entry: entry[1].score(stage))
        trails = len(entries) == 1 and entries[0][1].score(stage) > leader.score(stage)
        kept = 0 if trails else math.ceil(len(entries) / 2)
        for trial, _ in entries[kept:]:
            study.tell(trial, state=TrialState.PRUNED)
        del entries[kept:]
    for trial, each in entries:
        study.tell(trial, each.score())
