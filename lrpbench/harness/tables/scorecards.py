"""The verdicts and claims of each paper, counted."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from lrpbench.harness.sheets import Grid, Heading, Sheet
from lrpbench.harness.tables.comparison import Comparison
from lrpbench.harness.tables.verdicts import Verdict


class Scorecard(NamedTuple):
    paper: str
    verdicts: dict[Verdict, int]
    """Those that occur, in their order."""
    claims_held: int
    claims_tested: int


def scorecard(name: str, comparisons: Sequence[Comparison]) -> Scorecard:
    tally = sum((each.tally() for each in comparisons), Counter[Verdict]())
    tested = [f.holds for each in comparisons for f in each.findings().values() if f]
    return Scorecard(name, {v: tally[v] for v in Verdict if tally[v]}, sum(tested), len(tested))


def scorecards(comparisons: Sequence[Comparison]) -> list[Scorecard]:
    papers = dict.fromkeys(each.table.paper for each in comparisons)
    return [scorecard(p, [c for c in comparisons if c.table.paper == p]) for p in papers]


def index_sheet(comparisons: Sequence[Comparison]) -> Sheet:
    by_table = [scorecard(each.table.id, [each]) for each in comparisons]
    always = (Verdict.MATCH, Verdict.BETTER, Verdict.WORSE, Verdict.ERRATUM, Verdict.OPEN)
    verdicts = [v for v in Verdict if v in always or any(v in card.verdicts for card in by_table)]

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
    grids = [grid("paper", scorecards(comparisons)), grid("table", by_table)]
    return Sheet("The reproduced tables", summary, grids, notes=[], provenance=[])
