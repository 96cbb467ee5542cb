"""What `--dry-run` prints: how many runs remain, and how long they take."""

import math
from collections.abc import Container, Iterable, Sequence

from lrpbench.expected.run_times import run_kind, run_times
from lrpbench.harness.running.batch import default_parallelism, remaining
from lrpbench.harness.running.job import Job
from lrpbench.harness.running.supervisor import STOPPING_SECONDS
from lrpbench.harness.store.result_store import Store, key_of

_SECONDS_AROUND_A_RUN = 0.05
"""What starting, checking and storing a run costs, as docs/benchmarks.md measures it."""


def forecast(
    jobs: Iterable[Job], store: Store, parallel: int | None, force: bool, timed: Container[str] = ()
) -> str:
    """`timed` has the store keys of the runs whose time may be estimated from published runs."""
    count, left = remaining(jobs, store, force)
    lines = [f"Runs: {count}. Stored: {count - len(left)}. Remaining: {len(left)}."]
    if not left:
        return lines[0]
    cores = min(len(left), parallel or default_parallelism(left))
    if timed:
        lines += _by_published_times(left, cores, timed)
    limits = [job.record.deadline + STOPPING_SECONDS for job in left]
    lines.append(
        f"By their limits they take at most {_on_cores(limits, cores)}, plus the time to start them"
        " and to compile. Many runs end far sooner."
    )
    return "\n".join(lines)


def _by_published_times(jobs: Sequence[Job], cores: int, timed: Container[str]) -> list[str]:
    records = [job.record for job in jobs]
    times = [
        run_times().get(run_kind(each.instance, each.algorithm)) if key_of(each) in timed else None
        for each in records
    ]
    if not any(times):
        return []
    seconds = [
        _SECONDS_AROUND_A_RUN + (time.within(record.time_limit) if time else record.time_limit)
        for record, time in zip(records, times, strict=True)
    ]
    line = f"By the times of the published runs, expect about {_on_cores(seconds, cores)}."
    if unknown := times.count(None):
        line += f" That counts {unknown} of them by their limits, for want of a published time."
    return [line]


def _on_cores(seconds: Sequence[float], cores: int) -> str:
    # Graham's bound: every core is busy until the last run starts.
    longest = (sum(seconds) - max(seconds)) / cores + max(seconds)
    together = f", or {_duration(longest)} with {cores} at a time" if cores > 1 else ""
    return f"{_duration(sum(seconds))} on one core{together}"


def _duration(seconds: float) -> str:
    units = (("days", 86400), ("h", 3600), ("min", 60))
    unit, size = next(((u, size) for u, size in units if seconds >= 2 * size), ("s", 1))
    return f"{math.ceil(10 * seconds / size) / 10:,g} {unit}"
