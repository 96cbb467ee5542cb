"""Section 4.2: the settings' times and work, over repeated runs."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from lrpbench.papers import (
    Claim,
    Column,
    Finding,
    Run,
    Table,
    all_of,
    by_name,
    faster,
    on_most,
)
from lrpbench.papers.frames import joint_status, with_columns
from lrpbench.papers.intervals import ratio_of
from lrpbench.papers.replication import drawn
from lrpbench.table_definitions.ahmadi_javid_2018.runs import (
    FIRST_SET,
    OUR_CODE,
    OUR_DEPOTS,
    PAPER,
    SECOND_SET,
    run_of,
)

if TYPE_CHECKING:
    from pandas import DataFrame

REPEATS = 3
"""With three runs, the median is not moved far by one that was disturbed."""
_FIGURES = ["seconds", "root_seconds", "nodes", "labels"]
_SETTINGS = {"mv": "MV", "m": "M", "bv": "BV", "one": "One markup"}


def _runs_of(instance: str, repeat: int) -> list[Run]:
    """A repeat has another seed on the first set, and other depots on the second."""
    first = instance in FIRST_SET
    seed, draw = (repeat, "") if first else (0, str(repeat))
    name = instance if first else drawn(instance, repeat)
    cases = {setting: (name, f"bp-{setting}") for setting in ("mv", "m", "bv")}
    if first and instance.endswith("x6"):
        cases["one"] = f"{instance}:markup=15", "bp-mv"
    return [
        replace(run_of(*case, setting=setting, draw=draw), seed=seed).only_in_full()
        for setting, case in cases.items()
    ]


def _medians(results: DataFrame) -> DataFrame:
    """A median counts only if each of its runs proves the optimum."""
    runs = with_columns(results, *_FIGURES)
    runs[_FIGURES] = runs[_FIGURES].where(runs.status == "optimal")
    cases = runs.groupby(["instance", "draw"], sort=False)
    table = cases.status.agg(joint_status).to_frame()
    for setting, own in runs.groupby("setting"):
        repeats = own.groupby(["instance", "draw"])[_FIGURES]
        medians = repeats.median().where(repeats.count().eq(repeats.size(), axis=0))
        table = table.join(medians.add_prefix(f"{setting}_"))
    return table.assign(note="").reset_index()


def _first_set(table: DataFrame) -> DataFrame:
    return by_name(table[table.draw == ""])


def _work(rows: DataFrame, figure: str, first: str, second: str) -> str:
    ratio = ratio_of(rows[f"{first}_{figure}"], rows[f"{second}_{figure}"])
    return f"for {figure} it is {ratio.text(2)}"


def _mv_is_best(table: DataFrame) -> Finding:
    others = table[["bv_seconds", "m_seconds"]].min(axis=1, skipna=False)
    detail = "that is against the faster of BV and M. The paper has 86% on the first set"
    return faster("MV", table.mv_seconds, others, detail)


def _bidirectional_does_not_help(table: DataFrame) -> Finding:
    rows = _first_set(table)
    detail = f"{_work(rows, 'labels', 'mv', 'bv')}. In the paper MV is faster on all 28"
    return faster("MV", rows.mv_seconds, rows.bv_seconds, detail)


def _inequalities_save_time(table: DataFrame) -> Finding:
    return faster("MV", table.mv_seconds, table.m_seconds, _work(table, "labels", "mv", "m"))


def _inequalities_cut_nodes(table: DataFrame) -> Finding:
    ratio = ratio_of(table.mv_nodes, table.m_nodes).text(2)
    return on_most(
        table.m_nodes - table.mv_nodes, f"the typical ratio is {ratio}. The paper has 96%"
    )


def _inequalities_slow_the_root(table: DataFrame) -> Finding:
    return faster("M", table.m_root_seconds, table.mv_root_seconds, "the paper has 77%")


def _time_grows(table: DataFrame) -> Finding:
    seconds = table.mv_seconds.set_axis(table.instance + " " + table.draw)

    def against(small: str, large: str) -> Finding:
        first = seconds[
            [n for n in seconds.index if small in n and n.replace(small, large) in seconds]
        ]
        second = seconds[first.index.str.replace(small, large)].set_axis(first.index)
        return faster("the smaller instance", first, second)

    return all_of(markups=against("x6 ", "x11 "), depots=against("x5x", "x10x"))


def _one_markup_is_faster(table: DataFrame) -> Finding:
    rows = _first_set(table)
    rows = rows[rows.instance.str.endswith("x6")]
    detail = f"{_work(rows, 'labels', 'one', 'mv')}. The paper has 7 s against 809 s on average"
    return faster("one markup", rows.one_seconds, rows.mv_seconds, detail)


TIMINGS = Table(
    PAPER,
    "timings",
    "The settings' times and work, over repeated runs (sections 4.2 and 4.4)",
    sense="max",
    runs=[
        run
        for repeat in range(REPEATS)
        for instance in (*FIRST_SET, *SECOND_SET)
        for run in _runs_of(instance, repeat)
    ],
    keys=["instance", "draw"],
    columns=[
        Column(f"{setting}_{figure}", f"{name} {header}", decimals)
        for figure, header, decimals in [
            ("seconds", "s", 2),
            ("labels", "labels", 0),
            ("nodes", "nodes", 0),
            ("root_seconds", "root s", 2),
        ]
        for setting, name in _SETTINGS.items()
    ],
    layout=_medians,
    claims=[
        Claim("Section 4.2", "MV is the best setting", _mv_is_best, doubt=OUR_DEPOTS),
        Claim(
            "Section 4.2",
            "Bidirectional labelling does not help: MV is faster than BV",
            _bidirectional_does_not_help,
            doubt=OUR_CODE,
        ),
        *(
            Claim("Section 4.2", text, test, doubt=OUR_DEPOTS)
            for text, test in [
                ("The inequalities (20) save time", _inequalities_save_time),
                ("They cut the nodes on most instances", _inequalities_cut_nodes),
                ("The root is solved sooner without them", _inequalities_slow_the_root),
                ("Instances with fewer markups or depots are solved sooner", _time_grows),
            ]
        ),
        Claim(
            "Section 4.4",
            "An instance with one markup is solved sooner",
            _one_markup_is_faster,
            doubt=OUR_CODE,
        ),
    ],
    remarks=[
        f"Not a table of the paper. On the first set, each value is the median of {REPEATS} seeds."
        f" The second set has {REPEATS} draws of its depots, with one run on each.",
        "Labels are the partial routes that the labelling keeps. BV joins them as printed.",
    ],
)
