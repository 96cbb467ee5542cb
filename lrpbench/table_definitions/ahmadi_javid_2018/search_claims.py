"""The claims of section 4.2 that one run of each instance decides, on Tables 3 and 4 together."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from lrpbench.papers import Finding, all_of, decide, faster, on_every, on_most, proven, where_run
from lrpbench.papers.claims import OURS, over_both
from lrpbench.papers.frames import shortfall
from lrpbench.papers.intervals import mean_of
from lrpbench.table_definitions.ahmadi_javid_2018.runs import OUR_DEPOTS

if TYPE_CHECKING:
    from pandas import DataFrame, Series


def _solved(table: DataFrame, setting: str, column: str) -> Series[float]:
    """One column by instance, with values only where the setting proves the optimum."""
    rows = table[table.setting == setting]
    return rows[column].where(rows.status == "optimal")


def _all_are_solved(table: DataFrame) -> Finding:
    rows = table[table.setting == "MV"]
    return on_every(where_run(rows.status == "optimal", rows.seconds))


def _generation_takes_the_time(table: DataFrame) -> Finding:
    """The exact share is a property of one program, so ours cannot test the paper's."""
    share = table.generation_share.where(table.status == "optimal")
    evidence = f"it takes {mean_of(share).text(1, '%')}; in the paper's program it takes 97.71%"
    return decide(mean_of(share).is_above(50), evidence, share)


def _root_is_usually_optimal(table: DataFrame) -> Finding:
    error = _solved(table, "MV", "root_error")
    return on_most(2 * where_run(error == 0, error) - 1, "the paper has 89%")


def _tuned_agrees(table: DataFrame) -> Finding:
    rows = table[table.setting == "MV"]
    apart = shortfall(proven(rows, "tuned"), proven(rows))
    times = faster("bp", rows.tuned_seconds, _solved(table, "MV", "seconds"))
    return all_of(optima=on_every(where_run(apart == 0, apart)), times=times)


_of_both = partial(over_both, "Section 4.2", also="table-4", doubt=OUR_DEPOTS)

CLAIMS = [
    _of_both("Branch-and-price solves every instance", _all_are_solved),
    _of_both("Column generation takes most of the time", _generation_takes_the_time),
    _of_both("The root solution of MV is optimal on most instances", _root_is_usually_optimal),
    over_both(OURS, "bp proves the same optima as MV, and sooner", _tuned_agrees, also="table-4"),
]
