"""The claims of section 4.2. All but those about BV are about Tables 3 and 4 together."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from lrpbench.papers import (
    Claim,
    Finding,
    all_of,
    averages,
    by_name,
    faster,
    on_every,
    on_most,
    proven,
    where_run,
)
from lrpbench.papers.claims import OURS, over_both
from lrpbench.papers.frames import shortfall

if TYPE_CHECKING:
    from pandas import DataFrame, Series

_SETS = "barreto-pricing", "archetti-pricing"
_OUR_JOIN = "our bidirectional join differs from the paper's, and each time is of one run"
_OUR_CODE = "times depend on the code, and the second set's depots are ours"
_OUR_COLUMNS = "that depends on the LP solver's ties, and the second set's depots are ours"


def _solved(table: DataFrame, setting: str, column: str) -> Series[float]:
    """One column by instance, with values only where the setting proves the optimum."""
    rows = table[table.setting == setting]
    return rows[column].where(rows.status == "optimal")


def _all_are_solved(table: DataFrame) -> Finding:
    rows = table[table.setting == "MV"]
    return on_every(where_run(rows.status == "optimal", rows.seconds), doubt="the limit is ours")


def _mv_is_best(table: DataFrame) -> Finding:
    mv, bv, m = (_solved(table, setting, "seconds") for setting in ("MV", "BV", "M"))
    detail = (
        "that is against the faster of BV and M. In the paper's Table 3 MV is the fastest on 86%"
    )
    return faster("MV", mv, bv.where(bv < m, m).where(bv.notna()), detail, _OUR_JOIN)


def _bidirectional_does_not_help(table: DataFrame) -> Finding:
    mv, bv = (_solved(table, setting, "seconds") for setting in ("MV", "BV"))
    return faster("MV", mv, bv, "the paper has all 28", _OUR_JOIN)


def _inequalities_save_time(table: DataFrame) -> Finding:
    mv, m = (_solved(table, setting, "seconds") for setting in ("MV", "M"))
    return faster("MV", mv, m, doubt=_OUR_CODE)


def _inequalities_cut_nodes(table: DataFrame) -> Finding:
    mv, m = (_solved(table, setting, "nodes") for setting in ("MV", "M"))
    return on_most(m - mv, "the paper has 96%", _OUR_COLUMNS)


def _inequalities_slow_the_root(table: DataFrame) -> Finding:
    mv, m = (_solved(table, setting, "root_seconds") for setting in ("MV", "M"))
    return faster("M", m, mv, "the paper has 77%", _OUR_CODE)


def _time_grows(table: DataFrame) -> Finding:
    seconds = _solved(table, "MV", "seconds")

    def against(small: str, large: str) -> Finding:
        names = [name for name in seconds.index if name.replace(small, large) in seconds.index]
        first = seconds[[name for name in names if small in name]]
        second = seconds[first.index.str.replace(small, large)].set_axis(first.index)
        return faster("the smaller instance", first, second, doubt=_OUR_CODE)

    return all_of(markups=against("x6", "x11"), depots=against("x5x", "x10x"))


def _generation_takes_the_time(table: DataFrame) -> Finding:
    return averages(
        table.generation_share.where(table.status == "optimal"), "97.71", doubt=_OUR_CODE
    )


def _root_is_usually_optimal(table: DataFrame) -> Finding:
    error = _solved(table, "MV", "root_error")
    return on_most(2 * where_run(error == 0, error) - 1, "the paper has 89%", _OUR_COLUMNS)


def _root_is_close(table: DataFrame) -> Finding:
    def within(setting: str, percent: float) -> Finding:
        error = _solved(table, setting, "root_error")
        detail = f"the worst is {error.max():.2f}%"
        return on_every(where_run(error <= percent + 0.005, error), detail, _OUR_COLUMNS)

    return all_of(MV=within("MV", 2.84), M=within("M", 16.60))


def _root_saves_time(table: DataFrame) -> Finding:
    root, total = (_solved(table, "MV", column) for column in ("root_seconds", "seconds"))
    saved = 100 * (1 - root / total)
    first, second = (saved[table.set[table.setting == "MV"] == name] for name in _SETS)
    detail = "that is on the second set, where the paper's Table 4 gives 69.78%"
    if first.notna().all():
        detail += f". On the first we measure {first.mean():.2f}%, and its Table 3 gives 31.76%"
    return averages(second, "69.76", detail=detail, doubt=_OUR_CODE)


def _tuned_agrees(table: DataFrame) -> Finding:
    rows = table[table.setting == "MV"]
    apart = shortfall(proven(rows, "tuned"), proven(rows))
    times = faster("bp", rows.tuned_seconds, _solved(table, "MV", "seconds"))
    return all_of(optima=on_every(where_run(apart == 0, apart)), times=times)


_of_both = partial(over_both, "Section 4.2", also="table-4")


def _of_table_3(text: str, test: Callable[[DataFrame], Finding]) -> Claim:
    return Claim("Section 4.2", text, lambda table: test(by_name(table)))


CLAIMS = [
    _of_both("Branch-and-price solves every instance", _all_are_solved),
    _of_table_3("MV is the best setting", _mv_is_best),
    _of_table_3(
        "Bidirectional labelling does not help: MV is faster than BV", _bidirectional_does_not_help
    ),
    _of_both("The inequalities (20) save time", _inequalities_save_time),
    _of_both("They cut the nodes on most instances", _inequalities_cut_nodes),
    _of_both("The root is solved sooner without them", _inequalities_slow_the_root),
    _of_both("Instances with fewer markups or depots are solved sooner", _time_grows),
    _of_both("Column generation takes 97.71% of the time", _generation_takes_the_time),
    _of_both("The root solution of MV is optimal on most instances", _root_is_usually_optimal),
    _of_both(
        "The root solution is at most 2.84% short under MV, and 16.60% under M", _root_is_close
    ),
    _of_both("Stopping at the root saves 69.76% of the time", _root_saves_time),
    over_both(OURS, "bp proves the same optima as MV, and sooner", _tuned_agrees, also="table-4"),
]
