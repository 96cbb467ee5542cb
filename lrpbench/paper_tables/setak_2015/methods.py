"""Section 5.1: the two models, and the three orders of the search."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from lrpbench.expected.values import Kind
from lrpbench.paper_tables.base import Claim, Column, Finding, Table
from lrpbench.paper_tables.frames import finished
from lrpbench.paper_tables.setak_2015.runs import (
    MODELS,
    PAPER,
    REGENERATED,
    SEARCHES,
    by_instance,
    runs_of,
    studied,
)

if TYPE_CHECKING:
    from pandas import DataFrame

_PAPERS_GAPS = {"vns-1": 0.02628, "vns-2": 0.01681, "vns-3": 0.01935}


def _models_agree(table: DataFrame) -> Finding | None:
    rows = studied(table)
    apart = (finished(rows, "node") - finished(rows, "flow")).abs().dropna()
    if apart.empty:
        return None
    agree = int((apart < 1e-4).sum())
    return Finding(agree == len(apart), f"they do on {agree} of the {len(apart)} that both solve")


def _within_the_error(table: DataFrame) -> Finding | None:
    rows = studied(table)
    losses = [
        (loss, error)
        for model in MODELS
        for loss, error in zip(
            rows.exact_objective - finished(rows, model),
            rows[f"{model}_linearisation_error"],
            strict=True,
        )
        if not math.isnan(loss)
    ]
    if not losses:
        return None
    within = sum(-1e-6 <= loss <= error + 1e-6 for loss, error in losses)
    return Finding(
        within == len(losses),
        f"{within} of {len(losses)} solved models are; the largest loss is {max(losses)[0]:.2f}",
    )


def _flow_needs_less(figure: str) -> Claim:
    def test(table: DataFrame) -> Finding | None:
        rows = studied(table)
        if rows.empty:
            return None
        flow, node = (rows[f"{model}_{figure}"].mean() for model in ("flow", "node"))
        solved = {model: finished(rows, model).count() for model in MODELS}
        return Finding(
            bool(flow < node),
            f"{flow:.1f} against {node:.1f} on average, up to the limit; of {len(rows)} instances"
            f" it solves {solved['flow']}, and the node-based model {solved['node']}",
        )

    return Claim(f"The flow-based model needs fewer {figure}", test)


TABLE_2 = Table(
    PAPER,
    "table-2",
    "The two models",
    sense="max",
    runs=runs_of(*MODELS),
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
        Column("flow_linearisation_error", "Linearisation error"),
        Column("exact_seconds", "exact s"),
    ],
    layout=by_instance,
    claims=[
        _flow_needs_less("seconds"),
        _flow_needs_less("nodes"),
        Claim("The two models find the same optimum", _models_agree),
        Claim("Ours: the models are within their linearisation error of exact", _within_the_error),
    ],
    remarks=[
        REGENERATED,
        "Profits are the true ones. A model's bound is that of the linearised profit, and no bound"
        " on the true one. The optimum is that of our own method, exact.",
    ],
)


def _ranking(table: DataFrame) -> Finding | None:
    means = studied(table)[[f"{name}_gap" for name in SEARCHES]].mean().set_axis(SEARCHES)
    if means.isna().any():
        return None
    gaps = (f"{name} {means[name]:.5f} (paper {_PAPERS_GAPS[name]})" for name in SEARCHES)
    in_order = means["vns-2"] < means["vns-3"] < means["vns-1"]
    return Finding(bool(in_order), f"the mean gaps are {', '.join(gaps)}")


TABLE_3 = Table(
    PAPER,
    "table-3",
    "The three orders of the search",
    sense="max",
    runs=runs_of(*SEARCHES),
    columns=[
        *(Column(f"{name}_gap", f"{name} RG", 3, run=name) for name in SEARCHES),
        *(Column(f"{name}_objective", name, 2, Kind.HEURISTIC, run=name) for name in SEARCHES),
        *(Column(f"{name}_seconds", f"{name} s") for name in SEARCHES),
    ],
    layout=by_instance,
    claims=[Claim("By mean gap, type II is best, then III, then I", _ranking)],
    remarks=[REGENERATED, "RG is the gap to the optimum of exact, as a share of it."],
)
