"""What `run` does: plan the experiment, run what the store lacks, and measure."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lrpbench.harness.comparing.contenders import Contender, line_up
from lrpbench.harness.comparing.entrants import gather
from lrpbench.harness.comparing.experiment import (
    Outcome,
    checked_results,
    outcomes_of,
    plan_experiment,
    save_experiment,
)
from lrpbench.harness.comparing.users_values import Entrant, settled
from lrpbench.harness.results.result import Result
from lrpbench.harness.running.batch import forecast, run_jobs
from lrpbench.harness.store.result_store import Store
from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles
from lrpbench.problems.problem import Instance
from lrpbench.support.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Request:
    sets: Iterable[str | Path | Instance]
    algorithms: Iterable[str]
    grid: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    seeds: int
    time_limit: float
    memory_limit_mb: int
    best_known: Path | None = None
    published: bool = False
    force: bool = False


def _cast(request: Request, files: BenchmarkFiles) -> tuple[list[Entrant], list[Contender]]:
    entrants = gather(request.sets, files, request.best_known)
    problems = list(dict.fromkeys(entrant.instance.problem for entrant in entrants))
    return entrants, line_up(request.algorithms, problems, request.grid)


def forecast_of(request: Request, store: Store, files: BenchmarkFiles, parallel: int | None) -> str:
    limits = request.time_limit, request.memory_limit_mb
    _, jobs = plan_experiment(*_cast(request, files), request.seeds, *limits)
    return forecast(jobs, store, parallel, request.force)


def run_comparison(
    request: Request,
    store: Store,
    files: BenchmarkFiles,
    parallel: int | None,
    scheduler: str | None,
) -> tuple[list[Outcome], dict[str, Result]]:
    """The experiment's outcomes, and all of the store's results, checked again."""
    entrants, contenders = _cast(request, files)
    settings = contenders, request.seeds, request.time_limit, request.memory_limit_mb
    entries, jobs = plan_experiment(entrants, *settings)
    save_experiment(entries, request.published, store)
    run_jobs(jobs, store, parallel, scheduler, force=request.force)
    if any(len(entrant.readings) > 1 for entrant in entrants):
        found = (r for entry in entries if (r := store.load(entry.result)))
        values = {r.run.instance_digest: r.objective for r in found if r.objective is not None}
        entries, _ = plan_experiment(settled(entrants, values), *settings)
        save_experiment(entries, request.published, store)
    results = checked_results(store)
    if not (outcomes := outcomes_of(entries, results)):
        raise InputError("none of the runs could be made")
    return outcomes, results
