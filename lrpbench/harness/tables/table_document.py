"""A comparison as grids of text, which every output format shares."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from lrpbench.expected.loader import about_paper
from lrpbench.expected.values import Expected
from lrpbench.harness.results.provenance import describe_setting
from lrpbench.harness.tables.judged_table import Cell, JudgedTable, Row
from lrpbench.harness.tables.scorecards import scorecard
from lrpbench.io.documents.document import ClaimLine, Document, Grid, Heading
from lrpbench.papers.frames import NOT_RUN
from lrpbench.papers.table import Column

_MOST_FIELDS = 12
"""The most columns in one grid, beside the keys.

A wider table is split, so that each part fits a page.
"""


class Field(NamedTuple):
    """A heading, and its text in a row."""

    header: str
    side: str
    numeric: bool
    text: Callable[[Row], str]


def make_document(comparison: JudgedTable) -> Document:
    table, rows = comparison.table, comparison.rows
    judged = [c for c in table.columns if any(row.cells[c.name].verdict for row in rows)]
    shown = [column for column in table.columns if column not in judged]
    ran = [row for row in rows if row.status != NOT_RUN]
    grids = list(_grids("Judged", comparison, judged, rows, with_notes=True))
    grids += _grids("Shown, never judged", comparison, shown, ran if judged else rows, not judged)
    return Document(
        title=f"{table.id}: {table.title}",
        summary=summary(comparison) or "It has no value to judge.",
        grids=grids,
        notes=list(table.remarks),
        errata=list(_errata(comparison)),
        claims=list(_claims(comparison)),
        provenance=list(_provenance(comparison)),
        figure=f"{table.name}.png" if ran and (table.plot or table.maps_across) else None,
        label=table.id.replace("/", "-"),
    )


def summary(comparison: JudgedTable) -> str:
    parts = scorecard("", [comparison]).parts()
    return " ".join(f"{name.capitalize()}: {counts}." for name, counts in parts.items())


def _grids(
    caption: str, comparison: JudgedTable, columns: list[Column], rows: list[Row], with_notes: bool
) -> Iterator[Grid]:
    keys = [_key_field(position, name) for position, name in enumerate(comparison.table.keys)]
    parts: list[list[Field]] = []
    for column in columns if rows else []:
        fields = list(_fields(column, [row.cells[column.name] for row in comparison.rows]))
        if not parts or len(parts[-1]) + len(fields) > _MOST_FIELDS:
            parts.append([])
        parts[-1] += fields
    # Where nothing has run, the rows' notes still say why.
    for number, part in enumerate(list(filter(None, parts)) or (parts[:1] if with_notes else [])):
        fields = keys + part
        if with_notes and number == 0 and any(row.note for row in rows):
            fields.append(Field("Note", "", False, lambda row: " ".join(row.note.split())))
        lines = [[field.text(row) for field in fields] for row in rows]
        yield Grid(
            f"{caption}, continued" if number else caption,
            [Heading(*field[:3]) for field in fields],
            lines,
            len(keys),
        )


def _key_field(position: int, name: str) -> Field:
    return Field(name.capitalize(), "", False, lambda row: row.key[position])


def _fields(column: Column, cells: list[Cell]) -> Iterator[Field]:
    def field(side: str, text: Callable[[Cell], str], numeric: bool = True) -> Field:
        return Field(column.header, side, numeric, lambda row: text(row.cells[column.name]))

    def rounded(value: float | None) -> str:
        if value is None:
            return ""
        return f"{value:z.{column.decimals}f}" if abs(value) < 1e11 else f"{value:.2e}"

    def pin(pinned: Expected | None) -> str:
        return rounded(pinned.printed.number if pinned else None)

    if any(cell.published for cell in cells):
        yield field("paper", lambda cell: cell.published.printed.text if cell.published else "")
    if any(cell.pinned for cell in cells):
        yield field("pinned", lambda cell: pin(cell.pinned))
    if any(cell.verdict or cell.ours.text or cell.ours.value is not None for cell in cells):
        yield field(column.side, lambda cell: cell.ours.text or rounded(cell.ours.value))
    if any(cell.verdict for cell in cells):
        yield field("verdict", _verdict, numeric=False)


def _verdict(cell: Cell) -> str:
    if cell.gap is None:
        return cell.verdict or ""
    # A gap too small for two decimals gets as many as show its first digit.
    decimals = max(2, -math.floor(math.log10(abs(cell.gap) or 1)))
    return f"{cell.verdict} ({cell.gap:+.{decimals}f}%)"


def _errata(comparison: JudgedTable) -> Iterator[str]:
    rows_by_text: dict[tuple[str, str], list[str]] = {}
    for row in comparison.rows:
        for column in comparison.table.columns:
            published = row.cells[column.name].published
            if published and published.erratum and not column.versus:
                text = (
                    f"{column.header} is {published.erratum.established.text},"
                    f" not {published.printed.text}. {published.erratum.reason}"
                )
                kind = "Rounding" if published.erratum.rounding else "Erratum"
                rows_by_text.setdefault((kind, text), []).append(" ".join(row.key))
    for (kind, text), rows in rows_by_text.items():
        yield f"{kind} in {' and '.join(rows)}: {text}"


def _claims(comparison: JudgedTable) -> Iterator[ClaimLine]:
    for claim, finding in comparison.findings:
        yield ClaimLine(str(claim), finding.outcome, finding.evidence, claim.of_the_paper)


def _provenance(comparison: JudgedTable) -> Iterator[str]:
    paper = about_paper(comparison.table.paper)
    yield f"Paper: {paper.citation.removesuffix('.')}." if paper else "This table is our own."
    if comparison.results:
        yield f"Profile: {comparison.profile}."
        yield from describe_setting(comparison.results)
