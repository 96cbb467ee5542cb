"""The main job: plan the tables, run what the store lacks, judge, print and write."""

import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from lrpbench.algorithms.interface.solver_choice import DEFAULT_SOLVER
from lrpbench.expected.loader import users_folder
from lrpbench.harness.analysis.summary_document import Summary
from lrpbench.harness.comparing.experiment import checked_results, entries_of, stored_experiments
from lrpbench.harness.comparing.view import stored_view
from lrpbench.harness.report.comparison_files import store_outcomes
from lrpbench.harness.report.page import write_report
from lrpbench.harness.results.descriptions import print_failures
from lrpbench.harness.running.batch import run_jobs
from lrpbench.harness.running.forecast import forecast
from lrpbench.harness.running.progress import tell
from lrpbench.harness.store.audit import current
from lrpbench.harness.store.missing_plugins import report_missing_plugins
from lrpbench.harness.store.result_store import Store
from lrpbench.harness.tables.judged_table import JudgedTable, compare_all
from lrpbench.harness.tables.overview import overview
from lrpbench.harness.tables.plan import Planner, in_full_profile, stored_plans
from lrpbench.harness.tables.table_document import make_document
from lrpbench.harness.tables.table_files import write_files, write_index
from lrpbench.harness.tables.verdicts import Verdict
from lrpbench.instance_sets.downloads.benchmark_files import (
    HOW_TO_SUPPLY,
    BenchmarkFiles,
    MissingFilesError,
)
from lrpbench.io.documents.document import as_text
from lrpbench.model.result import Result
from lrpbench.papers.paper_folder import FILE_NAME, add_paper
from lrpbench.papers.table_catalogue import all_tables, find_tables
from lrpbench.support.errors import InputError

_QUICK = (
    "This was the quick profile, whose few rows decide few claims. --profile full runs them all."
)
_ONE_SOLVER = "Claims that compare models need a second solver: install the extra `scip`."


def reproduce(
    names: Sequence[str],
    profile: str,
    store: Store,
    files: BenchmarkFiles,
    parallel: int | None,
    memory_limit_mb: int,
    strict: bool,
    scheduler: str | None = None,
    print_tables: bool = False,
    force: bool = False,
    solver: str = DEFAULT_SOLVER,
    dry_run: bool = False,
) -> bool:
    """Run, judge and write the tables, and return whether all is well."""
    in_folders = [_name_of_a_folder(name) for name in names]
    names = [own or name for own, name in zip(in_folders, names, strict=True)]
    # A paper's scripts run only if its whole folder was named.
    folders = {name: folder for name in in_folders if name and (folder := users_folder(name))}
    without_tables = folders.keys() - {table.paper for table in all_tables().values()}
    wanted = [name for name in names if name not in without_tables]
    planner = Planner(files, profile, memory_limit_mb, solver)
    plans = [planner.plan(table) for table in (find_tables(wanted) if wanted or not names else ())]
    if strict and planner.missing:
        raise next(iter(planner.missing.values()))
    if dry_run:
        # The published times are those of the full profile. They are no guide to a table outside
        # it, which may run the same model on the same instance with other parameters.
        in_full = [plan for plan in plans if in_full_profile(all_tables()[plan.table])]
        timed = {e.result for plan in in_full for e in plan.on_both_solvers() if e.result}
        print(forecast(planner.jobs, store, parallel, force, timed))
        if planner.missing:
            print(
                f"Not counted: {len(planner.missing)} instances whose benchmark files are missing."
            )
        return True
    planner.save(plans, store)
    run_jobs(planner.jobs, store, parallel, scheduler, brief=not print_tables, force=force)

    # Another command may have replaced our plans in the store meanwhile.
    all_plans = {plan.table: plan for plan in [*stored_plans(store), *plans]}
    results = checked_results(store)
    everything = compare_all(all_plans.values(), results, store)
    write_index(everything, store.folder / "tables")
    by_table = {comparison.table.id: comparison for comparison in everything}
    comparisons = [by_table[plan.table] for plan in plans]
    for comparison in comparisons:
        write_files(comparison, store.folder / "tables")
    report = write_report(store, results, everything)
    fine = _print(comparisons, (r for each in comparisons for r in each.results), print_tables)
    if planner.missing:
        print(_missing_files(planner.missing))
    if profile == "quick" and any(Verdict.NOT_RUN in each.tally() for each in comparisons):
        print(f"\n{_QUICK}")
    if profile != "quick" and any(
        not plan.repeats and any(c.by_solver for c in each.table.claims) and each.results
        for plan, each in zip(plans, comparisons, strict=True)
    ):
        print(f"\n{_ONE_SOLVER}")
    sys.stdout.flush()
    for paper, folder in folders.items():
        from lrpbench.harness.what_if.papers_figures import make_figures
        from lrpbench.harness.what_if.solver import Solver

        usual = Solver(store, jobs=parallel, scheduler=scheduler, memory_limit_mb=memory_limit_mb)
        fine &= make_figures(paper, folder, usual)
    tell(f"The tables and claims are in {store.folder / 'tables'}, as Markdown, CSV and LaTeX.")
    tell(f"The report is {report}.")
    return fine


def _name_of_a_folder(word: str) -> str | None:
    """Register the paper that `FOLDER` or `FOLDER/TABLE` names, and return it as `PAPER[/TABLE]`.

    The name of a known paper or table keeps its meaning, even beside a folder of that name.
    """
    known = {name for table in all_tables().values() for name in (table.id, table.paper)}
    if word.casefold().rstrip("/") in known:
        return None
    if os.path.exists(path := Path(word)):  # noqa: PTH110
        return add_paper(path)
    if path.parent != Path() and os.path.isfile(path.parent / FILE_NAME):  # noqa: PTH113
        return f"{add_paper(path.parent)}/{path.name}"
    if word.startswith((".", os.sep)):
        raise InputError(f"{word}: there is no such folder")
    return None


def diff_with_papers(store: Store) -> bool:
    plans, results = stored_plans(store), checked_results(store)
    report_missing_plugins(store, fatal=True)
    comparisons = compare_all(plans, results, store)
    print_summary(store, results)
    fine = _print(comparisons, current(results.values()), tables=True)
    planned = {entry.result for entry in entries_of(stored_experiments(store)[-1:])}
    if unmade := planned - results.keys():
        print(f"{len(unmade)} of the last command's {len(planned)} runs have no result yet.")
    for complaint in store.damaged.values():
        print(f"Damaged result: {complaint}")
    print(f"{len(results)} results checked again.")
    return fine and not store.damaged


def print_summary(store: Store, results: Mapping[str, Result]) -> None:
    """Print the comparison of the store's runs that belong to no paper."""
    if outcomes := store_outcomes(store, results, bool(stored_plans(store))):
        summary = Summary.of(outcomes, results, store, stored_view(store))
        print(as_text(summary.document(by_instance=False)))


def _print(comparisons: Sequence[JudgedTable], results: Iterable[Result], tables: bool) -> bool:
    for comparison in comparisons if tables else ():
        print(as_text(make_document(comparison)))
    print(overview(comparisons))
    return not print_failures(results) and not any(each.fails for each in comparisons)


def _missing_files(missing: Mapping[str, MissingFilesError]) -> str:
    causes = "; ".join(dict.fromkeys(error.cause for error in missing.values()))
    return (
        f"\nThe benchmark files of {len(missing)} instances were not found, and {causes}."
        f"\n{HOW_TO_SUPPLY}"
    )
