"""A table of distances: wide, with ids on both edges, or long, with a row for each trip."""

import re
from array import array
from collections.abc import Iterable, Sequence
from pathlib import Path

from lrpbench.instance_sets.formats.users_tables import headings
from lrpbench.instance_sets.formats.users_tables.headings import Choices
from lrpbench.instance_sets.formats.users_tables.matrix_cells import Cells, Lengths
from lrpbench.support.cell_values import Spellings, trimmed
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
    spellings, rows = Spellings(ids, ""), possible_headers(sheets)

    def count_ids(cells: Iterable[str]) -> int:
        return len(set(map(spellings.find, cells)) - {None})

    def merit(row: Header) -> tuple[bool, int]:
        """Split at its spaces, a title such as `Minutes from depot to store` has both headings."""
        spaced, known = row.sheet.delimiter == " ", count_ids(row.cells)
        fits = 2 < len(row.cells) <= (3 if spaced else 40) and known < 2
        long = fits and headings.count_roles(row, "", _ENDS, choices) == 2
        return long, (not spaced) if long else known

    header = best_header(rows, merit, _TITLES)
    cells, own = Cells(header.sheet, ids), [row for row in rows if row.sheet is header.sheet]
    below = [row.cells for row in own if row.line > header.line]
    if merit(header)[0]:
        positions = _long_columns(header, below, choices)
        _read_long(header, positions, cells)
        label = header.cells[positions[2]]
    elif merit(header)[1] < min(2, len(ids)):
        raise InputError(
            f"{header.sheet.name}: none of its first rows has the ids of two places, such as"
            f" {listed(ids[:2])}, or the headings origin and destination. Ids are text:"
            " 007 is not 7"
        )
    elif (
        len(header.cells) == 3
        and count_ids(header.cells[:2]) == 2
        and max(map(len, below), default=3) == 3
    ):
        header = next(row for row in own if len(row.cells) == 3)
        note(f"{header.where}: the three columns are taken as origin, destination and value")
        if count_ids(header.cells[:2]):
            header = Header(header.sheet, header.line - 1, [*_ENDS, ""])
        _read_long(header, (0, 1, 2), cells)
        label = header.cells[2]
    else:
        # The column of ids has no id above it. R writes no corner, and so a shorter header.
        edges = [
            (header.cells, at) for at, cell in enumerate(header.cells) if not count_ids([cell])
        ]
        edges += [(["", *header.cells], 0), ([*header.cells, ""], len(header.cells))]
        names, edge = max(
            edges, key=lambda e: count_ids("".join(r[e[1] : e[1] + 1]) for r in below)
        )
        _read_wide(header._replace(cells=names), edge, cells)
        label = names[edge]
    return cells.lengths(), _unit(label, header.sheet.title, Path(header.sheet.name).stem)


def _long_columns(
    header: Header, below: Sequence[list[str]], choices: Choices
) -> tuple[int, int, int]:
    found = headings.assign(header, "", [*_ENDS, "value"], choices)
    others = [at for at, cell in enumerate(header.cells) if cell and at not in found.values()]
    if "value" not in found:
        numeric = [
            at
            for at in others
            if any(re.match(r"[\d.,]+\s*[a-z]*$", "".join(r[at : at + 1])) for r in below)
        ] or others
        if len(numeric) != 1:
            names = listed(header.cells[at] for at in numeric)
            raise InputError(
                f"{header.where}: the columns {names} could each be the value;"
                " choose with --column value=HEADING"
            )
        found["value"] = others.pop(others.index(numeric[0]))
    if others:
        names = listed(header.cells[at] for at in others)
        note(f"{header.sheet.name}: the plan ignores the columns {names}")
    return found["origin"], found["destination"], found["value"]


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
            if not (row[origin] and row[destination]) and not cells.spellings.find(
                row[origin] + row[destination]
            ):
                note(f"{header.sheet.where(line)}: left out, because it is no trip between places")
                continue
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


def _read_wide(header: Header, edge: int, cells: Cells) -> None:
    columns: dict[int, int] = {}
    for at, name in enumerate(header.cells):
        end = cells.row_of(name, header.line) if name and at != edge else None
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
