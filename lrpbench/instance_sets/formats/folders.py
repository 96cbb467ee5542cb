"""A folder of instance files, with its spreadsheet of best known values."""

from pathlib import Path

from lrpbench.support.errors import InputError
from lrpbench.support.numerals import standard_form
from lrpbench.support.spreadsheets import read_rows

_NOT_INSTANCES = (".csv", ".md", ".pdf", ".png", ".html", ".py")


def instance_files(folder: Path) -> list[Path]:
    """All its files, but for hidden ones, documents and spreadsheets."""
    paths = [
        path
        for path in sorted(folder.glob("*"))
        if path.is_file()
        and path.suffix.lower() not in _NOT_INSTANCES
        and not path.name.lower().startswith((".", "readme", "licen"))
    ]
    if not paths:
        raise InputError(f"{folder}: the folder holds no instance file")
    return paths


def best_known_file(folder: Path) -> Path | None:
    """The spreadsheet with `best` in its name, such as `best-known.csv`."""
    paths = [p for p in folder.glob("*") if p.suffix.lower() == ".csv" and "best" in p.name.lower()]
    if len(paths) > 1:
        raise InputError(f"{folder}: several files may hold best known values; keep one of them")
    return paths[0] if paths else None


def read_best_known(path: Path) -> dict[str, str]:
    """By instance, with the digits as written. A row with no value is left out."""
    values: dict[str, str] = {}
    for row in read_rows(path, ["instance", "best_known"], most_rows=10**6)[0]:
        name, text = row.cells["instance"], row.cells["best_known"]
        if name in values:
            raise InputError(f"{row.where}: the instance {name!r} has a value already")
        if text:
            row.number("best_known", signed=True)
            values[name] = standard_form(text, row.mark) or text
    return values
