"""A plan: which stored result answers each run of a table, or why none does."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import msgspec
from msgspec.structs import replace

from lrpbench.algorithms.interface.registry import find_algorithm
from lrpbench.algorithms.interface.solver_choice import (
    DEFAULT_SOLVER,
    SolverUnavailableError,
    second_opinion,
    solver_version,
)
from lrpbench.harness.running.job import Job, make_job
from lrpbench.harness.store.result_store import Store, key_of
from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles, MissingFilesError
from lrpbench.instance_sets.set_catalogue import load_instance
from lrpbench.problems.problem import Instance
from lrpbench.support.files import write_atomically
from lrpbench.support.json_files import FORMAT, convert, read_object, to_json
from lrpbench.table_definitions.table import Run, Table
from lrpbench.table_definitions.table_catalogue import all_tables


class Entry(msgspec.Struct, omit_defaults=True):
    instance_digest: str | None = None
    result: str | None = None
    """The key of the result, which is not in the store until the run has ended."""
    not_run: str | None = None


class Plan(msgspec.Struct, kw_only=True):
    format: int = FORMAT
    table: str
    profile: str
    entries: dict[str, Entry]
    """The entries, by the `identity` of their runs."""
    solver: str = DEFAULT_SOLVER
    repeats: dict[str, Entry] = {}
    """The models' runs on the second solver, for claims that depend on the solver."""

    @property
    def second_solver(self) -> str:
        return second_opinion(self.solver)

    def repeated(self) -> "Plan":
        return replace(self, entries=self.entries | self.repeats)


def identity(run: Run) -> str:
    parameters = "".join(f" {name}={value}" for name, value in sorted(run.parameters.items()))
    if run.algorithm is None:
        return run.instance
    return f"{run.instance} {run.algorithm} seed={run.seed}{parameters}"


class Planner:
    """Builds each instance once, however many tables use it."""

    def __init__(
        self,
        files: BenchmarkFiles,
        profile: str,
        memory_limit_mb: int,
        solver: str = DEFAULT_SOLVER,
    ) -> None:
        solver_version(solver)
        self._solver = solver
        self._files = files
        self._profile = profile
        self._memory_limit_mb = memory_limit_mb
        self._instances: dict[str, Instance] = {}
        self.jobs: list[Job] = []
        self.missing: dict[str, MissingFilesError] = {}

    def plan(self, table: Table) -> Plan:
        entries = {identity(run): self._entry(run, self._solver) for run in table.runs}
        plan = Plan(table=table.id, profile=self._profile, entries=entries, solver=self._solver)
        # The quick profile decides no claim, so a second solver would only slow it.
        if self._profile != "quick" and any(claim.by_solver for claim in table.claims):
            with suppress(SolverUnavailableError):
                repeats = {identity(r): self._entry(r, plan.second_solver) for r in table.runs}
                plan.repeats = {run: new for run, new in repeats.items() if new != entries[run]}
        return plan

    def save(self, plans: Sequence[Plan], store: Store) -> None:
        for instance in self._instances.values():
            store.save_instance(instance)
        for plan in plans:
            write_atomically(_path(store, plan.table), to_json(plan))

    def _entry(self, run: Run, solver: str) -> Entry:
        time_limit = getattr(run.limits, self._profile)
        if run.algorithm is not None and time_limit is None:
            return Entry(not_run=f"not in the {self._profile} profile")
        instance = self._instance(run.instance)
        if instance is None:
            return Entry(not_run="benchmark files missing")
        if run.algorithm is None:
            return Entry(instance.digest())
        algorithm = find_algorithm(instance.problem, run.algorithm)
        parameters = {**run.parameters, **({"solver": solver} if algorithm.takes_a_solver else {})}
        job = make_job(instance, algorithm, parameters, run.seed, time_limit, self._memory_limit_mb)
        self.jobs.append(job)
        return Entry(job.record.instance_digest, key_of(job.record))

    def _instance(self, reference: str) -> Instance | None:
        if reference not in self._instances and reference not in self.missing:
            try:
                self._instances[reference] = load_instance(reference, self._files)
            except MissingFilesError as error:
                self.missing[reference] = error
        return self._instances.get(reference)


def stored_plans(store: Store) -> list[Plan]:
    paths = sorted((store.folder / "plans").glob("*/*.json"))
    plans = [convert(read_object(path), Plan, path) for path in paths]
    order = {name: position for position, name in enumerate(all_tables())}
    return sorted(plans, key=lambda plan: order.get(plan.table, len(order)))


def _path(store: Store, table: str) -> Path:
    return store.folder / "plans" / f"{table}.json"
