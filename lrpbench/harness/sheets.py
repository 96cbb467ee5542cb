"""A sheet: grids of text with their notes, as terminal text, Markdown and LaTeX. And CSV."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from tabulate import LATEX_ESCAPE_RULES, tabulate

_LATEX_ESCAPES = str.maketrans(
    LATEX_ESCAPE_RULES | {"|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}", "×": r"$\times$"}
)


class Heading(NamedTuple):
    """Of one printed column, such as the `paper` side of `Optimum`."""

    header: str
    side: str
    numeric: bool


class Grid(NamedTuple):
    caption: str
    headings: list[Heading]
    lines: list[list[str]]


class ClaimLine(NamedTuple):
    text: str
    verdict: str
    evidence: str


class Sheet(NamedTuple):
    title: str
    summary: str
    grids: list[Grid]
    notes: list[str]
    provenance: list[str]
    errata: Sequence[str] = ()
    claims: Sequence[ClaimLine] = ()
    figure: str | None = None

    def remarks(self) -> list[str]:
        claims = (
            f"Claim: {text}. {verdict.capitalize()}: {why}." for text, verdict, why in self.claims
        )
        return [*self.notes, *(f"Erratum, {text}" for text in self.errata), *claims]


def as_text(sheet: Sheet) -> str:
    parts = [f"{sheet.title}\n{'=' * len(sheet.title)}"]
    for grid in sheet.grids:
        headers = [
            f"{header if position == 0 else ''}\n{field.side}".removesuffix("\n")
            for header, fields in groupby(grid.headings, lambda field: field.header)
            for position, field in enumerate(fields)
        ]
        parts.append(f"{grid.caption}\n\n{_tabulate(grid, grid.lines, headers, 'simple')}")
    return "\n\n".join([*parts, "\n".join([*sheet.remarks(), sheet.summary])]) + "\n"


def as_markdown(sheet: Sheet) -> str:
    parts = [f"# {_markdown(sheet.title)}", _markdown(sheet.summary)]
    parts += map(_markdown, sheet.remarks())
    if sheet.figure:
        parts.append(f"![{_markdown(sheet.title)}]({sheet.figure})")
    for grid in sheet.grids:
        headers = [_markdown(", ".join(filter(None, (f.header, f.side)))) for f in grid.headings]
        lines = [list(map(_markdown, line)) for line in grid.lines]
        parts += [f"## {grid.caption}", _tabulate(grid, lines, headers, "pipe")]
    return "\n\n".join([*parts, *map(_markdown, sheet.provenance)]) + "\n"


def as_latex(sheet: Sheet) -> str:
    """A fragment to `\\input`."""
    parts = [r"% Needs \usepackage{booktabs,longtable}."]
    parts += (_longtable(grid, f"{sheet.title}. {grid.caption}.") for grid in sheet.grids)
    for note in [sheet.summary, *sheet.remarks(), *sheet.provenance]:
        parts.append(rf"{{\footnotesize\noindent {_latex(note)}\par}}")
    return "\n".join(parts) + "\n"


def csv_text(lines: Iterable[Iterable[object]]) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""

    def inert(value: object) -> object:
        is_formula = isinstance(value, str) and re.match(r"[=@\t\r]|[+-](?![\d.]*$)", value)
        return f"'{value}" if is_formula else value

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(inert, line) for line in lines)
    return text.getvalue()


def _tabulate(grid: Grid, lines: list[list[str]], headers: list[str], style: str) -> str:
    alignment = ["right" if field.numeric else "left" for field in grid.headings]
    return tabulate(lines, headers, style, disable_numparse=True, colalign=alignment)


def _longtable(grid: Grid, caption: str) -> str:
    headers, rules, start = [], "", 1
    for header, fields in groupby(grid.headings, lambda field: field.header):
        span = len(list(fields))
        if span > 1:
            headers.append(rf"\multicolumn{{{span}}}{{c}}{{{_latex(header)}}}")
            rules += rf"\cmidrule(lr){{{start}-{start + span - 1}}}"
        else:
            headers.append(_latex(header))
        start += span
    sides = " & ".join(field.side for field in grid.headings)
    second = rf"{rules} {sides} \\" if any(field.side for field in grid.headings) else ""
    head = rf"\toprule {' & '.join(headers)} \\ {second} \midrule"
    alignment = "".join("r" if field.numeric else "l" for field in grid.headings)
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
