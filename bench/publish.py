"""Make a store's tables the published ones: python bench/publish.py DIR

The store must have every run of the full profile, so that all that is published comes from one run.
Route maps of the public benchmark instances are left out, since those are not ours to ship.
"""

import re
import shutil
import sys
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from statistics import fmean

from lrpbench.expected.run_times import RUN_TIMES, RunTime, run_kind
from lrpbench.harness.comparing.experiment import checked_results
from lrpbench.harness.report.pictures import Picture
from lrpbench.harness.store.result_store import Store, key_of
from lrpbench.harness.tables.claim_files import claim_lines, write_claims
from lrpbench.harness.tables.judged_table import JudgedTable, compare_all
from lrpbench.harness.tables.plan import FILES_MISSING, Plan, in_full_profile, stored_plans
from lrpbench.harness.tables.plots import figure_of
from lrpbench.harness.tables.scorecards import index_document, scorecard
from lrpbench.harness.tables.table_files import write_files
from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles, MissingFilesError
from lrpbench.instance_sets.set_catalogue import load_instance
from lrpbench.io.documents.document import as_markdown, csv_text
from lrpbench.model.result import Result
from lrpbench.papers.table import Table
from lrpbench.papers.table_catalogue import all_tables

PUBLISHED = Path(__file__).parents[1] / "paper_tables"


class NoFiles(BenchmarkFiles):
    def path(self, name: str) -> Path:
        raise MissingFilesError(name, "none may be used here")


def needs_files(table: Table) -> bool:
    try:
        for run in table.runs:
            load_instance(run.instance, NoFiles())
    except MissingFilesError:
        return True
    return False


def is_complete(plan: Plan, results: Mapping[str, Result]) -> bool:
    table, entries = all_tables()[plan.table], plan.on_both_solvers()
    needs_two_solvers = any(claim.by_solver for claim in table.claims)
    return (
        plan.profile == "full"
        and (bool(plan.repeats) == needs_two_solvers or not in_full_profile(table))
        and all(each.not_run != FILES_MISSING for each in entries)
        and all(each.result in results for each in entries if each.result)
    )


def publish_table(comparison: JudgedTable) -> None:
    table = comparison.table
    write_files(comparison, PUBLISHED)
    if table.maps_across and needs_files(table):
        page = PUBLISHED / f"{table.id}.md"
        hint = "The maps show a benchmark file, so they are not kept here."
        page.write_text(re.sub(r"(?m)^!\[.*", hint, page.read_text("utf-8")), "utf-8")
    elif figure := figure_of(comparison):
        Picture.of(table.title, figure, PUBLISHED / table.id)


def publish_scorecards(comparisons: Sequence[JudgedTable]) -> None:
    cards = [scorecard(each.table.id, [each]) for each in comparisons]
    (PUBLISHED / "README.md").write_text(as_markdown(index_document(cards, ["full"])), "utf-8")


def publish_times(results: Iterable[Result]) -> None:
    kinds = defaultdict(list)
    for result in {key_of(result.run): result for result in results}.values():
        kinds[run_kind(result.run.instance, result.run.algorithm)].append(result)
    times = {
        kind: RunTime(
            round(fmean(result.seconds for result in runs), 2),
            max((r.run.time_limit for r in runs if r.ended == "time_limit"), default=None),
        )
        for kind, runs in kinds.items()
    }
    rows = [[*kind, *time] for kind, time in sorted(times.items())]
    RUN_TIMES.write_text(csv_text([["instance", "algorithm", *RunTime._fields], *rows]), "utf-8")


def main(store: Store) -> None:
    results = checked_results(store)
    complete = {plan.table: plan for plan in stored_plans(store) if is_complete(plan, results)}
    if lacking := sorted(all_tables().keys() - complete.keys()):
        sys.exit(f"Nothing is published, since these tables are not whole: {', '.join(lacking)}")
    taken = compare_all([complete[name] for name in all_tables()], results, store)
    if failing := [each.table.id for each in taken if each.fails]:
        sys.exit(f"Nothing is published, since these tables fail: {', '.join(failing)}")
    shutil.rmtree(PUBLISHED)
    for comparison in taken:
        publish_table(comparison)
    write_claims(claim_lines(taken), PUBLISHED)
    publish_scorecards(taken)
    publish_times(result for each in taken for result in each.results)
    print(f"{len(taken)} tables are published.")


if __name__ == "__main__":
    main(Store.existing(Path(sys.argv[1])))
