"""A plan: which stored result answers each run of a table, or why none does."""

import os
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
from lrpbench.expected.loader import about_paper, users_folder
from lrpbench.harness.running.job import Job, make_job
from lrpbench.harness.store.result_store import Store, key_of
from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles, MissingFilesError
from lrpbench.instance_sets.set_catalogue import load_instance
from lrpbench.model.problem import Instance
from lrpbench.papers.paper_folder import add_paper, needs_no_code
from lrpbench.papers.table import Run, Table
from lrpbench.papers.table_catalogue import all_tables
from lrpbench.support.errors import InputError
from lrpbench.support.files import write_atomically
from lrpbench.support.json_files import FORMAT, convert, read_object, to_json

FILES_MISSING = "benchmark files missing"


def not_in(profile: str) -> str:
    return f"not in the {profile} profile"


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
    """The entries, by the `identities` of their runs."""
    solver: str = DEFAULT_SOLVER
    repeats: dict[str, Entry] = {}
    """The models' runs on the second solver, for claims that depend on the solver."""
    folder: str = ""
    """The folder of a user's paper, as seen from the store."""

    @property
    def second_solver(self) -> str:
        return second_opinion(self.solver)

    def repeated(self) -> "Plan":
        return replace(self, entries=self.entries | self.repeats)

    def on_both_solvers(self) -> list[Entry]:
        return [*self.entries.values(), *self.repeats.values()]


def in_full_profile(table: Table) -> bool:
    """Whether the full profile runs any of a table. The longest need the paper profile."""
    return any(run.limits.full or not run.algorithm for run in table.runs)


def identities(table: Table) -> list[str]:
    """Name each of the table's runs. Their limits count only where they differ in nothing else."""
    names = list(map(_identity, table.runs))
    last = {name: run.limits for name, run in zip(names, table.runs, strict=True)}
    return [
        name if run.limits == last[name] else f"{name} limits={tuple(run.limits)}"
        for name, run in zip(names, table.runs, strict=True)
    ]


def _identity(run: Run) -> str:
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
        runs = dict(zip(identities(table), table.runs, strict=True))
        entries = {name: self._entry(run, self._solver) for name, run in runs.items()}
        plan = Plan(table=table.id, profile=self._profile, entries=entries, solver=self._solver)
        # The quick profile decides no claim, so a second solver would only slow it.
        if self._profile != "quick" and any(claim.by_solver for claim in table.claims):
            with suppress(SolverUnavailableError):
                repeats = {name: self._entry(run, plan.second_solver) for name, run in runs.items()}
                plan.repeats = {run: new for run, new in repeats.items() if new != entries[run]}
        return plan

    def save(self, plans: Sequence[Plan], store: Store) -> None:
        for instance in self._instances.values():
            store.save_instance(instance)
        for plan in plans:
            if folder := users_folder(plan.table.partition("/")[0]):
                plan.folder = _relative(folder, store.folder.resolve())
            write_atomically(_path(store, plan.table), to_json(plan))

    def _entry(self, run: Run, solver: str) -> Entry:
        time_limit = getattr(run.limits, self._profile)
        if run.algorithm is not None and time_limit is None:
            return Entry(not_run=not_in(self._profile))
        instance = self._instance(run.instance)
        if instance is None:
            return Entry(not_run=FILES_MISSING)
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
    """The plans of the tables that are known. The others go into `store.missing`."""
    paths = sorted((store.folder / "plans").glob("*/*.json"))
    plans = [convert(read_object(path), Plan, path) for path in paths]
    for plan in plans:
        paper, folder = plan.table.partition("/")[0], store.folder / plan.folder
        if plan.folder and about_paper(paper) is None:
            with suppress(InputError):  # Naming the folder, as the message asks, will show why.
                if needs_no_code(folder):
                    add_paper(folder)
        # A table that its author has since removed from a known paper needs nothing.
        if plan.table not in all_tables() and users_folder(paper) is None:
            where = f"the folder {_relative(folder.resolve(), Path.cwd())}"
            store.missing[f"the paper {paper!r}"] = where if plan.folder else "its plug-in"
    order = {name: position for position, name in enumerate(all_tables())}
    return sorted((p for p in plans if p.table in order), key=lambda plan: order[plan.table])


def copy_plan(plan: Plan, source: Store, target: Store, name: str) -> None:
    """Copy the plan in the file `name`. If the target has it, it gains the runs that it lacked."""
    if plan.folder:
        folder = (source.folder / plan.folder).resolve()
        plan = replace(plan, folder=_relative(folder, target.folder.resolve()))
    if (copy := target.folder / name).exists() and source is not target:
        earlier = convert(read_object(copy), Plan, copy)
        made = {run: each for run, each in earlier.entries.items() if not each.not_run}
        plan = replace(earlier, entries=plan.entries | made, repeats=plan.repeats | earlier.repeats)
    write_atomically(copy, to_json(plan))


def _relative(path: Path, start: Path) -> str:
    try:
        return Path(os.path.relpath(path, start)).as_posix()
    except ValueError:  # They are on two drives of Windows.
        return str(path)


def _path(store: Store, table: str) -> Path:
    return store.folder / "plans" / f"{table}.json"
