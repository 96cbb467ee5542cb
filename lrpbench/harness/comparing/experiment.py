"""An experiment: the runs of one `run` command, as the store remembers them."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import msgspec

from lrpbench.expected.best_known import BestKnown
from lrpbench.harness.comparing.contenders import Contender
from lrpbench.harness.comparing.entrants import Entrant
from lrpbench.harness.results.result import Result
from lrpbench.harness.running.job import Job, make_job
from lrpbench.harness.store.audit import current
from lrpbench.harness.store.result_store import Store, key_of
from lrpbench.support.errors import InputError
from lrpbench.support.files import write_atomically
from lrpbench.support.json_files import FORMAT, convert, read_object, to_json

MAX_RUNS = 1_000_000


class Entry(msgspec.Struct, frozen=True):
    result: str
    """Its key."""
    instance: str
    algorithm: str
    best_known: BestKnown | None = None


class Experiment(msgspec.Struct, kw_only=True):
    format: int = FORMAT
    entries: list[Entry]


class Outcome(NamedTuple):
    entry: Entry
    result: Result


def plan_experiment(
    entrants: Sequence[Entrant],
    contenders: Sequence[Contender],
    seeds: int,
    time_limit: float,
    memory_limit_mb: int,
) -> tuple[Experiment, list[Job]]:
    if not 0 < (runs := len(entrants) * len(contenders) * seeds) <= MAX_RUNS:
        raise InputError(f"that makes {runs:,} runs; there must be from 1 to {MAX_RUNS:,}")
    entries, jobs = [], []
    for instance, label, known in entrants:
        for each in (c for c in contenders if c.algorithm.problem == instance.problem):
            job = make_job(instance, *each, 0, time_limit, memory_limit_mb)
            for seed in range(seeds):
                jobs.append(job.with_seed(seed))
                entries.append(Entry(key_of(jobs[-1].record), label, each.label, known))
    return Experiment(entries=entries), jobs


def save_experiment(experiment: Experiment, store: Store) -> None:
    name = hashlib.sha256("".join(entry.result for entry in experiment.entries).encode())
    path = store.folder / "experiments" / f"{name.hexdigest()[:20]}.json"
    write_atomically(path, to_json(experiment))


def stored_entries(store: Store) -> list[Entry]:
    """Of all experiments, the latest last."""
    paths = sorted(
        (store.folder / "experiments").glob("*.json"), key=lambda p: p.stat().st_mtime_ns
    )
    return [e for path in paths for e in convert(read_object(path), Experiment, path).entries]


def outcomes_of(entries: Iterable[Entry], results: Mapping[str, Result]) -> list[Outcome]:
    """Of a run that was made with several versions of its code, the last entry counts."""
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
    """For a result of no experiment."""
    return Outcome(Entry(key_of(result.run), result.run.instance, result.run.algorithm), result)


def all_outcomes(store: Store, results: Mapping[str, Result]) -> list[Outcome]:
    """Those of the experiments, and the latest of every other run."""
    entries = stored_entries(store)
    planned = {entry.result for entry in entries}
    others = current(result for key, result in results.items() if key not in planned)
    return [*outcomes_of(entries, results), *map(plain_outcome, others)]
