"""A comparison as terminal text, Markdown, CSV and LaTeX."""

import csv
import io
import re
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path

from tabulate import LATEX_ESCAPE_RULES, tabulate

from lrpbench.harness.drawing.figures import content_of
from lrpbench.harness.tables.comparison import Comparison
from lrpbench.harness.tables.plots import figure_of
from lrpbench.harness.tables.sheet import Grid, Sheet, make_sheet
from lrpbench.support.files import write_atomically

_LATEX_ESCAPES = str.maketrans(
    LATEX_ESCAPE_RULES | {"|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}", "×": r"$\times$"}
)


def write_files(comparison: Comparison, folder: Path) -> None:
    sheet = make_sheet(comparison)
    texts = {"md": as_markdown(sheet), "csv": as_csv(comparison), "tex": as_latex(sheet)}
    files = {suffix: text.encode() for suffix, text in texts.items()}
    if figure := figure_of(comparison):
        files |= {suffix: content_of(figure, suffix) for suffix in ("png", "pdf")}
    for suffix, content in files.items():
        write_atomically(folder / f"{comparison.table.id}.{suffix}", content)


def as_text(sheet: Sheet) -> str:
    parts = [f"{sheet.title}\n{'=' * len(sheet.title)}"]
    for grid in sheet.grids:
        headers = [
            f"{header if position == 0 else ''}\n{field.side}"
            for header, fields in groupby(grid.fields, lambda field: field.header)
            for position, field in enumerate(fields)
        ]
        parts.append(f"{grid.caption}\n\n{_tabulate(grid, grid.lines, headers, 'simple')}")
    return "\n\n".join([*parts, "\n".join([*sheet.notes, f"Verdicts: {sheet.summary}."])]) + "\n"


def as_markdown(sheet: Sheet) -> str:
    parts = [f"# {_markdown(sheet.title)}", f"Verdicts: {sheet.summary}."]
    parts += map(_markdown, sheet.notes)
    if sheet.figure:
        parts.append(f"![{_markdown(sheet.title)}]({sheet.figure})")
    for grid in sheet.grids:
        headers = [_markdown(", ".join(filter(None, (f.header, f.side)))) for f in grid.fields]
        lines = [list(map(_markdown, line)) for line in grid.lines]
        parts += [f"## {grid.caption}", _tabulate(grid, lines, headers, "pipe")]
    return "\n\n".join([*parts, *map(_markdown, sheet.provenance)]) + "\n"


def as_latex(sheet: Sheet) -> str:
    """A fragment to `\\input`."""
    parts = [r"% Needs \usepackage{booktabs,longtable}."]
    parts += (_longtable(grid, f"{sheet.title}. {grid.caption}.") for grid in sheet.grids)
    for note in [f"Verdicts: {sheet.summary}.", *sheet.notes, *sheet.provenance]:
        parts.append(rf"{{\footnotesize\noindent {_latex(note)}\par}}")
    return "\n".join(parts) + "\n"


def as_csv(comparison: Comparison) -> str:
    """One line a row, with our values unrounded."""
    lines = []
    for row in comparison.rows:
        line: dict[str, object] = dict(zip(comparison.table.keys, row.key, strict=True))
        for name, cell in row.cells.items():
            line |= {
                f"{name}_paper": cell.published and cell.published.printed.text,
                f"{name}_pinned": cell.pinned and cell.pinned.printed.text,
                f"{name}_ours": cell.ours.text or cell.ours.value,
                f"{name}_verdict": cell.verdict,
            }
        lines.append(line | {"status": row.status, "note": row.note})
    names = [
        name
        for name in lines[0]
        if name.endswith("_ours") or any(line[name] is not None for line in lines)
    ]
    return csv_text([names, *([line[name] for name in names] for line in lines)])


def csv_text(lines: Iterable[Iterable[object]]) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""

    def inert(value: object) -> object:
        is_formula = isinstance(value, str) and re.match(r"[=@\t\r]|[+-](?![\d.]*$)", value)
        return f"'{value}" if is_formula else value

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(inert, line) for line in lines)
    return text.getvalue()


def _tabulate(grid: Grid, lines: list[list[str]], headers: list[str], style: str) -> str:
    alignment = ["right" if field.numeric else "left" for field in grid.fields]
    return tabulate(lines, headers, style, disable_numparse=True, colalign=alignment)


def _longtable(grid: Grid, caption: str) -> str:
    headers, rules, start = [], "", 1
    for header, fields in groupby(grid.fields, lambda field: field.header):
        span = len(list(fields))
        if span > 1:
            headers.append(rf"\multicolumn{{{span}}}{{c}}{{{_latex(header)}}}")
            rules += rf"\cmidrule(lr){{{start}-{start + span - 1}}}"
        else:
            headers.append(_latex(header))
        start += span
    sides = " & ".join(field.side for field in grid.fields)
    head = rf"\toprule {' & '.join(headers)} \\ {rules} {sides} \\ \midrule"
    alignment = "".join("r" if field.numeric else "l" for field in grid.fields)
    return "\n".join(
        [
            r"{\scriptsize\setlength{\tabcolsep}{3pt}",
            rf"\begin{{longtable}}{{{alignment}}}",
            rf"\caption{{{_latex(caption)}}} \\",
            rf"{head} \endfirsthead",
            rf"{head} \endhead",
            r"\bottomrule \endfoot",
            *(" & ".join(map(_latex, line)) + r" \\" for line in grid.lines),
            r"\end{longtable}}",
        ]
    )


def _latex(text: str) -> str:
    return text.translate(_LATEX_ESCAPES)


def _markdown(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&~$])", r"\\\1", text)
