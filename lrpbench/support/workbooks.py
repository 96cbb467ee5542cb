"""The sheets of an Excel workbook, as rows of text."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from lrpbench.support.cell_values import cell_text
from lrpbench.support.errors import InputError, unknown_name

MAX_UNPACKED_BYTES = 256 * 2**20
_MOST_GROWTH, _ALWAYS_SMALL = 100, 8 * 2**20
"""Real workbooks unpack to about ten times their size."""
_MOST_ROWS, _MOST_CELLS = 2**20, 32_000_000
_ROWS_AT_A_TIME = 16
_UNCALCULATED = re.compile(rb"(</f>|<f [^>]*/>)\s*(<v ?/>|<v></v>|</c>)")

Rows = Callable[[], Iterator[tuple[int, list[str]]]]


def worksheets(raw: bytes, path: Path, title: str | None) -> dict[str, Rows]:
    """The sheet with the given title or else all visible ones, by their titles."""
    with _reading(path), zipfile.ZipFile(io.BytesIO(raw)) as archive:
        if not any(name.endswith("workbook.xml") for name in archive.namelist()):
            raise InputError(
                f"{path}: this archive is not an .xlsx workbook; save it as .xlsx or CSV"
            )
        # zipfile reads no more of a member than the size that is declared here.
        unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > min(MAX_UNPACKED_BYTES, max(_ALWAYS_SMALL, _MOST_GROWTH * len(raw))):
            raise InputError(
                f"{path}: it unpacks to {unpacked / 2**20:,.0f} MiB; the limit is"
                f" {MAX_UNPACKED_BYTES // 2**20} MiB, and {_MOST_GROWTH} times the file's size"
            )
        import openpyxl

        book = partial(openpyxl.load_workbook, read_only=True, keep_links=False)
        values = book(io.BytesIO(raw), data_only=True)
        uncalculated = any(_UNCALCULATED.search(archive.read(n)) for n in archive.namelist())
        formulas = book(io.BytesIO(raw)) if uncalculated else None
    sheets = {sheet.title: sheet for sheet in values.worksheets}
    if title is None:
        wanted = [name for name, sheet in sheets.items() if sheet.sheet_state == "visible"]
    elif not (wanted := [name for name in sheets if name.casefold() == title.casefold()]):
        raise InputError(f"{path}: {unknown_name('sheet', title, sheets)}")
    if not wanted:
        raise InputError(f"{path}: the workbook has no visible sheet")
    return {n: partial(_rows, sheets[n], formulas[n] if formulas else None, path) for n in wanted}


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    """openpyxl warns of each feature that it drops, and lets any error of its parsers out."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{path}: the workbook is damaged: {str(error)[:200]}") from None


def _rows(sheet: Any, formulas: Any, path: Path) -> Iterator[tuple[int, list[str]]]:
    def rows_of(each: Any) -> Iterator[Any]:
        each.reset_dimensions()  # Some programs declare wrong ones.
        yield from each.iter_rows()

    rows, typed, line, cells = rows_of(sheet), formulas and rows_of(formulas), 0, 0
    while True:
        with _reading(path):
            batch = [(row, next(typed) if typed else row) for row in islice(rows, _ROWS_AT_A_TIME)]
            texts = [list(map(_shown, *pair)) for pair in batch]
        if not batch:
            return
        for text in texts:
            line, cells = line + 1, cells + len(text)
            if line > _MOST_ROWS or cells > _MOST_CELLS:
                limit = f"{_MOST_ROWS:,} rows or {_MOST_CELLS:,} cells"
                raise InputError(f"{path}, sheet {sheet.title!r}: past the limit of {limit}")
            yield line, text


def _shown(cell: Any, typed: Any) -> str:
    """The cell as the workbook shows it, where 7 may show as 007.

    A formula that was never calculated gives its text, so that it is not taken for an empty cell.
    """
    if (value := cell.value) is None:
        return str(typed.value) if typed.data_type == "f" and cell.data_type != "str" else ""
    if type(value) is int and re.fullmatch("00+", pattern := cell.number_format or ""):
        return str(value).zfill(len(pattern))
    return cell_text(value)
