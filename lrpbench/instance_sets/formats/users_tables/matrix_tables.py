"""Telling a wide table of distances from a long one, and its unit."""

import re
from collections.abc import Sequence
from pathlib import Path

from lrpbench.instance_sets.formats.users_tables import headings
from lrpbench.instance_sets.formats.users_tables.headings import Choices
from lrpbench.instance_sets.formats.users_tables.long_tables import ENDS, long_columns, read_long
from lrpbench.instance_sets.formats.users_tables.matrix_cells import Cells, Lengths
from lrpbench.instance_sets.formats.users_tables.wide_tables import find_edge, read_wide
from lrpbench.support.cell_values import Spellings
from lrpbench.support.errors import InputError, listed, note
from lrpbench.support.sheets import Sheet
from lrpbench.support.spreadsheets import (
    Header,
    best_header,
    possible_headers,
)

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
    """Read the distances in the order of `ids`, with the unit if a heading or the name gives it."""
    spellings, rows = Spellings(ids, ""), possible_headers(sheets)

    def merit(row: Header) -> tuple[bool, int]:
        """Split at its spaces, a title such as `Minutes from depot to store` has both headings."""
        spaced, known = row.sheet.delimiter == " ", spellings.count(row.cells)
        fits = 2 < len(row.cells) <= (3 if spaced else 40) and known < 2
        long = fits and headings.count_roles(row, "", ENDS, choices) == 2
        return long, (not spaced) if long else known

    header = best_header(rows, merit, _TITLES)
    cells, own = Cells(header.sheet, ids), [row for row in rows if row.sheet is header.sheet]
    below = [row.cells for row in own if row.line > header.line]
    if merit(header)[0]:
        positions = long_columns(header, below, choices)
        read_long(header, positions, cells)
        label = header.cells[positions[2]]
    elif merit(header)[1] < min(2, len(ids)):
        raise InputError(
            f"{header.sheet.name}: none of its first rows has the ids of two places, such as"
            f" {listed(ids[:2])}, or the headings origin and destination. Ids are compared as"
            " text, so 007 is not 7"
        )
    elif (
        len(header.cells) == 3
        and spellings.count(header.cells[:2]) == 2
        and max(map(len, below), default=3) == 3
    ):
        header = next(row for row in own if len(row.cells) == 3)
        note(f"{header.where}: the three columns are taken as origin, destination and value")
        if spellings.count(header.cells[:2]):
            header = Header(header.sheet, header.line - 1, [*ENDS, ""])
        read_long(header, (0, 1, 2), cells)
        label = header.cells[2]
    else:
        header, edge = find_edge(header, below, cells)
        read_wide(header, edge, cells)
        label = header.cells[edge]
    return cells.lengths(), _unit(label, header.sheet.title, Path(header.sheet.name).stem)


def _unit(*labels: str) -> str:
    for label in labels:
        for word in re.findall("[a-z]+", label.casefold()):
            for unit, pattern in _UNITS.items():
                if re.fullmatch(pattern, word) and (len(word) > 1 or label is labels[0]):
                    return unit
    return ""
