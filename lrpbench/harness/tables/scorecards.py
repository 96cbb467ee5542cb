"""The verdicts and claims of each paper, counted."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from lrpbench.harness.sheets import Grid, Heading, Sheet
from lrpbench.harness.tables.comparison import Comparison
from lrpbench.harness.tables.verdicts import Verdict

AS_PINNED = "as pinned"
_ORDER = [*list(Verdict)[:4], AS_PINNED, *list(Verdict)[4:]]


class Scorecard(NamedTuple):
    paper: str
    verdicts: dict[str, int]
    """Those that occur, in their order. A match with only our own value is `AS_PINNED`."""
    claims_held: int
    claims_tested: int


def scorecard(name: str, comparisons: Sequence[Comparison]) -> Scorecard:
    cells = (cell for each in comparisons for row in each.rows for cell in row.cells.values())
    tally = Counter(
        AS_PINNED if cell.verdict is Verdict.MATCH and not cell.published else cell.verdict
        for cell in cells
    )
    tested = [f.holds for each in comparisons for f in each.findings().values() if f]
    return Scorecard(name, {v: tally[v] for v in _ORDER if tally[v]}, sum(tested), len(tested))


def scorecards(comparisons: Sequence[Comparison]) -> list[Scorecard]:
    papers = dict.fromkeys(each.table.paper for each in comparisons)
    return [scorecard(p, [c for c in comparisons if c.table.paper == p]) for p in papers]


def index_sheet(comparisons: Sequence[Comparison]) -> Sheet:
    by_table = [scorecard(each.table.id, [each]) for each in comparisons]
    always = (Verdict.MATCH, Verdict.BETTER, Verdict.WORSE, Verdict.ERRATUM, Verdict.OPEN)
    verdicts = [v for v in _ORDER if v in always or any(v in card.verdicts for card in by_table)]

    def grid(what: str, cards: list[Scorecard]) -> Grid:
        headings = [
            Heading(name, "", name != what) for name in (what, *verdicts, "claims that hold")
        ]
        lines = [
            [
                name,
                *(str(counts.get(v, "")) for v in verdicts),
                f"{held} of {tested}" * bool(tested),
            ]
            for name, counts, held, tested in cards
        ]
        return Grid(f"By {what}", headings, lines)

    profiles = " and ".join(sorted({each.profile for each in comparisons}))
    summary = f"Judged values and recomputed claims, under the profile {profiles}."
    note = "A value that is as pinned equals what lrpbench computed before. No paper prints it."
    grids = [grid("paper", scorecards(comparisons)), grid("table", by_table)]
    return Sheet("The reproduced tables", summary, grids, notes=[note], provenance=[])
