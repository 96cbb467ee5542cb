"""An experiment: the runs of one `run` command, as the store remembers them."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from typing import NamedTuple

import msgspec

from lrpbench.expected.best_known import BestKnown, best_known_of
from lrpbench.harness.comparing.contenders import Contender
from lrpbench.harness.comparing.users_values import Entrant
from lrpbench.harness.results.records import against_best_known
from lrpbench.harness.results.result import Result
from lrpbench.harness.running.job import Job, make_job
from lrpbench.harness.store.audit import audited_results, current
from lrpbench.harness.store.result_store import Store, key_of
from lrpbench.problems.problem_catalogue import find_problem
from lrpbench.support.errors import InputError
from lrpbench.support.files import write_atomically
from lrpbench.support.json_files import FORMAT, convert, read_object, to_json

MAX_RUNS = 1_000_000


class Entry(msgspec.Struct, frozen=True):
    result: str
    """The key of the run's result."""
    instance: str
    algorithm: str
    best_known: BestKnown | None = None
    group: str = ""
    """The instance's set or folder."""


class Experiment(msgspec.Struct, kw_only=True):
    format: int = FORMAT
    entries: list[Entry]
    published: bool = False
    """Whether its table has the literature's columns."""
    created: str = ""


class Outcome(NamedTuple):
    entry: Entry
    result: Result


def plan_experiment(
    entrants: Sequence[Entrant],
    contenders: Sequence[Contender],
    seeds: int,
    time_limit: float,
    memory_limit_mb: int,
) -> tuple[list[Entry], list[Job]]:
    if not 0 < (runs := len(entrants) * len(contenders) * seeds) <= MAX_RUNS:
        raise InputError(f"that makes {runs:,} runs; there must be from 1 to {MAX_RUNS:,}")
    entries, jobs = [], []
    for instance, _, label, group, readings in entrants:
        known = readings[0] if len(readings) == 1 else None
        for each in (c for c in contenders if c.algorithm.problem == instance.problem):
            job = make_job(instance, *each, 0, time_limit, memory_limit_mb)
            for seed in range(seeds):
                jobs.append(job.with_seed(seed))
                entries.append(Entry(key_of(jobs[-1].record), label, each.label, known, group))
    return entries, jobs


def save_experiment(entries: list[Entry], published: bool, store: Store) -> None:
    name = hashlib.sha256("".join(entry.result for entry in entries).encode())
    now = datetime.now(UTC).isoformat(timespec="microseconds")
    path = store.folder / "experiments" / f"{name.hexdigest()[:20]}.json"
    write_atomically(path, to_json(Experiment(entries=entries, published=published, created=now)))


def stored_experiments(store: Store) -> list[Experiment]:
    """List a store's experiments, oldest first. One with no date takes that of its file."""
    paths = sorted(
        (store.folder / "experiments").glob("*.json"), key=lambda p: (p.stat().st_mtime_ns, p)
    )
    experiments = [convert(read_object(path), Experiment, path) for path in paths]
    return sorted(experiments, key=lambda each: each.created)


def stored_entries(store: Store) -> list[Entry]:
    return [entry for experiment in stored_experiments(store) for entry in experiment.entries]


def checked_results(store: Store) -> dict[str, Result]:
    """The audited results, with the experiments' bounds held against the best known values."""
    results = audited_results(store)
    for key, known in {entry.result: entry.best_known for entry in stored_entries(store)}.items():
        if result := results.get(key):
            ours = best_known_of(result.run.instance_digest, find_problem(result.run.problem).sense)
            results[key] = against_best_known(against_best_known(result, known), ours)
    return results


def outcomes_of(entries: Iterable[Entry], results: Mapping[str, Result]) -> list[Outcome]:
    """Pair the runs with their results.

    Of several versions of a run's code, the last one counts.
    """
    found = (Outcome(entry, results[entry.result]) for entry in entries if entry.result in results)
    return list(
        {
            (e.instance, e.algorithm, r.run.instance_digest, r.run.seed, r.run.time_limit): (
                Outcome(e, r)
            )
            for e, r in found
        }.values()
    )


def plain_outcome(result: Result) -> Outcome:
    """Make the outcome of a result that belongs to no experiment."""
    return Outcome(Entry(key_of(result.run), result.run.instance, result.run.algorithm), result)


def all_outcomes(store: Store, results: Mapping[str, Result]) -> list[Outcome]:
    """The outcomes of the experiments, and the latest result of every other run."""
    entries = stored_entries(store)
    planned = {entry.result for entry in entries}
    others = current(result for key, result in results.items() if key not in planned)
    return [*outcomes_of(entries, results), *map(plain_outcome, others)]
