"""Reading a paper's values, from `TABLE.csv` in its folder, and its pinned values.

The first line of a file names its columns. The second gives each one's kind, or `key` for those
that name the row. An empty cell has no value.
"""

import csv
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, NamedTuple

import msgspec

from lrpbench.expected.values import Erratum, Expected, Kind, Printed
from lrpbench.plugins.catalogue import Catalogue
from lrpbench.plugins.origins import Origin
from lrpbench.support.decoding import read_text
from lrpbench.support.errors import InputError

_FOLDER = Path(__file__).parent

Values = dict[tuple[tuple[str, ...], str], Expected]
"""A table's values, by row and column."""
Cell = tuple[tuple[tuple[str, ...], str], str, Kind]
"""A value's row and column, its text, and its kind."""


class ErratumEntry(msgspec.Struct, forbid_unknown_fields=True):
    table: str
    rows: list[tuple[str, ...]]
    column: str
    established: str
    reason: str
    rounding: bool = False


class Paper(msgspec.Struct, forbid_unknown_fields=True):
    citation: str
    significant_digits: Annotated[int, msgspec.Meta(ge=1)] | None = None
    errata: list[ErratumEntry] = []


class PaperFiles(NamedTuple):
    folder: Path
    about: Paper
    values: dict[str, list[Cell]]
    """The values of the tables that `paper.toml` declares, which are read in another form."""


def _add_our_papers() -> None:
    for path in sorted(_FOLDER.glob("papers/*/paper.toml")):
        about = msgspec.convert(tomllib.loads(path.read_text("utf-8")), Paper)
        add_paper_files(path.parent.name, PaperFiles(path.parent, about, {}), None)


_PAPERS: Catalogue[PaperFiles] = Catalogue(_add_our_papers)


def add_paper_files(paper: str, files: PaperFiles, origin: Origin | None) -> None:
    if origin and (_FOLDER / "pinned" / paper).is_dir():
        raise InputError(f"there are already tables called {paper!r}, which are built in")
    _PAPERS.add(paper, files, origin, f"paper {paper!r}")


def about_paper(paper: str) -> Paper | None:
    """The paper's citation and errata, or None for a group of tables that belongs to no paper."""
    files = _PAPERS.get(paper)
    return files.about if files else None


def users_folder(paper: str) -> Path | None:
    """The folder of a paper that a user has added."""
    files = _PAPERS.get(paper)
    return files.folder if files and _PAPERS.origin_of(paper) else None


def published_values(paper: str, table: str) -> Values:
    if (files := _PAPERS.get(paper)) is None:
        return {}
    about, declared = files.about, files.values.get(table)
    cells = cells_of(files.folder / f"{table}.csv") if declared is None else declared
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
        for cell, text, kind in cells
    }


def published_column(paper: str, table: str, column: str) -> dict[str, float | None]:
    """One column of a published table, by the first key of each row."""
    cells = published_values(paper, table).items()
    return {row[0]: value.printed.number for (row, name), value in cells if name == column}


def pinned_path(paper: str, table: str) -> Path:
    own = users_folder(paper)
    return (own / "pinned" if own else _FOLDER / "pinned" / paper) / f"{table}.csv"


def pinned_values(paper: str, table: str) -> Values:
    """What this product computed when it was last pinned. They guard against regressions."""
    return {
        cell: Expected(paper, table, *cell, Printed(text), kind)
        for cell, text, kind in cells_of(pinned_path(paper, table))
    }


def cells_of(path: Path) -> Iterator[Cell]:
    if not path.exists():
        return
    lines: list[list[str]] = [*csv.reader(read_text(path).splitlines()), [], []]
    columns, kinds, *rows = lines
    keys = kinds.count("key")
    for kind in (kind for kind in kinds[keys:] or [""] if kind not in list(Kind)):
        expected = f"`key` for the first columns, and for each other one of {', '.join(Kind)}"
        raise InputError(f"{path}, line 2: found {kind!r}; this line must have {expected}")
    for line, row in enumerate([kinds, *rows], start=2):
        if row and len(row) != len(columns):
            raise InputError(
                f"{path}, line {line}: expected {len(columns)} values, found {len(row)}"
            )
    for row in filter(None, rows):
        for column, kind, text in list(zip(columns, kinds, row, strict=True))[keys:]:
            if text:
                yield (tuple(row[:keys]), column), text, Kind(kind)
