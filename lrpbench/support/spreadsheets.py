"""A table saved as text: its delimiter, its header and its rows, wherever they are."""

import csv
import difflib
import io
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from lrpbench.support.decoding import read_text
from lrpbench.support.errors import InputError
from lrpbench.support.numerals import decimal_mark, parse_number

_DELIMITERS = ",;\t| "
_TOTALS = ("total", "totals", "grand_total", "sum", "summe", "gesamt", "totale", "totaal")
_HEADER_WITHIN = 50
"""Rows that are not blank."""


class Row(NamedTuple):
    where: str
    line: int
    cells: dict[str, str]
    mark: str = "."

    def number(self, column: str, signed: bool = False) -> float:
        return parse_number(self.cells[column], column, self.where, signed, self.mark)


class Header(NamedTuple):
    delimiter: str
    line: int
    names: list[str]


def plain_name(text: str) -> str:
    """`Opening cost (EUR)` as `opening_cost`."""
    bare = re.sub(r"\s*[(\[][^()\[\]]*[)\]]$", "", text[:200].casefold())
    return re.sub(r"[\s_-]+", "_", bare.strip("# \t"))


def read_rows(path: Path, columns: Sequence[str], most_rows: int) -> tuple[list[Row], list[str]]:
    """The rows, and the names of all columns. Of `columns`, all but the first hold numbers."""
    text = read_text(path)
    header = _find_header(text, path, columns)
    positions = {name: header.names.index(name) for name in columns}
    rows = rows_below(header, positions, text, path, most_rows)
    if not rows:
        raise InputError(f"{path}, line {header.line}: there are no rows below the header")
    if plain_name(label := rows[-1].cells[columns[0]]).rstrip(":") in _TOTALS:
        raise InputError(
            f"{rows[-1].where}: {label!r} looks like a row of totals; remove or rename it"
        )
    numbers = ((row.where, row.cells[name]) for row in rows for name in columns[1:])
    mark = decimal_mark(numbers, usual="," if header.delimiter == ";" else ".")
    return [row._replace(mark=mark) for row in rows], header.names


def rows_below(
    header: Header, positions: Mapping[str, int], text: str, path: Path, most_rows: int
) -> list[Row]:
    """Without comments, and without the header where it is repeated."""
    rows: list[Row] = []
    for line, cells in _records(text, header.delimiter, path):
        is_comment = cells[0].startswith("#") and not any(cells[1:])
        if line <= header.line or is_comment or list(map(plain_name, cells)) == header.names:
            continue
        where = f"{path}, line {line}"
        if len(cells) > len(header.names):
            hint = "; a decimal comma needs quotes, or semicolons as delimiters"
            found = f"{len(cells)} values, but the header has {len(header.names)} columns"
            raise InputError(f"{where}: {found}{hint * (header.delimiter == ',')}")
        if len(rows) == most_rows:
            raise InputError(f"{where}: more rows than the limit of {most_rows:,}")
        cells += [""] * len(header.names)
        rows.append(Row(where, line, {name: cells[at] for name, at in positions.items()}))
    return rows


def possible_headers(text: str, path: Path) -> list[Header]:
    """The first rows, under each delimiter."""
    candidates = [
        Header(delimiter, line, list(map(plain_name, cells)))
        for delimiter in _DELIMITERS
        for line, cells in islice(_records(text[:200_000], delimiter, path, False), _HEADER_WITHIN)
    ]
    if not candidates:
        raise InputError(f"{path}: the file is empty")
    return candidates


def _records(
    text: str, delimiter: str, path: Path, strict: bool = True
) -> Iterator[tuple[int, list[str]]]:
    """The first line and the trimmed cells of each row that is not blank."""
    lines = io.StringIO(text)
    reader, line = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1
    try:
        for raw in reader:
            cells = [
                unicodedata.normalize("NFC", cell).strip().strip("\u200b\ufeff") for cell in raw
            ]
            if (
                strict
                and reader.line_num > line
                and any(c.count(delimiter) > 2 and "\n" in c for c in raw)
            ):
                raise csv.Error("a quotation mark is not closed on its line")
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(f"{path}, line {line}: not valid CSV: {error}") from None


def _find_header(text: str, path: Path, columns: Sequence[str]) -> Header:
    """The row that has the most of `columns`, under any delimiter."""
    header = max(possible_headers(text, path), key=lambda h: len(set(columns) & set(h.names)))
    where = f"{path}, line {header.line}"
    if not set(columns) & set(header.names):
        raise InputError(f"{where}: there is no header with the columns {', '.join(columns)}")
    for name in columns:
        if header.names.count(name) > 1:
            raise InputError(f"{where}: the column {name!r} appears twice")
        if name not in header.names:
            near = difflib.get_close_matches(name, set(header.names) - set(columns), n=1)
            hint = f"; did you mean {name!r} for {near[0]!r}?" if near else ""
            raise InputError(f"{where}: the column {name!r} is missing{hint}")
    return header
