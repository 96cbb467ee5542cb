"""A table of distances with a row for each trip."""

import re
from collections.abc import Sequence

from lrpbench.instance_sets.formats.users_tables import headings
from lrpbench.instance_sets.formats.users_tables.headings import Choices
from lrpbench.instance_sets.formats.users_tables.matrix_cells import Cells
from lrpbench.support.errors import InputError, listed, note
from lrpbench.support.spreadsheets import Header, filled, is_comment, require_width

ENDS = ("origin", "destination")


def long_columns(
    header: Header, below: Sequence[list[str]], choices: Choices
) -> tuple[int, int, int]:
    found = headings.assign(header, "", [*ENDS, "value"], choices)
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


def read_long(header: Header, positions: tuple[int, int, int], cells: Cells) -> None:
    origin, destination, value = positions
    width, count = len(header.cells), cells.count
    rows, words, lines = cells.rows, cells.words, cells.lines
    for line, row in header.sheet.records():
        if line <= header.line:
            continue
        # Millions of rows pass here, so the usual one is not even trimmed.
        start = rows.get(row[origin]) if len(row) == width else None
        if start is None or (end := rows.get(row[destination])) is None:
            row = filled(row)
            start, end = _ends(header, line, row, (origin, destination), cells)
            if start is None or end is None:
                continue
            row += [""] * width
        if lines[at := start * count + end] and words[at].strip() != row[value].strip():
            where, earlier = header.sheet.where(line), lines[at]
            raise InputError(f"{where}: {cells.trip(at)} has another value on line {earlier}")
        words[at], lines[at] = row[value], line

    def is_absent(place: int) -> bool:
        return not any(lines[place * count : (place + 1) * count] + lines[place::count])

    cells.refuse(filter(is_absent, range(count)), "trip from or to")


def _ends(
    header: Header, line: int, row: list[str], positions: tuple[int, int], cells: Cells
) -> list[int | None]:
    """The positions of the trip's two ends, or None for an end that is none of our places."""
    if not row or is_comment(row) or row == header.cells:
        return [None, None]
    require_width(header, line, row)
    names = ["".join(row[at : at + 1]) for at in positions]
    if not all(names) and not cells.spellings.find("".join(names)):
        note(
            f"{header.sheet.where(line)}: the row is left out, because it does not name two places"
        )
        return [None, None]
    return [cells.row_of(name, line) for name in names]
