"""Section 5.2: paired t-tests."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from lrpbench.expected.loader import published_column
from lrpbench.papers import Claim, Column, Finding, Table, all_of, unless
from lrpbench.papers.claims import lower, paired_p
from lrpbench.papers.frames import NOT_RUN
from lrpbench.table_definitions.setak_2015.runs import (
    MODELS,
    OUR_MODELS,
    PAPER,
    REGENERATED,
    SEARCHES,
    by_instance,
    papers_size,
    runs_of,
)

if TYPE_CHECKING:
    from pandas import DataFrame, Series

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


def _samples(hypothesis: str, table: DataFrame) -> tuple[Series[float], Series[float]]:
    figure, first, _, second = hypothesis.replace("time:", "seconds:").split()
    a, b = (table[f"{m.removeprefix('milp-')}_{figure[:-1]}"] for m in (first, second))
    return a.astype(float).where(b.notna()), b.astype(float).where(a.notna())


def paired_test(hypothesis: str, table: DataFrame) -> Mapping[str, Any]:
    a, b = _samples(hypothesis, table)
    return {
        "hypothesis": hypothesis,
        "p": paired_p(a, b, _ALTERNATIVES[hypothesis.split()[2]]),
        "first": a.mean(),
        "second": b.mean(),
        "pairs": a.count(),
        "status": "run" if a.count() else NOT_RUN,
        "note": "",
        "samples": (a, b),
    }


def _layout(results: DataFrame) -> DataFrame:
    import pandas as pd

    table = papers_size(by_instance(results))
    tests = pd.DataFrame([paired_test(hypothesis, table) for hypothesis in HYPOTHESES])
    cut = {f"{model}_cut_short": table[f"{model}_cut_short"].eq(True).sum() for model in MODELS}
    return tests.assign(**cut)


def _lower(table: DataFrame, hypothesis: str) -> Finding:
    """Test that the hypothesis's first method has the lower mean, whichever null it states.

    A run that our limit ends has used too little, which counts in favour of its model.
    """
    row = table.set_index("hypothesis").loc[hypothesis].to_dict()
    theirs = published_column(PAPER, "table-4", "p")[hypothesis]
    detail = f"p = {row['p']:.3f}, where the paper has {theirs:.3f}"
    ours, other = row["samples"]
    finding = lower(ours, other, hypothesis.startswith("time"), detail)
    _, first, _, second = hypothesis.split()
    favoured = first if finding.outcome.supported else second
    cut = row.get(f"{favoured.removeprefix('milp-')}_cut_short")
    short = f"our limit ends {cut} runs of {favoured}"
    return unless(short if cut else "", finding, "only the paper's 1000 s")


def _searches_are_faster(table: DataFrame) -> Finding:
    """All six pairs are tested, and the evidence shows the one that supports the claim least."""
    pairs = table.set_index("hypothesis")
    leads = pairs["second"] - pairs["first"]
    findings = {hypothesis: _lower(table, hypothesis) for hypothesis in HYPOTHESES[2:8]}
    weakest = min(findings, key=lambda each: (bool(findings[each].outcome.supported), leads[each]))
    name = weakest.split(": ")[1].replace("<=", "against")
    evidence = f"for {name}, the weakest of the six pairs, {findings[weakest].evidence}"
    return all_of(**findings)._replace(evidence=evidence)


_of_the_models = partial(Claim, by_solver=True, doubt=OUR_MODELS)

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
        _of_the_models(
            "Section 5.2",
            "The flow-based model takes less time",
            partial(_lower, hypothesis=HYPOTHESES[0]),
        ),
        _of_the_models(
            "Section 5.2",
            "The flow-based model uses fewer nodes",
            partial(_lower, hypothesis=HYPOTHESES[1]),
        ),
        _of_the_models(
            "Section 6", "The searches take less time than the models", _searches_are_faster
        ),
    ],
    remarks=[
        REGENERATED,
        "As in the paper, a run that its limit ended counts with what it used.",
        "The paper's 0.108 is one-sided; the two-sided test of its own times gives 0.213.",
        "The claims that compare the searches are tested in the table draws.",
    ],
)
