"""Section 5.1: the two models, and the three orders of the search."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.papers import Claim, Column, Finding, Kind, Table, faster, on_every, unless, where_run
from lrpbench.papers.claims import CANNOT_FAIL, OURS
from lrpbench.papers.frames import finished
from lrpbench.table_definitions.setak_2015.runs import (
    MODELS,
    OUR_MODELS,
    PAPER,
    REGENERATED,
    SEARCHES,
    TRIES,
    by_instance,
    papers_size,
    runs_of,
)

if TYPE_CHECKING:
    from pandas import DataFrame


def _models_agree(table: DataFrame) -> Finding:
    import pandas as pd

    models = (*MODELS, "tight")
    rows = papers_size(table)
    apart = pd.concat([(finished(rows, m) - rows.linear_objective).abs().dropna() for m in models])
    return on_every(where_run(apart < 1e-4, apart), "those are the runs that end within the limit")


def _flow_solves_all(table: DataFrame) -> Finding:
    rows = papers_size(table)
    solved = where_run(finished(rows, "flow").notna(), rows.flow_seconds)
    short = "our limit is shorter than the paper's"
    finding = on_every(solved, f"the longest run takes {rows.flow_seconds.max():.0f} s")
    return unless(short if rows.flow_cut_short.any() else "", finding, "only runs of 1000 s")


def _a_tight_m_is_faster(table: DataFrame) -> Finding:
    rows = papers_size(table)
    detail = f"it solves {finished(rows, 'tight').count()}"
    return faster("M = 1", rows.tight_seconds, rows.flow_seconds, detail)


TABLE_2 = Table(
    PAPER,
    "table-2",
    "The two models",
    sense="max",
    runs=runs_of(*MODELS, "tight"),
    columns=[
        Column("exact_objective", "Optimum", pinned_as=Kind.OPTIMUM, run="exact"),
        *(
            Column(f"{model}_{name}", f"{model.capitalize()} {header}", decimals, run=model)
            for name, header, decimals in [
                ("objective", "profit", 2),
                ("nodes", "nodes", 0),
                ("seconds", "s", 2),
                ("model_bound", "model's bound", 2),
            ]
            for model in MODELS
        ),
        Column("linear_objective", "Linearised optimum"),
        Column("tight_seconds", "Flow with M = 1 s"),
        Column("flow_linearisation_error", "Linearisation error"),
        Column("exact_seconds", "exact s"),
    ],
    layout=by_instance,
    claims=[
        Claim(
            "Section 5.1",
            "The flow-based model solves every instance",
            _flow_solves_all,
            by_solver=True,
            doubt=OUR_MODELS,
        ),
        Claim(
            OURS,
            "The flow-based model is faster with M = 1 than as printed",
            _a_tight_m_is_faster,
            by_solver=True,
        ),
        Claim(CANNOT_FAIL, "The models have the same optimum", _models_agree),
    ],
    remarks=[
        REGENERATED,
        "Profits are the true ones. A model's bound is that of the linearised profit, and no bound"
        " on the true one. The optimum is that of our own method, exact. The flow-based"
        " model has the printed M.",
        "In the full profile, only that model has the paper's 1000 s. The others have 20 s.",
    ],
)


TABLE_3 = Table(
    PAPER,
    "table-3",
    "The three orders of the search",
    sense="max",
    runs=runs_of(*SEARCHES, *(f"{name}-tries" for name in SEARCHES)),
    columns=[
        *(Column(f"{name}_gap", f"{name} RG", 3, run=name) for name in SEARCHES),
        *(Column(f"{name}_objective", name, 2, Kind.HEURISTIC, run=name) for name in SEARCHES),
        *(Column(f"{name}_seconds", f"{name} s") for name in SEARCHES),
        *(Column(f"{name}-tries_gap", f"{name} RG, {TRIES} tries", 3) for name in SEARCHES),
    ],
    layout=by_instance,
    remarks=[
        REGENERATED,
        "As in the paper, RG is the gap to the optimum of the linearised models, as a share of it."
        " A search starts from a price that is not linearised, so its gap can be negative.",
        "The claims about the searches are tested in the table draws.",
    ],
)
