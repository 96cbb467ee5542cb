"""The functions that `lrpbench` offers to Python programs."""

from __future__ import annotations

import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace

from lrpbench.algorithms.interface.budget import TooLargeError
from lrpbench.algorithms.interface.registry import all_algorithms, find_algorithm
from lrpbench.harness.results.records import against_best_known, best_known_for
from lrpbench.harness.results.result import Result
from lrpbench.harness.running.in_process import execute_here
from lrpbench.harness.running.job import DEFAULT_MEMORY_LIMIT_MB, DEFAULT_TIME_LIMIT, make_job
from lrpbench.harness.running.preparation import prepare
from lrpbench.harness.running.supervisor import execute, without_running
from lrpbench.harness.store.missing_plugins import report_missing_plugins
from lrpbench.harness.store.result_store import Store
from lrpbench.instance_sets import set_catalogue
from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles
from lrpbench.instance_sets.formats.users_tables.pair_options import Settings
from lrpbench.instance_sets.formats.users_tables.spreadsheet_pair import read_pair
from lrpbench.plugins.loading import load_entry_points, load_file
from lrpbench.problems.geometry import Located
from lrpbench.problems.problem import Instance
from lrpbench.problems.problem_catalogue import check, find_problem, typed_solution
from lrpbench.problems.solution import Solution
from lrpbench.support.errors import InputError, unknown_name
from lrpbench.support.files import write_output
from lrpbench.support.sheets import Source

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray
    from pandas import DataFrame


def load_plugin(path: str | Path) -> None:
    """Run a Python file so that what it defines registers, or add the paper in a folder.

    A file runs again only if it has changed.
    """
    load_entry_points()
    if Path(path).is_dir() or Path(path).suffix == ".toml":
        from lrpbench.papers import add_paper

        add_paper(path)
    else:
        load_file(path)


def load_instance(
    reference: str | Path, *, data: str | Path | None = None, rounding: str | None = None
) -> Instance:
    """Load the instance in a file, or the one called `SET/NAME`, or `NAME` if that is unique.

    `data` is a folder of benchmark files, as for `--data`. `rounding` replaces its own rule.
    """
    load_entry_points()
    instance = set_catalogue.load_instance(reference, BenchmarkFiles(Path(data) if data else None))
    if rounding is None or not isinstance(instance, Located):
        return instance
    rule = Settings(rounding=rounding).distance()["rounding"]
    return replace(instance, distance=replace(instance.distance, rounding=rule))


def load_spreadsheets(customers: Source, depots: Source | None = None, **options: Any) -> Instance:
    """Load an instance from tables of customers and depots, each a file or a DataFrame.

    One workbook may hold both.

    `options` are those of the command line: `vehicle_capacity`, `matrix` and so on. `columns` maps
    roles to headings.
    """
    load_entry_points()
    return read_pair(customers, customers if depots is None else depots, Settings(**options))


def solve(
    instance: Instance,
    algorithm: str | None = None,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    memory_limit_mb: int = DEFAULT_MEMORY_LIMIT_MB,
    seed: int = 0,
    parameters: Mapping[str, Any] | None = None,
    start: Solution | None = None,
    verbose: bool = False,
    debug: bool = False,
) -> Result:
    """Run an algorithm in a process of its own, and check what it returns.

    It finds `start` in its budget. With `verbose`, its output and its solutions are shown as they
    come. With `debug` it runs in this process, where nothing kills it or catches its exceptions.
    """
    load_entry_points()
    chosen = find_algorithm(instance.problem, algorithm, parameters or ())
    job = make_job(instance, chosen, parameters or {}, seed, time_limit, memory_limit_mb)
    if objection := chosen.objection(instance):
        raise InputError(f"{instance.name or 'the instance'}: {objection}")
    if start is not None:
        if violations := check(instance, start).violations:
            raise InputError(f"the start is not feasible: {violations[0]}")
        job = job.with_start(typed_solution(find_problem(instance.problem), start))
    if result := without_running(job):
        return result
    if debug:
        result = execute_here(job, verbose)
    else:
        prepare([job])
        result = execute(job, verbose=verbose)
    return against_best_known(result, best_known_for(instance, job.record.instance_digest))


def cost_matrix(instance: Instance) -> NDArray[np.float64]:
    """The checker's cost from the place of each row to that of each column, or inf with no road.

    The depots come first and then the customers, each in the instance's order. In `zones` the firm
    comes first, and then the nodes.
    """
    from lrpbench.algorithms.routing.distances import travel_matrix

    if not isinstance(instance, Located):
        raise InputError(f"expected an instance with places, not {type(instance).__name__}")
    return travel_matrix(instance)


def export_model(
    instance: Instance, model: str, path: str | Path, parameters: Mapping[str, Any] | None = None
) -> None:
    """Write the MILP of the algorithm `model` as .mps or .lp, for any solver."""
    path, name = Path(path), instance.name or "the instance"
    if (suffix := path.suffix.lower()) not in (".mps", ".lp"):
        raise InputError(f"{path}: the name of a model must end in .mps or .lp")
    models = {a.name: a for a in all_algorithms() if a.problem == instance.problem and a.model}
    if not (chosen := models.get(model)) or not chosen.model:
        raise unknown_name(f"{instance.problem} model", model, models)
    if objection := chosen.objection(instance):
        raise InputError(f"{name}: {objection}")
    values = {k: v for k, v in chosen.parameters(parameters or {}).items() if k != "solver"}
    try:
        write_output(path, chosen.model(instance, **values).content(suffix))
    except TooLargeError as error:
        raise InputError(f"{name}: {error}") from None


def run(
    sets: str | Path | Instance | Iterable[str | Path | Instance],
    algorithms: str | Iterable[str],
    *,
    seeds: int = 1,
    time_limit: float = DEFAULT_TIME_LIMIT,
    memory_limit_mb: int = DEFAULT_MEMORY_LIMIT_MB,
    parameters: Mapping[str, Any] | None = None,
    best_known: str | Path | None = None,
    out: str | Path | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    data: str | Path | None = None,
    published: bool = False,
    force: bool = False,
) -> DataFrame:
    """Do what the command `run` does, and return a frame with one row for each run.

    Without `out`, nothing is kept.

    The tables go to `out/tables/run`; `report(out)` adds the figures. A parameter whose value is a
    list is tried with each of its items.
    """
    from lrpbench.harness.comparing.command import Request, run_comparison
    from lrpbench.harness.comparing.measures import runs_frame
    from lrpbench.harness.comparing.summary_document import Summary

    load_entry_points()
    request = Request(
        sets=[sets] if isinstance(sets, str | Path | Instance) else sets,
        algorithms=[algorithms] if isinstance(algorithms, str) else algorithms,
        grid={k: v if isinstance(v, list) else [v] for k, v in (parameters or {}).items()},
        seeds=seeds,
        time_limit=time_limit,
        memory_limit_mb=memory_limit_mb,
        best_known=Path(best_known) if best_known else None,
        published=published,
        force=force,
    )
    files = BenchmarkFiles(Path(data) if data else None)
    with tempfile.TemporaryDirectory() as scratch:
        store = Store(Path(out or scratch))
        outcomes, _ = run_comparison(request, store, files, jobs, scheduler)
        if not out:
            return runs_frame(outcomes)
    summary = Summary.of(outcomes, store, published)
    summary.write(store.folder / "tables" / "run")
    return summary.runs


def load_results(folder: str | Path) -> DataFrame:
    """Check a store's results again, and return a frame with one row for each run."""
    from lrpbench.harness.comparing.experiment import all_outcomes, checked_results
    from lrpbench.harness.comparing.measures import runs_frame

    load_entry_points()
    results = checked_results(store := Store.existing(Path(folder)))
    report_missing_plugins(store, fatal=True)
    return runs_frame(all_outcomes(store, results))


def summarise(runs: DataFrame) -> DataFrame:
    """Summarise a frame from `run` or `load_results`, with one row for each algorithm."""
    from lrpbench.harness.comparing import statistics

    return statistics.summarise(runs)


def significance(runs: DataFrame) -> DataFrame:
    """Compare each two algorithms by a paired Wilcoxon test, with Holm's correction."""
    from lrpbench.harness.comparing import statistics

    return statistics.significance(runs)


def report(folder: str | Path) -> Path:
    """Write a store's `report.html` and its figures, and return its path."""
    from lrpbench.harness.report.page import write_report

    load_entry_points()
    return write_report(Store.existing(Path(folder)))
