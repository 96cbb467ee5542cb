"""The main job: plan the tables, run what the store lacks, judge, print and write."""

from collections.abc import Iterable, Mapping, Sequence

from lrpbench.harness.audit import audited_results, latest
from lrpbench.harness.result import Result
from lrpbench.harness.running.batch import run_jobs
from lrpbench.harness.running.progress import tell
from lrpbench.harness.store import Store
from lrpbench.harness.tables.comparison import Comparison, compare_all
from lrpbench.harness.tables.formats import as_text, write_files
from lrpbench.harness.tables.plan import Planner, stored_plans
from lrpbench.harness.tables.sheet import make_sheet, summary
from lrpbench.instance_sets.downloads import HOW_TO_SUPPLY, BenchmarkFiles, MissingFilesError
from lrpbench.paper_tables.catalogue import find_tables


def reproduce(
    names: Sequence[str],
    profile: str,
    store: Store,
    files: BenchmarkFiles,
    parallel: int | None,
    memory_limit_mb: int,
    strict: bool,
) -> bool:
    """Returns whether all is well."""
    planner = Planner(files, profile, memory_limit_mb)
    plans = [planner.plan(table) for table in find_tables(names)]
    if strict and planner.missing:
        raise next(iter(planner.missing.values()))
    planner.save(plans, store)
    run_jobs(planner.jobs, store, parallel)

    comparisons = compare_all(plans, audited_results(store), store)
    for comparison in comparisons:
        write_files(comparison, store.folder / "tables")
    fine = _print(comparisons, (result for c in comparisons for result in c.results))
    if planner.missing:
        print(_missing_files(planner.missing))
    tell(f"The tables are in {store.folder / 'tables'}, as Markdown, CSV and LaTeX.")
    return fine


def diff_with_papers(store: Store) -> bool:
    results = audited_results(store)
    comparisons = compare_all(stored_plans(store), results, store)
    fine = _print(comparisons, latest(results.values(), ignoring=("source_digest",)).values())
    for complaint in store.damaged.values():
        print(f"Damaged result: {complaint}")
    print(f"{len(results)} results checked again.")
    return fine and not store.damaged


def _print(comparisons: Sequence[Comparison], results: Iterable[Result]) -> bool:
    for comparison in comparisons:
        print(as_text(make_sheet(comparison)))
    if len(comparisons) > 1:
        width = max(len(comparison.table.id) for comparison in comparisons)
        for comparison in comparisons:
            print(f"{comparison.table.id:{width}}  {summary(comparison)}")
    failures = {r.run.describe(): f"{r.status}: {r.message}" for r in results if r.failed}
    for run, failure in failures.items():
        print(f"FAILED {run}: {failure}")
    return not failures and not any(comparison.fails for comparison in comparisons)


def _missing_files(missing: Mapping[str, MissingFilesError]) -> str:
    causes = "; ".join(dict.fromkeys(error.cause for error in missing.values()))
    return (
        f"\nThe rows of {len(missing)} instances were not run: their benchmark files were not"
        f" found, and {causes}.\n{HOW_TO_SUPPLY}"
    )
