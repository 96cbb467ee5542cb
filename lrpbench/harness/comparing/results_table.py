"""The table that every paper has: a row for each instance, and means by set and size."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import pandas as pd

from lrpbench.expected.best_known import reference_of
from lrpbench.expected.literature import published_runs, sources
from lrpbench.harness.comparing.experiment import Outcome
from lrpbench.harness.comparing.measures import gap_percent
from lrpbench.harness.comparing.statistics import counted_gaps
from lrpbench.harness.store.result_store import Store
from lrpbench.problems.problem import Sense, differ
from lrpbench.problems.problem_catalogue import find_problem

_ROUNDING = 0.00005
"""A published gap is in percent, with two decimals."""


class Figures(NamedTuple):
    """The figures of one method in one row. A published method has only `gap` and `seconds`."""

    best: float = math.nan
    mean: float = math.nan
    best_gap: float = math.nan
    gap: float = math.nan
    """The gap of the mean."""
    seconds: float = math.nan
    failed: int = 0
    record: bool = False


class Line(NamedTuple):
    """The row of one instance, or the mean of several such rows."""

    group: str
    instance: str
    customers: int | None
    instances: int
    best_known: float
    proven: bool
    ours: dict[str, Figures]
    theirs: dict[str, Figures]
    reference: str = ""
    """The instance's name in our sets."""
    bound: float = math.nan
    """Our bound on the optimum, if we have one and the instance is unsolved."""

    @property
    def is_mean(self) -> bool:
        return not self.instance

    def leaders(self, sense: Sense) -> set[str]:
        """The algorithms with the best solution or, among means, with the least gap."""
        sign = -1 if sense == "max" else 1
        values = {n: f.gap if self.is_mean else sign * f.best for n, f in self.ours.items()}
        least = min((v for v in values.values() if not math.isnan(v)), default=math.nan)
        return {name for name, value in values.items() if not differ(value, least)}


class ResultsTable(NamedTuple):
    """The table of the runs on one problem with one time limit."""

    problem: str
    time_limit: float
    algorithms: list[str]
    methods: list[str]
    """The published methods."""
    lines: list[Line]

    @classmethod
    def of(
        cls, outcomes: Sequence[Outcome], runs: pd.DataFrame, store: Store, published: bool
    ) -> "ResultsTable":
        """The index of `runs` is the position in `outcomes`."""
        problem, sense = runs.problem.iloc[0], find_problem(runs.problem.iloc[0]).sense
        by_instance: dict[tuple[str, str], list[Any]] = {}
        for run in counted_gaps(runs).itertuples():
            by_instance.setdefault((str(run.instance), str(run.instance_digest)), []).append(run)
        by_group: dict[str, list[Line]] = {}
        for own in by_instance.values():
            line = _line(outcomes[own[-1].Index], own, store, sense, published)
            by_group.setdefault(line.group, []).append(line)
        lines = [line for members in by_group.values() for line in _with_means(members)]
        methods = [name for name in sources().methods if any(name in n.theirs for n in lines)]
        return cls(problem, runs.time_limit.iloc[0], list(runs.algorithm.unique()), methods, lines)


def _line(outcome: Outcome, runs: list[Any], store: Store, sense: Sense, published: bool) -> Line:
    entry, digest, best_known = outcome.entry, runs[-1].instance_digest, runs[-1].best_known
    known, reference = entry.best_known, reference_of(digest) or ""
    theirs = {
        method: Figures(
            gap=gap_percent(run.cost, best_known, sense, _ROUNDING * run.reference),
            seconds=run.seconds,
        )
        for method, run in published_runs().get(reference if published else "", {}).items()
    }
    names = dict.fromkeys(run.algorithm for run in runs)
    ours = {name: _figures([r for r in runs if r.algorithm == name], sense) for name in names}
    instance = store.load_instance(digest)
    size = instance and find_problem(instance.problem).describe(instance).get("customers")
    set_name, slash, _ = entry.instance.partition("/")
    group = entry.group or (set_name if slash else "")
    name = entry.instance.removeprefix(f"{set_name}/") or "unnamed"
    proven, customers = bool(known and known.proven), int(size) if size else None
    bound = math.nan if known is None or known.bound is None else known.bound
    return Line(group, name, customers, 1, best_known, proven, ours, theirs, reference, bound)


def _figures(runs: list[Any], sense: Sense) -> Figures:
    values = [run.objective for run in runs if not math.isnan(run.objective)]
    return Figures(
        best=(max if sense == "max" else min)(values, default=math.nan),
        mean=_mean([run.objective for run in runs]),
        best_gap=min(run.gap for run in runs),
        gap=_mean([run.gap for run in runs]),
        seconds=_mean([run.seconds for run in runs]),
        failed=sum(run.failed for run in runs),
        record=any(run.new_best for run in runs),
    )


def _with_means(lines: list[Line]) -> Iterator[Line]:
    """Add rows of means. A size gets one if it has several instances, and is not the only size."""
    sizes = sorted({line.customers for line in lines}, key=lambda size: size or 0)
    for size in sizes:
        yield from (alike := [line for line in lines if line.customers == size])
        if len(alike) > 1 and len(sizes) > 1 and size is not None:
            yield _mean_line(alike, size)
    if len(lines) > 1:
        yield _mean_line(lines, None)


def _mean_line(lines: list[Line], customers: int | None) -> Line:
    def means(columns: list[dict[str, Figures]]) -> dict[str, Figures]:
        """Average each method that has every row. A mean over fewer could not be compared."""
        complete = (name for name in columns[0] if all(name in each for each in columns))
        return {name: _mean_figures([each[name] for each in columns]) for name in complete}

    best_known = _mean([line.best_known for line in lines])
    ours, theirs = means([line.ours for line in lines]), means([line.theirs for line in lines])
    return Line(lines[0].group, "", customers, len(lines), best_known, False, ours, theirs)


def _mean_figures(rows: list[Figures]) -> Figures:
    best, mean, best_gap, gap, seconds, *_ = map(_mean, zip(*rows, strict=True))
    return Figures(best, mean, best_gap, gap, seconds, sum(row.failed for row in rows))


def _mean(values: Sequence[float]) -> float:
    return math.fsum(values) / len(values)
