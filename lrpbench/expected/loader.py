"""Reading `papers/PAPER/TABLE.csv` and `pinned/PAPER/TABLE.csv`.

The first line of a file names its columns. The second gives each one's kind, or `key` for those
that name the row. An empty cell has no value.
"""

import csv
import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import msgspec

from lrpbench.expected.values import Erratum, Expected, Kind, Printed

_FOLDER = Path(__file__).parent

Values = dict[tuple[tuple[str, ...], str], Expected]
"""A table's values, by row and column."""


class ErratumEntry(msgspec.Struct, forbid_unknown_fields=True):
    table: str
    rows: list[tuple[str, ...]]
    column: str
    established: str
    reason: str
    rounding: bool = False


class Paper(msgspec.Struct, forbid_unknown_fields=True):
    citation: str
    significant_digits: int | None = None
    errata: list[ErratumEntry] = []


@cache
def about_paper(paper: str) -> Paper | None:
    """The paper's citation, or None for a group of tables that are our own."""
    path = _FOLDER / "papers" / paper / "paper.toml"
    if not path.exists():
        return None
    return msgspec.convert(tomllib.loads(path.read_text("utf-8")), Paper)


def published_values(paper: str, table: str) -> Values:
    about = about_paper(paper)
    if about is None:
        return {}
    errata = {
        (row, entry.column): Erratum(Printed(entry.established), entry.reason, entry.rounding)
        for entry in about.errata
        if entry.table == table
        for row in entry.rows
    }
    return {
        cell: Expected(
            paper, table, *cell, Printed(text, about.significant_digits), kind, errata.get(cell)
        )
        for cell, text, kind in cells_of(_FOLDER / "papers" / paper / f"{table}.csv")
    }


def published_column(paper: str, table: str, column: str) -> dict[str, float | None]:
    """One column of a published table, by the first key of each row."""
    cells = published_values(paper, table).items()
    return {row[0]: value.printed.number for (row, name), value in cells if name == column}


def pinned_path(paper: str, table: str) -> Path:
    return _FOLDER / "pinned" / paper / f"{table}.csv"


def pinned_values(paper: str, table: str) -> Values:
    """What this product computed when it was last pinned. They guard against regressions."""
    return {
        cell: Expected(paper, table, *cell, Printed(text), kind)
        for cell, text, kind in cells_of(pinned_path(paper, table))
    }


def cells_of(path: Path) -> Iterator[tuple[tuple[tuple[str, ...], str], str, Kind]]:
    if not path.exists():
        return
    columns, kinds, *rows = csv.reader(path.read_text("utf-8").splitlines())
    keys = kinds.count("key")
    for row in rows:
        for column, kind, text in list(zip(columns, kinds, row, strict=True))[keys:]:
            if text:
                yield (tuple(row[:keys]), column), text, Kind(kind)
