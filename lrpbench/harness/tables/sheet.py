"""A comparison as grids of text, which every output format shares."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from lrpbench.expected.loader import about_paper
from lrpbench.expected.values import Expected
from lrpbench.harness.tables.comparison import Cell, Comparison, Row
from lrpbench.harness.tables.verdicts import Verdict
from lrpbench.paper_tables.base import NOT_RUN, Column

_MOST_FIELDS = 12
"""Beside the keys, in one grid. A wider table is split, so that each part fits a page."""


class Field(NamedTuple):
    """One printed column, such as the `paper` side of `Optimum`."""

    header: str
    side: str
    numeric: bool
    text: Callable[[Row], str]


@dataclass(frozen=True)
class Grid:
    caption: str
    fields: list[Field]
    lines: list[list[str]]


@dataclass(frozen=True)
class Sheet:
    title: str
    summary: str
    grids: list[Grid]
    notes: list[str]
    provenance: list[str]
    figure: str | None


def make_sheet(comparison: Comparison) -> Sheet:
    table, rows = comparison.table, comparison.rows
    judged = [c for c in table.columns if any(row.cells[c.name].verdict for row in rows)]
    shown = [column for column in table.columns if column not in judged]
    ran = [row for row in rows if row.status != NOT_RUN]
    grids = list(_grids("Judged", comparison, judged, rows, with_notes=True))
    grids += _grids("Shown, never judged", comparison, shown, ran if judged else rows, not judged)
    return Sheet(
        title=f"{table.id}: {table.title}",
        summary=summary(comparison),
        grids=grids,
        notes=[*table.remarks, *_errata(comparison), *_claims(comparison)],
        provenance=list(_provenance(comparison)),
        figure=f"{table.name}.png" if table.plot or table.maps_across else None,
    )


def summary(comparison: Comparison) -> str:
    tally = comparison.tally()
    counts = [f"{tally[verdict]} {verdict}" for verdict in Verdict if tally[verdict]]
    text = ", ".join(counts) or "no value to judge"
    tested = [finding.holds for finding in comparison.findings().values() if finding]
    return f"{text}; {sum(tested)} of {len(tested)} claims hold" if tested else text


def _grids(
    caption: str, comparison: Comparison, columns: list[Column], rows: list[Row], with_notes: bool
) -> Iterator[Grid]:
    keys = [_key_field(position, name) for position, name in enumerate(comparison.table.keys)]
    parts: list[list[Field]] = []
    for column in columns if rows else []:
        fields = list(_fields(column, [row.cells[column.name] for row in comparison.rows]))
        if not parts or len(parts[-1]) + len(fields) > _MOST_FIELDS:
            parts.append([])
        parts[-1] += fields
    for number, part in enumerate(filter(None, parts)):
        fields = keys + part
        if with_notes and number == 0 and any(row.note for row in rows):
            fields.append(Field("Note", "", False, lambda row: " ".join(row.note.split())))
        lines = [[field.text(row) for field in fields] for row in rows]
        yield Grid(f"{caption}, continued" if number else caption, fields, lines)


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
        yield field("ours", lambda cell: cell.ours.text or rounded(cell.ours.value))
    if any(cell.verdict for cell in cells):
        yield field("verdict", _verdict, numeric=False)


def _verdict(cell: Cell) -> str:
    if cell.gap is None:
        return cell.verdict or ""
    # A gap too small for two decimals gets as many as show its first digit.
    decimals = max(2, -math.floor(math.log10(abs(cell.gap) or 1)))
    return f"{cell.verdict} ({cell.gap:+.{decimals}f}%)"


def _errata(comparison: Comparison) -> Iterator[str]:
    rows_by_text: dict[str, list[str]] = {}
    for row in comparison.rows:
        for column in comparison.table.columns:
            published = row.cells[column.name].published
            if published and published.erratum:
                text = (
                    f"{column.header} is {published.erratum.established.text},"
                    f" not {published.printed.text}. {published.erratum.reason}"
                )
                rows_by_text.setdefault(text, []).append(" ".join(row.key))
    for text, rows in rows_by_text.items():
        yield f"Erratum, {' and '.join(rows)}: {text}"


def _claims(comparison: Comparison) -> Iterator[str]:
    for text, finding in comparison.findings().items():
        if finding is None:
            yield f"Claim: {text}. Not run: it needs more rows."
        else:
            verdict = "Holds" if finding.holds else "Does not hold"
            yield f"Claim: {text}. {verdict}: {finding.evidence}."


def _provenance(comparison: Comparison) -> Iterator[str]:
    if paper := about_paper(comparison.table.paper):
        yield f"Paper: {paper.citation}."
    if not (results := comparison.results):
        return
    seconds = " or ".join(f"{s:g}" for s in sorted({r.run.time_limit for r in results}))
    memory = " or ".join(map(str, sorted({r.run.memory_limit_mb for r in results})))
    yield (
        f"Profile {comparison.profile}: {len(results)} runs, each on one thread,"
        f" limited to {seconds} s and {memory} MB."
    )
    yield from sorted(
        {
            f"Machine: {r.machine.processor}, {r.machine.cores} cores, {r.machine.memory_gb:g} GB,"
            f" {r.machine.system}; {', '.join(map(' '.join, r.versions.items()))}."
            for r in results
        }
    )
