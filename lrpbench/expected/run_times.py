"""How long the runs behind the published tables took, from `run_times.csv`."""

import csv
from functools import cache
from pathlib import Path
from typing import NamedTuple

RUN_TIMES = Path(__file__).with_name("run_times.csv")


class RunTime(NamedTuple):
    """The runs of one algorithm on one instance, whatever their seeds and options."""

    seconds: float
    """Their mean time."""
    stopped_at: float | None
    """The limit that ended some of them, if one did."""

    def within(self, limit: float) -> float:
        """The seconds to expect. A run that was stopped may use all of a longer limit."""
        return limit if self.stopped_at and limit > self.stopped_at else min(limit, self.seconds)


def run_kind(instance: str, algorithm: str) -> tuple[str, str]:
    return instance.partition(":")[0], algorithm


@cache
def run_times() -> dict[tuple[str, str], RunTime]:
    """The times by `run_kind`."""
    _, *rows = csv.reader(RUN_TIMES.read_text("utf-8").splitlines())
    return {
        (instance, algorithm): RunTime(float(seconds), float(limit) if limit else None)
        for instance, algorithm, seconds, limit in rows
    }
