"""The folders `tables/run`, of the last command, and `tables/store`, of all the store's runs."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from lrpbench.harness.analysis.statistics import GROUP
from lrpbench.harness.analysis.summary_document import Summary
from lrpbench.harness.comparing.experiment import entries_of, stored_experiments
from lrpbench.harness.comparing.outcomes import Outcome, all_outcomes, outcomes_of
from lrpbench.harness.comparing.view import stored_view
from lrpbench.harness.report.pictures import Picture, pictures_of
from lrpbench.harness.results.result import Result
from lrpbench.harness.store.result_store import Store

_OURS = re.compile(
    r"([a-z0-9_-]+-[\d.e+-]+[sn]?(@.*)?-)?(profiles|convergence|target|ranks|routes)\.(pdf|png)"
    r"|(results|summary)\.(md|tex|csv)|(runs|tests|groups)\.csv"
)


def store_outcomes(store: Store, results: Mapping[str, Result], papers: bool) -> list[Outcome]:
    """The runs of a store with `papers` that are in no experiment belong to those papers."""
    if papers:
        return outcomes_of(entries_of(stored_experiments(store)), results)
    return all_outcomes(store, results)


def write_tables(summary: Summary, folder: Path) -> None:
    """Write the tables, and remove the figures that showed other runs."""
    _clear(folder)
    summary.write(folder)


def write_comparisons(
    store: Store, results: Mapping[str, Result], papers: bool, last: Summary | None
) -> tuple[Summary, list[Picture]] | None:
    """Write both folders, or only the first if they would be alike. Return the store's part."""
    if not (outcomes := store_outcomes(store, results, papers)):
        return None
    view, experiments = stored_view(store), stored_experiments(store)
    if last is None:
        own = outcomes_of(experiments[-1].entries, results) if experiments else None
        last = Summary.of(own or outcomes, store, view)
    pictures = _written(last, store, "run")
    _clear(store.folder / "tables" / "store")
    if _runs(last.outcomes) == _runs(outcomes):
        return last, pictures
    whole = Summary.of(outcomes, store, view)
    return whole, _written(whole, store, "store")


def _runs(outcomes: Sequence[Outcome]) -> set[tuple[str, ...]]:
    return {(e.entry.result, e.entry.instance, e.entry.name, e.limit_rule) for e in outcomes}


def _written(summary: Summary, store: Store, name: str) -> list[Picture]:
    write_tables(summary, store.folder / "tables" / name)
    groups, target = summary.runs.groupby(GROUP, sort=False), summary.view.target_gap
    return [
        picture
        for (problem, rule), runs in groups
        for seconds in [f"{rule}s" if re.fullmatch(r"[^n@]+", str(rule)) else rule]
        for prefix in [f"{name}/{problem}-{seconds}-" if len(groups) > 1 else f"{name}/"]
        for picture in pictures_of(summary.outcomes, runs, store, prefix, target)
    ]


def _clear(folder: Path) -> None:
    """Remove what an earlier command wrote. A user's own files stay."""
    for path in folder.glob("*"):
        if _OURS.fullmatch(path.name):
            with suppress(OSError):  # Writing the new files will say what is wrong.
                path.unlink()
