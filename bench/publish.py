"""Make a store's tables the published ones: python bench/publish.py DIR

Route maps of the public benchmark instances are left out, since those are not ours to ship.
"""

import re
import shutil
import sys
from pathlib import Path

from lrpbench.harness.store.result_store import Store
from lrpbench.harness.tables.plan import stored_plans
from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles, MissingFilesError
from lrpbench.instance_sets.set_catalogue import load_instance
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


def main(folder: Path) -> None:
    profiles = {plan.table: plan.profile for plan in stored_plans(Store.existing(folder))}
    if missing := [name for name in all_tables() if profiles.get(name) != "full"]:
        sys.exit(f"{folder} lacks the full profile of {', '.join(missing)}")
    shutil.rmtree(PUBLISHED)
    shutil.copytree(folder / "tables", PUBLISHED, ignore=shutil.ignore_patterns("run", "report-*"))
    for table in all_tables().values():
        if table.maps_across and needs_files(table):
            for suffix in ("png", "pdf"):
                (PUBLISHED / f"{table.id}.{suffix}").unlink()
            page = PUBLISHED / f"{table.id}.md"
            hint = "The maps show a benchmark file, so they are not kept here."
            page.write_text(re.sub(r"(?m)^!\[.*", hint, page.read_text("utf-8")), "utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
