"""Executing many jobs into a store, a few at a time, skipping those that it already holds."""

from collections.abc import Iterable, Mapping, Sequence

import psutil

from lrpbench.algorithms.interface.origins import forget_compiled_code
from lrpbench.harness.results.provenance import usable_cores
from lrpbench.harness.results.result import Result
from lrpbench.harness.running.job import Job
from lrpbench.harness.running.preparation import prepare
from lrpbench.harness.running.progress import Progress, tell
from lrpbench.harness.running.supervisor import Work, in_parallel
from lrpbench.harness.store.result_store import Store, key_of


def run_jobs(
    jobs: Iterable[Job],
    store: Store,
    parallel: int | None = None,
    scheduler: str | None = None,
    brief: bool = False,
    force: bool = False,
) -> None:
    """Each result is stored as soon as it is in. A run that crashed earlier is tried again.

    With `force` all are, and each old result stays until its new one is in.
    """
    distinct = {key_of(job.record): job for job in jobs}
    if force:
        store.mark_stale(distinct)
        for digest in {job.record.source_digest for job in distinct.values()}:
            forget_compiled_code(digest)
    pending = _pending(distinct, store)
    if not pending:
        return
    if scheduler is None:
        prepare(pending, parallel)
    with Progress(len(pending), brief) as progress:

        def finished(result: Result) -> None:
            store.save(result)
            progress.finished(result)

        def work(job: Job, execute: Work) -> None:
            with progress.running(job.record):
                result = execute(job)
            finished(result)

        if scheduler is None:
            in_parallel(work, pending, parallel or _default_parallelism(pending))
        else:
            from lrpbench.harness.running.cluster import execute_on_cluster

            execute_on_cluster(pending, scheduler, finished)


def _pending(distinct: Mapping[str, Job], store: Store) -> list[Job]:
    stored = {key: store.load(key) for key in distinct}
    unmade = [distinct[key] for key, result in stored.items() if result is None]
    late = {key for key, r in stored.items() if r and r.trace and r.trace[-1][0] > r.run.time_limit}
    if late:
        tell(
            f"{len(late)} stored results counted a solution from after the limit; they are redone."
        )
    store.mark_stale(late)
    pending = [
        distinct[key]
        for key, result in stored.items()
        if result is None or result.ended == "crash" or store.is_stale(key)
    ]
    for complaint in store.damaged.values():
        tell(f"Running again, because its result is damaged: {complaint}")
    if len(pending) < len(distinct):
        tell(f"{len(distinct) - len(pending)} of {len(distinct)} runs are already in the store.")
    if outdated := store.of_other_code(job.record for job in unmade):
        tell(
            f"{outdated} stored results came from another version of their algorithm's code, so"
            " those runs are made again. The old results stay in the store."
        )
    for job in {job.record.instance_digest: job for job in distinct.values()}.values():
        store.save_instance(job.instance)
    return pending


def _default_parallelism(jobs: Sequence[Job]) -> int:
    """One run a core, as far as the memory holds that many at their limit."""
    limit = max(job.record.memory_limit_mb for job in jobs)
    return max(1, min(usable_cores(), psutil.virtual_memory().total // 2**20 // limit))
