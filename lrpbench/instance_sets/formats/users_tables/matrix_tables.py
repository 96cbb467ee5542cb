"""A table of distances: wide, with ids on both edges, or long, with a row for each trip."""

import re
from array import array
from collections.abc import Sequence
from pathlib import Path

from lrpbench.instance_sets.formats.users_tables import headings
from lrpbench.instance_sets.formats.users_tables.headings import Choices
from lrpbench.instance_sets.formats.users_tables.matrix_cells import Cells, Lengths
from lrpbench.support.cell_values import trimmed
from lrpbench.support.errors import InputError, listed, note
from lrpbench.support.sheets import Sheet
from lrpbench.support.spreadsheets import (
    Header,
    best_header,
    filled,
    is_comment,
    possible_headers,
    require_width,
)

_ENDS = ("origin", "destination")
_TITLES = "matri|dist|road|travel|time|minut|km|miles"
_UNITS = {
    "km": "km|kms|kilomet(er|re)s?",
    "miles": "mi|miles?",
    "metres": "m|met(er|re)s?",
    "minutes": "mins?|minute[sn]?",
    "seconds": "s|secs?|seconds?",
    "hours": "h|hrs?|hours?",
}


def read_table(
    sheets: Sequence[Sheet], ids: Sequence[str], choices: Choices
) -> tuple[Lengths, str]:
    """In the order of `ids`, and the unit if a heading or the file's name says it."""
    known, rows = set(ids), possible_headers(sheets)

    def is_long(row: Header) -> bool:
        few = len(row.cells) < 40 and len(known.intersection(row.cells)) < 2
        return few and headings.count_roles(row, "", _ENDS, choices) == 2

    def merit(row: Header) -> tuple[bool, int]:
        spaced = row.sheet.delimiter == " "
        # Split at its spaces, a title such as `Minutes from depot to store` has both headings.
        long = is_long(row) and 2 < len(row.cells) <= (3 if spaced else 40)
        return long, (not spaced) if long else len(known.intersection(row.cells))

    header = best_header(rows, merit, _TITLES)
    cells, below = Cells(header.sheet, ids), [row for row in rows if row.sheet is header.sheet]
    if merit(header)[0]:
        positions = _long_columns(header, choices)
        _read_long(header, positions, cells)
        label = header.cells[positions[2]]
    elif merit(header)[1] < min(2, len(ids)):
        raise InputError(
            f"{header.sheet.name}: none of its first rows has the ids of two places, such as"
            f" {listed(ids[:2])}, or the headings origin and destination. Ids are text:"
            " 007 is not 7"
        )
    elif len(header.cells) == 3 and known.issuperset(header.cells[:2]) and len(ids) != 2:
        header = _above_the_trips(below, known)
        _read_long(header, (0, 1, 2), cells)
        label = header.cells[2]
    else:
        _read_wide(header, [row for row in below if row.line > header.line], cells)
        label = "" if header.cells[0] in known else header.cells[0]
    return cells.lengths(), _unit(label, header.sheet.title, Path(header.sheet.name).stem)


def _long_columns(header: Header, choices: Choices) -> tuple[int, int, int]:
    found = headings.assign(header, "", [*_ENDS, "value"], choices)
    others = [at for at, cell in enumerate(header.cells) if cell and at not in found.values()]
    if "value" not in found:
        if len(others) != 1:
            names = listed(header.cells[at] for at in others)
            raise InputError(
                f"{header.where}: the columns {names} could each be the value;"
                " choose with --column value=HEADING"
            )
        found["value"] = others.pop()
    if others:
        names = listed(header.cells[at] for at in others)
        note(f"{header.sheet.name}: the plan ignores the columns {names}")
    return found["origin"], found["destination"], found["value"]


def _above_the_trips(rows: Sequence[Header], known: set[str]) -> Header:
    """The header of three columns whose headings say nothing, or that have none."""
    first = next(row for row in rows if len(row.cells) == 3)
    note(f"{first.where}: the three columns are taken as origin, destination and value")
    if known.isdisjoint(first.cells[:2]):
        return first
    return Header(first.sheet, first.line - 1, [*_ENDS, ""])


def _read_long(header: Header, positions: tuple[int, int, int], cells: Cells) -> None:
    origin, destination, value = positions
    width, count, rows, words, lines = (
        len(header.cells),
        cells.count,
        cells.rows,
        cells.words,
        cells.lines,
    )
    for line, row in header.sheet.records():
        if line <= header.line:
            continue
        # Millions of rows pass here, so the usual one is not even trimmed.
        start = rows.get(row[origin]) if len(row) == width else None
        if start is None or (end := rows.get(row[destination])) is None:
            if not (row := filled(row)) or is_comment(row) or row == header.cells:
                continue
            require_width(header, line, row)
            row += [""] * width
            start, end = (cells.row_of(row[at], line) for at in (origin, destination))
            if start is None or end is None:
                continue
        if lines[at := start * count + end] and words[at].strip() != row[value].strip():
            raise InputError(
                f"{header.sheet.where(line)}: {cells.trip(at)} has another value"
                f" on line {lines[at]}"
            )
        words[at], lines[at] = row[value], line
    absent = (
        n for n in range(count) if not any(lines[n * count : (n + 1) * count] + lines[n::count])
    )
    cells.refuse(absent, "in no row")


def _read_wide(header: Header, below: Sequence[Header], cells: Cells) -> None:
    if header.cells[0] in cells.rows:  # As R writes it, with no corner.
        header = header._replace(cells=["", *header.cells])
    first = next(at for at, cell in enumerate(header.cells) if cell in cells.rows)
    edge = max(
        range(first), key=lambda at: sum("".join(r.cells[at : at + 1]) in cells.rows for r in below)
    )
    columns: dict[int, int] = {}
    for at, name in enumerate(header.cells[edge + 1 :], start=edge + 1):
        end = cells.row_of(name, header.line) if name else None
        if end is not None and columns.setdefault(end, at) != at:
            raise InputError(f"{header.where}: the id {name!r} heads two columns")
    cells.refuse((end for end in range(cells.count) if end not in columns), "above no column")
    order, width, count = (
        [columns[end] for end in range(cells.count)],
        len(header.cells),
        cells.count,
    )
    for line, row in header.sheet.records():
        if line <= header.line or not any(row):
            continue
        require_width(header, line, row if len(row) <= width else filled(row))
        row += [""] * (width - len(row))
        if not (name := trimmed(row[edge])) or (is_comment(row) and name not in cells.rows):
            continue
        if [cell.strip() for cell in row[:9]] == header.cells[:9] or (
            start := cells.row_of(name, line)
        ) is None:
            continue
        if earlier := cells.lines[start * count]:
            raise InputError(
                f"{header.sheet.where(line)}: duplicate id: {name!r} is also on line {earlier}"
            )
        cells.words[start * count : (start + 1) * count] = [row[at] for at in order]
        cells.lines[start * count : (start + 1) * count] = array("i", [line]) * count
    cells.refuse((n for n in range(count) if not cells.lines[n * count]), "beside no row")


def _unit(*labels: str) -> str:
    for label in labels:
        for word in re.findall("[a-z]+", label.casefold()):
            for unit, pattern in _UNITS.items():
                if re.fullmatch(pattern, word) and (len(word) > 1 or label is labels[0]):
                    return unit
    return ""
