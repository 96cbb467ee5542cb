"""Executing many jobs into a store, a few at a time, skipping those that it already holds."""

import hashlib
import sys
import threading
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import replace

import msgspec
import psutil

from lrpbench.harness.provenance import usable_cores, versions
from lrpbench.harness.running.job import DEFAULT_MEMORY_LIMIT_MB, Job
from lrpbench.harness.running.progress import Progress, tell
from lrpbench.harness.running.supervisor import execute
from lrpbench.harness.store import Store, key_of
from lrpbench.support.files import cache_directory, write_atomically


def run_jobs(jobs: Iterable[Job], store: Store, parallel: int | None = None) -> None:
    """Each result is stored as soon as it is in. A run that crashed earlier is tried again."""
    distinct = {key_of(job.record): job for job in jobs}
    pending = [
        job
        for key, job in distinct.items()
        if (stored := store.load(key)) is None or stored.ended == "crash"
    ]
    for complaint in store.damaged.values():
        tell(f"Running again, because its result is damaged: {complaint}")
    if len(pending) < len(distinct):
        tell(f"{len(distinct) - len(pending)} of {len(distinct)} runs are already in the store.")
    for job in {job.record.instance_digest: job for job in distinct.values()}.values():
        store.save_instance(job.instance)
    if not pending:
        return

    prepare(pending)
    cancel = threading.Event()
    with Progress(len(pending)) as progress:

        def work(job: Job) -> None:
            with progress.running(job.record):
                result = execute(job, cancel)
            store.save(result)
            progress.finished(result)

        pool = ThreadPoolExecutor(parallel or _default_parallelism(pending))
        try:
            for future in as_completed([pool.submit(work, job) for job in pending]):
                future.result()
        finally:
            cancel.set()
            pool.shutdown(cancel_futures=True)


def prepare(jobs: Iterable[Job]) -> None:
    """Compile each algorithm once, so that no timed run shares its core with a compiler."""
    for job in {(j.record.problem, j.record.algorithm): j for j in jobs}.values():
        if job.algorithm.warm_up is None:
            continue
        run = job.record
        identity = repr((run.problem, run.algorithm, run.source_digest, sys.prefix, versions()))
        marker = cache_directory() / "numba" / hashlib.sha256(identity.encode()).hexdigest()[:24]
        if not marker.exists():
            tell(f"Preparing {run.algorithm}; what it compiles is cached.")
            memory = max(run.memory_limit_mb, DEFAULT_MEMORY_LIMIT_MB)
            roomy = replace(job, record=msgspec.structs.replace(run, memory_limit_mb=memory))
            if execute(roomy, prepare_only=True).ended == "finished":
                write_atomically(marker, b"")


def _default_parallelism(jobs: Sequence[Job]) -> int:
    """One run a core, as far as the memory holds that many at their limit."""
    limit = max(job.record.memory_limit_mb for job in jobs)
    return max(1, min(usable_cores(), psutil.virtual_memory().total // 2**20 // limit))
