"""Section 5.2: br-ils on the benchmark instances with five sizes a depot."""

from __future__ import annotations

from math import nan
from typing import TYPE_CHECKING, Any

from lrpbench.expected.proofs import proofs
from lrpbench.instance_sets.set_catalogue import all_sets
from lrpbench.papers import Claim, Column, Table, best_of_seeds, excess, printed, side_by_side
from lrpbench.papers.frames import with_columns
from lrpbench.table_definitions.tordecilla_2022.benchmark_claims import (
    OF_TABLE_4,
    OF_TABLE_5,
    resampled_seeds,
)
from lrpbench.table_definitions.tordecilla_2022.runs import PAPER, heuristic_runs, lns_run

if TYPE_CHECKING:
    from pandas import DataFrame, Series


def _table(
    name: str, title: str, sets: list[str], costs: list[str], claims: list[Claim], *remarks: str
) -> Table:
    def layout(results: DataFrame) -> DataFrame:
        runs = with_columns(results, *costs, "routes", "total_demand", "vehicle_capacity")
        table = side_by_side(best_of_seeds(runs, "instance", "method"))
        others = resampled_seeds(runs[runs.method == "heuristic"])

        def gap(ours: str, theirs: str) -> Series[float]:
            return excess(table[f"heuristic_{ours}"], printed(table, PAPER, name, theirs))

        def other_gaps(ours: str, theirs: str) -> Series[Any]:
            gaps = excess(others[ours], printed(others, PAPER, name, theirs))
            return table.instance.map(gaps.groupby(others.instance).agg(list))

        kept = [proofs().get(references[each]) for each in table.instance]
        return table.assign(
            optimum=[each.bound if each and each.is_optimum else nan for each in kept],
            lower_bound=[each.bound if each and not each.is_optimum else nan for each in kept],
            paper_gap=gap("objective", "heuristic_objective"),
            papers_opening_gap=printed(table, PAPER, name, "opening_gap"),
            classic_gap=gap("objective", "classic"),
            total_gap=gap("objective", "earlier_total"),
            **{f"{cost}_gap": gap(cost, f"earlier_{cost}") for cost in costs},
            classic_resampled=other_gaps("objective", "classic"),
            **{f"{cost}_resampled": other_gaps(cost, f"earlier_{cost}") for cost in costs},
        )

    instances = [reference for each in sets for reference in all_sets()[each].references()]
    references = {reference.partition("/")[2]: reference for reference in instances}
    return Table(
        PAPER,
        name,
        title,
        sense="min",
        runs=[
            run for instance in instances for run in (*heuristic_runs(instance), lns_run(instance))
        ],
        columns=[
            Column("heuristic_objective", "br-ils", run="heuristic"),
            Column("lns_objective", "lns", run="lns", versus="heuristic_objective"),
            Column("total", "Total", versus="heuristic_objective", judged=False),
            Column("optimum", "Proven optimum"),
            Column("lower_bound", "Lower bound"),
            Column("lns_seconds", "lns s"),
            Column("heuristic_seeds", "Seeds", decimals=0),
            *(Column(f"heuristic_{cost}", cost.capitalize()) for cost in costs),
            Column("heuristic_seconds", "Time s"),
            Column("heuristic_sizes", "Sizes"),
            Column("classic", "Best with one size"),
            Column("classic_gap", "Gap to it %"),
            *(Column(f"earlier_{cost}", f"2019 {cost}") for cost in [*costs, "total"]),
            *(Column(f"{cost}_gap", f"{cost.capitalize()} gap %") for cost in [*costs, "total"]),
        ],
        layout=layout,
        claims=claims,
        remarks=[
            "br-ils is the best of as many runs as the column Seeds states: ten in the paper. The"
            " columns of 2019 are the paper's quotation of Quintero-Araujo et al., with one size a"
            " depot.",
            "lns is our own heuristic, with one seed, judged against the paper's br-ils.",
            "The proven optima and lower bounds are not from these runs, but kept from those of our"
            " bcp.",
            *remarks,
        ],
    )


TABLE_4 = _table(
    "table-4",
    "Akca's and Barreto's instances",
    ["akca-sizing", "barreto-sizing"],
    ["opening", "routing"],
    OF_TABLE_4,
    "The paper's total for Chr-75x10ba, 795.87, is below the proven optimum of the public file.",
)
TABLE_5 = _table(
    "table-5",
    "Prodhon's instances",
    ["prodhon-sizing"],
    ["opening", "routing", "vehicles"],
    OF_TABLE_5,
)
