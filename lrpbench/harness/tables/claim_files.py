"""Every claim with its verdict, as one CSV file and as one page."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from lrpbench.harness.documents.document import Document, Grid, Heading, as_markdown, csv_text
from lrpbench.harness.tables.judged_table import JudgedTable
from lrpbench.support.files import write_atomically

_COLUMNS = ["paper", "table", "claim", "verdict", "evidence"]
_CHECKS = "Our own checks, and truths that cannot fail"


def write_claims(comparisons: Sequence[JudgedTable], folder: Path) -> None:
    """Write both files, with the papers' claims before our own checks."""
    theirs, ours = (list(_lines(comparisons, of_the_paper)) for of_the_paper in (True, False))
    write_atomically(folder / "claims.csv", csv_text([_COLUMNS, *theirs, *ours]).encode())
    headings = [Heading(name.capitalize(), "", False) for name in _COLUMNS]
    grids = [
        Grid(paper, headings[1:], [line[1:] for line in theirs if line[0] == paper])
        for paper in dict.fromkeys(line[0] for line in theirs)
    ]
    summary = "Each claim cites the part of its paper that makes it."
    document = Document("Claims", summary, [*grids, Grid(_CHECKS, headings, ours)], [], [])
    write_atomically(folder / "claims.md", as_markdown(document).encode())


def _lines(comparisons: Sequence[JudgedTable], of_the_paper: bool) -> Iterator[list[str]]:
    for each in comparisons:
        for claim, finding in each.findings:
            if claim.of_the_paper == of_the_paper:
                yield [each.table.paper, each.table.name, str(claim), *finding]
