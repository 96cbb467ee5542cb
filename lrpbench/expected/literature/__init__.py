"""What other heuristics have achieved on the standard sets, as published."""

import csv
import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

import msgspec

_FOLDER = Path(__file__).parent


class Method(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    paper: str
    processor: str


class Sources(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    tabulated_by: str
    methods: dict[str, Method]
    caveats: dict[str, str]


class PublishedRun(NamedTuple):
    reference: float
    gap_percent: float
    """The gap to the `reference` cost."""
    seconds: float

    @property
    def cost(self) -> float:
        return self.reference * (1 + self.gap_percent / 100)


@cache
def sources() -> Sources:
    return msgspec.convert(tomllib.loads((_FOLDER / "methods.toml").read_text("utf-8")), Sources)


@cache
def published_runs() -> dict[str, dict[str, PublishedRun]]:
    """The published results, by `SET/NAME` and then by method."""
    runs: dict[str, dict[str, PublishedRun]] = {}
    for row in csv.DictReader((_FOLDER / "heuristics.csv").read_text("utf-8").splitlines()):
        figures = PublishedRun(*(float(row[name]) for name in PublishedRun._fields))
        runs.setdefault(f"{row['set']}/{row['instance']}", {})[row["method"]] = figures
    return runs
