"""Section 4.2: the integer master over the root's columns, as a heuristic."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from lrpbench.papers import (
    Claim,
    Column,
    Finding,
    Run,
    Table,
    by_name,
    on_every,
    proven,
    side_by_side,
    where_run,
)
from lrpbench.papers.claims import on_each_reading, unless
from lrpbench.papers.frames import finished, shortfall
from lrpbench.papers.replication import MARGIN, margin_around
from lrpbench.table_definitions.ahmadi_javid_2018.runs import FIRST_SET, OUR_CODE, PAPER, run_of

if TYPE_CHECKING:
    from pandas import DataFrame

_WORST_ERRORS = {"MV": "2.84", "M": "16.60"}
_SEEDS = range(3)
"""The paper orders tied depots at random, which changes the root's columns."""
_ALL_COLUMNS = 10**6


def _runs_of(instance: str) -> list[Run]:
    runs = [run_of(instance, "bp-root", method="root"), run_of(instance, "bp-mv", method="bp")]
    for setting in _WORST_ERRORS:
        parameters = {"columns_per_call": _ALL_COLUMNS, "valid_inequalities": setting == "MV"}
        for seed in _SEEDS:
            run = run_of(instance, "bp-root", parameters, method=f"{setting}{seed}")
            runs.append(replace(run.only_in_full(), seed=seed))
    return runs


def _layout(results: DataFrame) -> DataFrame:
    table = side_by_side(results)
    errors = {
        f"{method}_error": shortfall(finished(table, method), proven(table, "bp"))
        for method in results.method.unique()
    }
    return table.assign(**errors, time_saved=100 * (1 - table.root_seconds / table.bp_seconds))


def _errors(table: DataFrame, setting: str) -> DataFrame:
    """The root's errors, by instance and seed."""
    return by_name(table)[[f"{setting}{seed}_error" for seed in _SEEDS]]


def _root_is_close(setting: str, table: DataFrame) -> Finding:
    """Which columns a root generates is an accident, so a miss must exceed what accidents do."""
    errors, most = _errors(table, setting), margin_around(_WORST_ERRORS[setting]).high
    readings = {
        f"with the seed {seed}": on_every(
            where_run(error <= most, error), f"the worst is {error.max():.2f}%"
        )
        for seed, (_, error) in zip(_SEEDS, errors.items(), strict=True)
    }
    by_seed = (_errors(table, each) for each in _WORST_ERRORS)
    noise = max((each.max(axis=1) - each.min(axis=1)).max() for each in by_seed)
    excess = errors.max().min() - float(_WORST_ERRORS[setting])
    doubt = f"the order of ties alone moves an error of MV or M by up to {noise:.2f} points"
    finding = on_each_reading(readings)
    within_noise = finding.outcome.supported is False and excess <= noise
    return unless(doubt if within_noise else "", finding, "only the authors' own code")


ROOT_HEURISTIC = Table(
    PAPER,
    "root-heuristic",
    "The root as a heuristic (section 4.2)",
    sense="max",
    runs=[run for instance in FIRST_SET for run in _runs_of(instance)],
    columns=[
        Column("root_objective", "bp-root", run="root"),
        Column("bp_objective", "bp-mv", run="bp"),
        Column("root_error", "Error %"),
        Column("root_seconds", "bp-root s"),
        Column("bp_seconds", "bp-mv s"),
        Column("time_saved", "Time saved %"),
        *(
            Column(f"{setting}{seed}_error", f"Error % of {setting}, seed {seed}")
            for setting in _WORST_ERRORS
            for seed in _SEEDS
        ),
    ],
    layout=_layout,
    claims=[
        Claim(
            "Section 4.2",
            f"The root solution of {setting} is at most {error}% short",
            partial(_root_is_close, setting),
            doubt=OUR_CODE,
        )
        for setting, error in _WORST_ERRORS.items()
    ],
    remarks=[
        "Not a table of the paper, whose values for this are the LB root of Table 3.",
        "By default a labelling adds only its 50 best columns, which leaves the integer master"
        " fewer to choose from. The runs with a seed in their heading add all, as the paper does,"
        f" and only they judge its claims. An error may exceed the paper's by {MARGIN:.0%} of it.",
    ],
)
