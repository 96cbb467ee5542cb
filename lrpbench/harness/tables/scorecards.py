"""The verdicts and claims of each paper, counted."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from lrpbench.expected.values import Kind
from lrpbench.harness.documents.document import Document, Grid, Heading
from lrpbench.harness.tables.judged_table import Cell, JudgedTable
from lrpbench.harness.tables.verdicts import Verdict
from lrpbench.papers.claims import Outcome

AS_PINNED = "as pinned"
_ORDER = [Verdict.MATCH, AS_PINNED, *list(Verdict)[1:]]
_NOTES = [
    "Results are what an algorithm finds. Facts describe an instance or a model, such as its number"
    " of customers. Claims are the papers' own; our checks are not counted.",
    "A value that is as pinned equals what lrpbench computed before, and no paper prints it. One"
    " that had less time is worse than the paper's, but its run had a shorter limit: seconds,"
    " where the paper gave CPLEX or LINGO hours.",
]


class Scorecard(NamedTuple):
    """Each part counts the verdicts that occur, in their order."""

    paper: str
    results: dict[str, int]
    """A match with only our own value is `AS_PINNED`."""
    facts: dict[str, int]
    claims: dict[str, int]
    """The verdicts on the paper's own claims."""

    def parts(self) -> dict[str, str]:
        """Put the parts that are not empty into words."""
        parts = {"results": self.results, "facts": self.facts, "claims": self.claims}
        return {name: _in_words(counts) for name, counts in parts.items() if counts}


def scorecard(name: str, comparisons: Sequence[JudgedTable]) -> Scorecard:
    cells = [cell for each in comparisons for row in each.rows for cell in row.cells.values()]
    outcomes = (f.outcome for each in comparisons for c, f in each.findings if c.of_the_paper)
    return Scorecard(
        name,
        _counted((_label(cell) for cell in cells if not _is_fact(cell)), _ORDER),
        _counted((_label(cell) for cell in cells if _is_fact(cell)), _ORDER),
        _counted(outcomes, Outcome),
    )


def scorecards(comparisons: Sequence[JudgedTable]) -> list[Scorecard]:
    papers = dict.fromkeys(each.table.paper for each in comparisons)
    return [scorecard(p, [c for c in comparisons if c.table.paper == p]) for p in papers]


def index_document(comparisons: Sequence[JudgedTable]) -> Document:
    def grid(what: str, cards: list[Scorecard]) -> Grid:
        parts = "results", "facts", "claims"
        headings = [Heading(name.capitalize(), "", False) for name in (what, *parts)]
        lines = [[card.paper, *(card.parts().get(part, "") for part in parts)] for card in cards]
        return Grid(f"By {what}", headings, lines)

    profiles = " and ".join(sorted({each.profile for each in comparisons}))
    summary = f"Judged values and recomputed claims, under the profile {profiles}."
    by_table = [scorecard(each.table.id, [each]) for each in comparisons]
    grids = [grid("paper", scorecards(comparisons)), grid("table", by_table)]
    links = {each.table.id: f"{each.table.id}.md" for each in comparisons}
    links["Claims"] = "claims.md"
    return Document("The reproduced tables", summary, grids, _NOTES, provenance=[], links=links)


def _is_fact(cell: Cell) -> bool:
    return cell.published is not None and cell.published.kind is Kind.FACT


def _label(cell: Cell) -> str | None:
    return AS_PINNED if cell.verdict is Verdict.MATCH and not cell.published else cell.verdict


def _counted(verdicts: Iterable[str | None], order: Iterable[str]) -> dict[str, int]:
    tally = Counter(verdicts)
    return {verdict: tally[verdict] for verdict in order if tally[verdict]}


def _in_words(counts: Mapping[str, int]) -> str:
    plurals = {"holds": "hold", "does not hold": "do not hold", "erratum": "errata"}
    return ", ".join(
        f"{count} {plurals.get(verdict, verdict) if count > 1 else verdict}"
        for verdict, count in counts.items()
    )
