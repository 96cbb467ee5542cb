"""A comparison of algorithms as grids of text, and as files."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from lrpbench.harness.comparing.experiment import Outcome
from lrpbench.harness.comparing.measures import announcements, runs_frame
from lrpbench.harness.comparing.results_document import (
    literature_notes,
    means_grid,
    results_csv,
    results_document,
)
from lrpbench.harness.comparing.results_table import ResultsTable
from lrpbench.harness.comparing.statistics import GROUP, mean_gaps, significance, summarise
from lrpbench.harness.documents.document import Document, Grid, Heading, as_markdown, csv_text
from lrpbench.harness.documents.latex import as_latex
from lrpbench.harness.results.provenance import describe_setting
from lrpbench.harness.store.result_store import Store
from lrpbench.support.files import write_atomically

_SUMMARY = {
    "algorithm": ("Algorithm", ""),
    "runs": ("Runs", "d"),
    "failed": ("Failed", "d"),
    "optimal": ("Proven", "d"),
    "best_gap": ("Best gap %", "z.3f"),
    "mean_gap": ("Mean gap %", "z.3f"),
    "spread": ("Spread %", ".3f"),
    "time_to_best": ("To best s", ".2f"),
    "seconds": ("Time s", ".2f"),
    "primal_integral": ("Primal integral", ".3f"),
    "wins": ("Wins", "d"),
    "ties": ("Ties", "d"),
}
_TESTS = {
    "first": ("First", ""),
    "second": ("Second", ""),
    "instances": ("Instances", "d"),
    "first_better": ("First better", "d"),
    "second_better": ("Second better", "d"),
    "p": ("p", ".2g"),
    "p_holm": ("p, Holm", ".2g"),
    "finding": ("At the level 0.05", ""),
}
_METHOD = (
    "Gaps are to the best known value or, where there is none, to the best found here. A run with"
    " no checked solution has failed, and counts as a gap of at least 100%."
)


class Summary(NamedTuple):
    """The runs' measures and statistics, worked out once for every form that they are shown in."""

    outcomes: Sequence[Outcome]
    runs: pd.DataFrame
    algorithms: pd.DataFrame
    tests: pd.DataFrame
    tables: list[ResultsTable]

    @classmethod
    def of(cls, outcomes: Sequence[Outcome], store: Store, published: bool) -> "Summary":
        runs = runs_frame(outcomes)
        groups = runs.groupby(GROUP, sort=False)
        tables = [ResultsTable.of(outcomes, group, store, published) for _, group in groups]
        return cls(outcomes, runs, summarise(runs), significance(runs), tables)

    def document(self, by_instance: bool) -> Document:
        grids = []
        groups = zip(self.runs.groupby(GROUP, sort=False), self.tables, strict=True)
        for ((problem, limit), group), table in groups:
            about = f"{problem}, {group.instance.nunique()} instances, {limit:g} s a run"
            algorithms, tests = (
                frame[(frame.problem == problem) & (frame.time_limit == limit)]
                for frame in (self.algorithms, self.tests)
            )
            grids.append(_grid(f"Summary: {about}", algorithms, _SUMMARY))
            if not tests.empty:
                grids.append(_tests(f"Paired Wilcoxon tests on the mean gaps: {about}", tests))
            if len((means := means_grid(table)).lines) > (not table.methods):
                grids.append(means)
            if by_instance:
                grids.append(_by_instance(f"Mean gap % by instance: {about}", group))
        return Document(
            title="Comparison of algorithms",
            summary=f"{len(self.runs)} runs, of which {self.runs.failed.sum()} failed.",
            grids=grids,
            notes=[
                _METHOD,
                *literature_notes(self.tables),
                *announcements(self.outcomes, self.runs),
            ],
            provenance=describe_setting([result for _, result in self.outcomes]),
        )

    def results(self) -> Document:
        return results_document(self.tables, describe_setting([r for _, r in self.outcomes]))

    def write(self, folder: Path) -> None:
        texts = {"results.csv": results_csv(self.tables)}
        for name, document in {"summary": self.document(True), "results": self.results()}.items():
            texts |= {f"{name}.md": as_markdown(document), f"{name}.tex": as_latex(document)}
        frames = {"runs": self.runs, "summary": self.algorithms, "tests": self.tests}
        for name, frame in frames.items():
            cells = frame.astype(object).where(frame.notna(), None)
            texts[f"{name}.csv"] = csv_text([list(frame.columns), *cells.to_numpy().tolist()])
        for name, text in texts.items():
            write_atomically(folder / name, text.encode())


def _tests(caption: str, tests: pd.DataFrame) -> Grid:
    finding = (tests.p_holm < 0.05).map({True: "they differ", False: "no difference shown"})
    return _grid(caption, tests.assign(finding=finding), _TESTS)._replace(keys=2)


def _by_instance(caption: str, runs: pd.DataFrame) -> Grid:
    means = mean_gaps(runs)
    best = runs.groupby(["instance", "instance_digest"]).best_known.first()
    columns = {f"gap {name}": (str(name), "z.3f") for name in means.columns}
    frame = means.add_prefix("gap ").assign(best=best).reset_index()
    return _grid(caption, frame, {"instance": ("Instance", ""), "best": ("Best", ".2f"), **columns})


def _grid(caption: str, frame: pd.DataFrame, columns: Mapping[str, tuple[str, str]]) -> Grid:
    """`columns` has the header and the format of each."""
    lines = [
        [
            "" if pd.isna(row[name]) else format(row[name], form)
            for name, (_, form) in columns.items()
        ]
        for row in frame.to_dict("records")
    ]
    return Grid(
        caption, [Heading(header, "", bool(form)) for header, form in columns.values()], lines
    )
