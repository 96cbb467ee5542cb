"""Tables of results as grids of text, and as CSV."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from lrpbench.expected.literature import sources
from lrpbench.harness.comparing.results_table import Figures, Line, ResultsTable
from lrpbench.harness.documents.document import Document, Grid, Heading, csv_text
from lrpbench.problems.problem_catalogue import find_problem

_RECORD, _PROVEN = "\N{DAGGER}", "*"
_KEY = (
    "Best, Mean and Time are over the seeds. Gap compares the mean with the best known value or,"
    " where there is none, with the best found here. The best of the algorithms run here is bold."
)
_MARKS = {
    _PROVEN: "* The best known value is a proven optimum.",
    _RECORD: f"{_RECORD} A checked solution beats the best known value by more than rounding.",
    "bound": "Bound is the best bound that lrpbench has proven, where the optimum is not known.",
    "failed": "A run that failed has no checked solution, and counts as a gap of at least 100%.",
}


def results_document(tables: Sequence[ResultsTable], provenance: list[str]) -> Document:
    grids = [grid for table in tables for grid in instance_grids(table)]
    return Document("Results", _KEY, grids, _notes_on(tables), provenance, label="results")


def instance_grids(table: ResultsTable) -> Iterator[Grid]:
    """Make a grid for each set, since the literature's methods differ from set to set."""
    for group in dict.fromkeys(line.group for line in table.lines):
        lines = [line for line in table.lines if line.group == group]
        about = f"{table.problem} instances" if not group else f"instances of {group}"
        yield _grid(f"The {about}, {table.time_limit:g} s a run", table, lines, only_means=False)


def means_grid(table: ResultsTable) -> Grid:
    caption = f"Means by set and size: {table.problem}, {table.time_limit:g} s a run"
    return _grid(caption, table, [line for line in table.lines if line.is_mean], only_means=True)


def _notes_on(tables: Sequence[ResultsTable]) -> list[str]:
    lines = [line for table in tables for line in table.lines]
    figures = [each for line in lines for each in line.ours.values()]
    used = {
        _PROVEN: any(line.proven for line in lines),
        _RECORD: any(each.record for each in figures),
        "bound": any(not math.isnan(line.bound) for line in lines),
        "failed": any(each.failed for each in figures),
    }
    return [text for mark, text in _MARKS.items() if used[mark]] + literature_notes(tables)


def literature_notes(tables: Sequence[ResultsTable]) -> list[str]:
    notes, lines = [], [line for table in tables for line in table.lines]
    if methods := dict.fromkeys(name for table in tables for name in table.methods):
        notes.append(
            f"The published columns are second hand, from {sources().tabulated_by}, who do not say"
            " whether a gap is a mean or a best over runs. Each gap is restated against the best"
            " known value shown here. Times are from other processors, and are not scaled. A mean"
            " is given only for a method that has all of its rows."
        )
    for name in methods:
        method = sources().methods[name]
        notes.append(f"{name}: {method.paper}. Processor: {method.processor}.")
    cited = {r for n in lines if n.theirs for r in (n.reference, n.reference.partition("/")[0])}
    return notes + [caveat for about, caveat in sources().caveats.items() if about in cited]


def results_csv(tables: Sequence[ResultsTable]) -> str:
    """The table as CSV, with unrounded values. A row of means has no `instance`."""
    rows: list[dict[str, Any]] = [
        {"problem": table.problem, "time_limit": table.time_limit, "set": line.group}
        | {"instance": line.instance, "customers": line.customers, "instances": line.instances}
        | {"best_known": line.best_known, "proven": line.proven}
        | {f"{name} {k}": v for name, f in line.ours.items() for k, v in f._asdict().items()}
        | {
            f"{name} (published) {k}": getattr(f, k)
            for name, f in line.theirs.items()
            for k in ("gap", "seconds")
        }
        | ({} if math.isnan(line.bound) else {"bound": line.bound})
        for table in tables
        for line in table.lines
    ]
    names = list(dict.fromkeys(name for row in rows for name in row))
    cells = ([None if pd.isna(row.get(name)) else row[name] for name in names] for row in rows)
    return csv_text([names, *cells])


def _grid(caption: str, table: ResultsTable, lines: Sequence[Line], only_means: bool) -> Grid:
    methods = [name for name in table.methods if any(name in line.theirs for line in lines)]
    sides = ("Best gap %", "Gap %", "Time s") if only_means else ("Best", "Mean", "Gap %", "Time s")
    bounded = any(not math.isnan(line.bound) for line in lines)
    headings = [
        Heading("Set" if only_means else "Instance", "", False),
        Heading("Instances" if only_means else "Best known", "", True),
        *([Heading("Bound", "", True)] if bounded else []),
        *(Heading(name, side, True) for name in table.algorithms for side in sides),
        *(Heading(f"{n} (published)", side, True) for n in methods for side in sides[-2:]),
    ]
    costs = [
        v
        for n in lines
        if not n.is_mean
        for v in (n.best_known, *(f.best for f in n.ours.values()))
    ]
    decimals = _decimals([cost for cost in costs if not math.isnan(cost)])
    cells, bold = [], set()
    for row, line in enumerate(lines):
        known = _number(line.best_known, decimals) + (_PROVEN if line.proven else "")
        texts = [_title(line, only_means), str(line.instances) if only_means else known]
        if bounded:
            texts.append(_number(line.bound, decimals))
        leaders = line.leaders(find_problem(table.problem).sense)
        for name in table.algorithms:
            if name in leaders and (len(table.algorithms) > 1 or not line.is_mean):
                bold.add((row, len(texts) + (len(sides) - 2) * line.is_mean))
            own = line.ours.get(name, Figures())
            first = [_number(own.best_gap, 2)] if only_means else _costs(own, decimals)
            texts += [*first, _number(own.gap, 2), _number(own.seconds, 1)]
        for theirs in (line.theirs.get(name, Figures()) for name in methods):
            texts += [_number(theirs.gap, 2), _number(theirs.seconds, int(theirs.seconds < 10))]
        cells.append(texts)
    means = frozenset(row for row, line in enumerate(lines) if line.is_mean and not only_means)
    return Grid(caption, headings, cells, 2, frozenset(bold), means, may_turn=not only_means)


def _title(line: Line, with_set: bool) -> str:
    if not line.is_mean:
        return line.instance
    size = "" if line.customers is None else f"{line.customers} customers"
    return f"{line.group or 'Others'}, {size or 'all'}" if with_set else f"Mean, {size or 'all'}"


def _costs(figures: Figures, decimals: int) -> list[str]:
    mean = f"{figures.failed} failed" if figures.failed else _number(figures.mean, decimals or 1)
    return [_number(figures.best, decimals) + _RECORD * figures.record, mean]


def _decimals(costs: Sequence[float]) -> int:
    """The decimals to print: 0 for whole costs, or else at least two, and four digits in all."""
    if all(cost.is_integer() for cost in costs):
        return 0
    return max(2, 3 - math.floor(math.log10(max(map(abs, costs)))))


def _number(value: float, decimals: int) -> str:
    return "" if math.isnan(value) else f"{value:z.{decimals}f}"
