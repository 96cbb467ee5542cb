"""Every claim with its verdict, as one CSV file and as one page."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from lrpbench.harness.tables.judged_table import JudgedTable
from lrpbench.io.documents.document import Document, Grid, Heading, as_markdown, csv_text
from lrpbench.support.files import write_atomically

_COLUMNS = ["paper", "table", "claim", "verdict", "evidence"]
_CHECKS = "Our own checks, and truths that cannot fail"
_SUMMARY = (
    "Each claim cites the part of its paper that makes it. It holds, or does not, on the paper's"
    " own data and method. It is replicated, or not, where something is ours, which the evidence"
    " names. Where the paper leaves a step open, every reading of it must give the same verdict."
    " A range in brackets is a 95% interval or, after a median, the middle 95% of the draws."
)


class Line(NamedTuple):
    cells: Sequence[str]
    """The text in each of the columns."""
    of_the_paper: bool


def claim_lines(comparisons: Sequence[JudgedTable]) -> list[Line]:
    return [
        Line(
            [each.table.paper, each.table.name, str(claim), finding.outcome, finding.evidence],
            claim.of_the_paper,
        )
        for each in comparisons
        for claim, finding in each.findings
    ]


def write_claims(lines: Sequence[Line], folder: Path) -> None:
    """Write both files, with the papers' claims before our own checks."""
    theirs, ours = ([list(c) for c, theirs in lines if theirs == which] for which in (True, False))
    write_atomically(folder / "claims.csv", csv_text([_COLUMNS, *theirs, *ours]).encode())
    headings = [Heading(name.capitalize(), "", False) for name in _COLUMNS]
    grids = [
        Grid(paper, headings[1:], [line[1:] for line in theirs if line[0] == paper])
        for paper in dict.fromkeys(line[0] for line in theirs)
    ]
    document = Document("Claims", _SUMMARY, [*grids, Grid(_CHECKS, headings, ours)], [], [])
    write_atomically(folder / "claims.md", as_markdown(document).encode())
