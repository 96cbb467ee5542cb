"""Executing jobs on a Dask cluster. A job travels with its instance and its user's files."""

import logging
import os
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import msgspec

from lrpbench.algorithms.interface.origins import Origin
from lrpbench.algorithms.interface.registry import Algorithm, find_algorithm
from lrpbench.algorithms.interface.solver_choice import (
    DEFAULT_SOLVER,
    SolverUnavailableError,
    solver_version,
)
from lrpbench.harness.results.result import Result, RunRecord
from lrpbench.harness.running.job import Job
from lrpbench.harness.running.ledger import Ledger
from lrpbench.harness.running.preparation import prepare
from lrpbench.harness.running.progress import tell
from lrpbench.harness.running.protocol import Ended
from lrpbench.harness.running.supervisor import execute
from lrpbench.problems.problem_catalogue import find_problem
from lrpbench.support.errors import InputError

_CONNECTION_SECONDS = 10


class _Parcel(msgspec.Struct):
    record: RunRecord
    instance: msgspec.Raw
    origin: Origin | None
    needs_symmetry: bool
    files: dict[str, bytes]
    """The files' contents, by their paths on the sender's machine."""


def execute_on_cluster(
    jobs: Sequence[Job],
    address: str,
    finished: Callable[[Result], None],
    refused: Callable[[str], None],
) -> None:
    """Dask hands the runs of a worker that dies to the others. `refused` hears of a licence."""
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError(
            "--scheduler needs Dask: install lrpbench with the extra `cluster`"
        ) from None
    try:
        client = Client(address, timeout=_CONNECTION_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        if not client.nthreads():
            tell(f"The scheduler at {address} has no worker yet. Waiting for one.")
        futures = {client.submit(_execute_parcel, _parcel(job), pure=False): job for job in jobs}
        for future in as_completed(futures, loop=client.loop):
            job = futures.pop(future)
            try:
                result = msgspec.json.decode(future.result(), type=Result)
            except SolverUnavailableError as error:
                refused(str(error))
                continue
            except Exception as error:
                if future.cancelled() or client.status != "running":
                    # Or it would print the traceback of its attempt to connect again.
                    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
                    raise InputError(
                        f"the Dask scheduler at {address} was lost. Finished runs are kept, and"
                        " the same command resumes"
                    ) from None
                ended = Ended("crash", 0.0, f"on the cluster: {type(error).__name__}: {error}")
                result = Ledger(job).close(ended, 0.0, "")
            future.release()
            finished(result)


def _parcel(job: Job) -> bytes:
    origin = job.algorithm.origin
    travelling = origin.files() if origin and origin.kind != "module" else []
    files = {str(path): path.read_bytes() for path in travelling}
    instance = msgspec.Raw(msgspec.msgpack.encode(job.instance))
    parcel = _Parcel(job.record, instance, origin, job.algorithm.needs_symmetry, files)
    return msgspec.msgpack.encode(parcel)


def _execute_parcel(encoded: bytes) -> bytes:
    """Make a run on a Dask worker, where it gets a process of its own too."""
    parcel = msgspec.msgpack.decode(encoded, type=_Parcel)
    record = parcel.record
    instance_type = find_problem(record.problem).instance_type
    instance = msgspec.msgpack.decode(parcel.instance, type=instance_type)
    with tempfile.TemporaryDirectory() as folder:
        if parcel.origin is None:
            algorithm = find_algorithm(record.problem, record.algorithm)
        else:  # A user's code is loaded by the run's process, never by the worker's.
            origin = _unpacked(parcel.origin, parcel.files, Path(folder))
            algorithm = Algorithm(record.algorithm, lambda: None, "", record.problem, origin=origin)
        travelled = parcel.origin and parcel.origin.kind != "module"
        if not travelled and algorithm.digest() != record.source_digest:
            raise RuntimeError(f"the worker has another version of {record.algorithm}")
        if record.solver and record.solver != (
            version := solver_version(record.parameters.get("solver", DEFAULT_SOLVER))
        ):
            raise SolverUnavailableError(f"A worker has {version}, and not {record.solver}")
        job = Job(instance, replace(algorithm, needs_symmetry=parcel.needs_symmetry), record)
        prepare([job], parallel=1)
        return msgspec.json.encode(execute(job, _no_longer_wanted()))


def _no_longer_wanted() -> Callable[[], bool]:
    """Dask cannot stop a task's thread, so a run would go on after its client or scheduler."""
    from distributed import get_worker

    worker = get_worker()
    key = worker.get_current_task()

    def given_up() -> bool:
        task = worker.state.tasks.get(key)
        return task is None or task.state == "cancelled" or worker.status.name.startswith("clos")

    return given_up


def _unpacked(origin: Origin, files: dict[str, bytes], folder: Path) -> Origin:
    def moved(name: str) -> Path:
        return folder / os.path.relpath(name, Path(name).anchor)

    for name, content in files.items():
        moved(name).parent.mkdir(parents=True, exist_ok=True)
        moved(name).write_bytes(content)
        moved(name).chmod(0o700)
    words = tuple(str(moved(word)) if word in files else word for word in origin.words)
    if pickled := origin.pickled:
        folders = tuple(str(moved(name)) for name in pickled.folders)
        pickled = msgspec.structs.replace(pickled, folders=folders)
    return Origin(origin.kind, words, pickled)
