"""Section 4.2: the second set under MV, with its depots drawn many times."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.papers import Claim, Column, Table, proven, within_spread
from lrpbench.papers.frames import by_draw, shortfall, with_columns
from lrpbench.papers.replication import drawn
from lrpbench.table_definitions.ahmadi_javid_2018.runs import OUR_DEPOTS, PAPER, SECOND_SET, run_of

if TYPE_CHECKING:
    from pandas import DataFrame

DRAWS = 20


def _layout(results: DataFrame) -> DataFrame:
    runs = with_columns(results, "root_seconds", "root_objective")
    error = shortfall(runs.root_objective, proven(runs)).mask(proven(runs) == 0, 0.0)
    return by_draw(
        runs,
        time_saved=((100 * (1 - runs.root_seconds / runs.seconds)).where(error.notna()), "mean"),
        root_optimal=((1.0 * (error == 0)).where(error.notna()), "sum"),
        worst_error=(error, "max"),
        seconds=(runs.seconds, "sum"),
    )


DEPOT_DRAWS = Table(
    PAPER,
    "draws",
    f"The second set under MV, on {DRAWS} draws of its depots (section 4.2)",
    sense="max",
    runs=[
        run_of(drawn(instance, draw), "bp-mv", draw=str(draw)).only_in_full()
        for draw in range(DRAWS)
        for instance in SECOND_SET
    ],
    keys=["draw"],
    columns=[
        Column("time_saved", "Time saved at the root %"),
        Column("root_optimal", "Optimal roots", decimals=0),
        Column("worst_error", "Worst LB error %"),
        Column("seconds", "Total s"),
    ],
    layout=_layout,
    claims=[
        Claim(
            "Section 4.2",
            "Stopping at the root saves 69.76% of the time",
            lambda table: within_spread(table.time_saved, "69.76"),
            doubt=OUR_DEPOTS,
        )
    ],
    remarks=[
        f"Not a table of the paper. Each row sums up the {len(SECOND_SET)} instances, and draw 0 is"
        " that of Table 4.",
        "The paper's 69.76% is of the second set: its Table 4 gives 69.78%, and Table 3 31.76%.",
    ],
)
