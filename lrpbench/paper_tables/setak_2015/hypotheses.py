"""Section 5.2: paired t-tests."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from lrpbench.paper_tables.base import NOT_RUN, Claim, Column, Finding, Table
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

HYPOTHESES = [
    "time: milp-flow >= milp-node",
    "nodes: milp-flow >= milp-node",
    *(f"time: {search} <= {model}" for search in SEARCHES for model in MODELS.values()),
    "time: vns-2 = vns-1",
    "time: vns-2 <= vns-3",
    "time: vns-1 <= vns-3",
    "gap: vns-2 <= vns-1",
    "gap: vns-2 <= vns-3",
    "gap: vns-1 <= vns-3",
]
_ALTERNATIVES = {">=": "less", "<=": "greater", "=": "two-sided"}


def paired_test(hypothesis: str, table: DataFrame) -> Mapping[str, Any]:
    """There is no p-value without two pairs that differ by different amounts."""
    from scipy.stats import ttest_rel

    figure, first, relation, second = hypothesis.replace("time:", "seconds:").split()
    names = [f"{method.removeprefix('milp-')}_{figure[:-1]}" for method in (first, second)]
    pairs = table[names].dropna().astype(float)
    a, b = (pairs[name] for name in names)
    testable = (a - b).round(12).nunique() > 1
    return {
        "hypothesis": hypothesis,
        "p": ttest_rel(a, b, alternative=_ALTERNATIVES[relation]).pvalue if testable else math.nan,
        "first": a.mean(),
        "second": b.mean(),
        "pairs": len(pairs),
        "status": "run" if len(pairs) else NOT_RUN,
        "note": "",
    }


def _layout(results: DataFrame) -> DataFrame:
    import pandas as pd

    table = studied(by_instance(results))
    return pd.DataFrame([paired_test(hypothesis, table) for hypothesis in HYPOTHESES])


def _rejects(hypothesis: str, text: str) -> Claim:
    def test(table: DataFrame) -> Finding | None:
        p = table.set_index("hypothesis").p[hypothesis]
        return None if math.isnan(p) else Finding(bool(p < 0.05), f"p = {p:.3f}")

    return Claim(f"At the level 0.05, {text}", test)


TABLE_4 = Table(
    PAPER,
    "table-4",
    "Paired t-tests of null hypotheses",
    sense="max",
    runs=runs_of(*MODELS, *SEARCHES),
    keys=["hypothesis"],
    columns=[
        Column("p", "p-value", 3),
        Column("first", "Mean of the first", 4),
        Column("second", "Mean of the second", 4),
        Column("pairs", "Pairs", 0),
    ],
    layout=_layout,
    claims=[
        _rejects(HYPOTHESES[0], "the flow-based model is faster"),
        _rejects(HYPOTHESES[1], "the flow-based model uses fewer nodes"),
        _rejects(HYPOTHESES[-1], "type III has a smaller gap than type I"),
    ],
    remarks=[
        REGENERATED,
        "As in the paper, a run that its limit ended counts with what it used.",
        "The paper's 0.108 is one-sided; the two-sided test of its own times gives 0.213.",
    ],
)
