"""What `reproduce` prints: the headlines, a scorecard, and what differs from the papers."""

import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from lrpbench.harness.tables.judged_table import Cell, JudgedTable, Row
from lrpbench.harness.tables.omissions import omission
from lrpbench.harness.tables.scorecards import scorecards
from lrpbench.harness.tables.verdicts import Verdict
from lrpbench.papers.claims import Outcome
from lrpbench.papers.table import Column

_WIDTH = 100
_MOST_FAILURES = 20
_NOT_RUN = "What has not run, and where lrpbench's repository has the published outcome"
_DIFFERENT = (Verdict.BETTER, Verdict.WORSE, Verdict.LESS_TIME, Verdict.ROUNDING, Verdict.ERRATUM)


def overview(comparisons: Sequence[JudgedTable]) -> str:
    headlines = filter(None, (each.table.headline(each.frame) for each in comparisons))
    differences = list(_differences(comparisons))
    omitted = list(_omissions(comparisons))
    parts = [
        *(textwrap.fill(headline, _WIDTH) for headline in headlines),
        "\n".join(_scorecard(comparisons)),
        "\n".join(["What differs", *map(_item, differences)]) if differences else "",
        "\n".join([_NOT_RUN, *map(_item, omitted)]) if omitted else "",
    ]
    return "\n\n".join(filter(None, parts))


def _scorecard(comparisons: Sequence[JudgedTable]) -> Iterator[str]:
    for card in scorecards(comparisons):
        if parts := card.of_what_ran().parts():
            yield card.paper
        for what, counts in parts.items():
            yield _item(f"{what.capitalize() + ':':8} {counts}")


def _omissions(comparisons: Sequence[JudgedTable]) -> Iterator[str]:
    for paper in dict.fromkeys(each.table.paper for each in comparisons):
        if found := omission([each for each in comparisons if each.table.paper == paper]):
            yield f"{paper}: {found.reason}{found.published and f' See {found.published}.'}"


def _differences(comparisons: Sequence[JudgedTable]) -> Iterator[str]:
    failures = [
        f"{cell.verdict} {each.table.id}, {_describe(row, column, cell)}"
        for each in comparisons
        for row, column, cell in _cells(each)
        if cell.verdict and cell.verdict.fails
    ]
    yield from failures[:_MOST_FAILURES]
    if len(failures) > _MOST_FAILURES:
        yield f"And {len(failures) - _MOST_FAILURES} more that fail."
    for each in comparisons:
        counts = Counter(
            (column.header, cell.verdict)
            for _, column, cell in _cells(each)
            if cell.verdict in _DIFFERENT
        )
        if counts:
            listed = "; ".join(f"{n} {verdict} in {name}" for (name, verdict), n in counts.items())
            yield f"{each.table.id}: {listed}"
        for claim, (outcome, evidence, _) in each.findings:
            if outcome is Outcome.DOES_NOT_HOLD:
                yield f"{each.table.id}: {claim}. It does not hold: {evidence}."
            elif outcome is Outcome.NOT_REPLICATED:
                yield f"{each.table.id}: {claim}. It is not replicated."


def _cells(comparison: JudgedTable) -> Iterable[tuple[Row, Column, Cell]]:
    columns = comparison.table.columns
    return ((row, column, row.cells[column.name]) for row in comparison.rows for column in columns)


def _describe(row: Row, column: Column, cell: Cell) -> str:
    ours = row.note or "no value" if cell.ours.value is None else f"{cell.ours.value:.10g}"
    moved = cell.verdict is Verdict.MOVED or cell.published is None
    target = cell.pinned if moved else cell.published
    assert target is not None, "a verdict has something to judge by"
    return f"{' '.join(row.key)}, {column.header}: {ours}, against {target.printed.text}"


def _item(text: str) -> str:
    return textwrap.fill(
        text, _WIDTH, initial_indent="  ", subsequent_indent=" " * 11, break_on_hyphens=False
    )
