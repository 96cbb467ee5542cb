"""Section 5.2: paired t-tests."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from lrpbench.expected.loader import published_column
from lrpbench.papers import Claim, Column, Finding, Table, all_of, decide, unless
from lrpbench.papers.claims import LEVEL, lower, paired_p
from lrpbench.papers.frames import NOT_RUN
from lrpbench.table_definitions.setak_2015.runs import (
    MODELS,
    OUR_INSTANCES,
    PAPER,
    REGENERATED,
    SEARCH_DOUBT,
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


_MODEL_DOUBT = f"many runs end at our limit, the solver is not the paper's, and {OUR_INSTANCES}"
_TIME_DOUBT = "our searches take hundredths of a second, where the paper's took five"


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
    return tests.assign(flow_cut_short=table.flow_cut_short.eq(True).sum())


def _test_of(table: DataFrame, hypothesis: str) -> tuple[Series[float], Series[float], float, str]:
    row = table.set_index("hypothesis").loc[hypothesis].to_dict()
    theirs = published_column(PAPER, "table-4", "p")[hypothesis]
    first, second = row["samples"]
    return first, second, row["p"], f"p = {row['p']:.3f}, where the paper has {theirs:.3f}"


def _lower(table: DataFrame, hypothesis: str, doubt: str, reverse: bool = False) -> Finding:
    """A null hypothesis that is not rejected shows nothing, so the opposite one must be."""
    first, second, _, detail = _test_of(table, hypothesis)
    pair = (second, first) if reverse else (first, second)
    return lower(*pair, hypothesis.startswith("time"), detail, doubt)


def _less_time(table: DataFrame) -> Finding:
    return _lower(table, HYPOTHESES[0], _MODEL_DOUBT)


def _fewer_nodes(table: DataFrame) -> Finding:
    """A run that is cut short has used few nodes, which would count for the claim."""
    cut = int(table.flow_cut_short.max())
    doubt = f"our limit ends {cut} of its runs, which lowers their counts" if cut else ""
    return unless(doubt, _lower(table, HYPOTHESES[1], _MODEL_DOUBT))


def _of_the_gaps(text: str, hypothesis: str, reverse: bool = False) -> Claim:
    """Agreement shows no more than disagreement, since our reading decides the order."""
    doubt = f"{SEARCH_DOUBT}, on which the order depends (Table 3)"
    return Claim(
        "Section 5.2", text, lambda table: unless(doubt, _lower(table, hypothesis, "", reverse))
    )


def _all_lower(hypotheses: list[str], doubt: str) -> Callable[[DataFrame], Finding]:
    names = {h: h.split(": ")[1].replace("<=", "against") for h in hypotheses}
    return lambda table: all_of(**{names[h]: _lower(table, h, doubt) for h in hypotheses})


def _equal_times(table: DataFrame) -> Finding:
    first, _, p, evidence = _test_of(table, "time: vns-2 = vns-1")
    return decide(False if p < LEVEL else None, evidence, first, _TIME_DOUBT)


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
        Claim("Section 5.2", "The flow-based model takes less time", _less_time, by_solver=True),
        Claim("Section 5.2", "The flow-based model uses fewer nodes", _fewer_nodes, by_solver=True),
        Claim(
            "Section 6",
            "The searches take less time than the models",
            _all_lower(HYPOTHESES[2:8], _MODEL_DOUBT),
            by_solver=True,
        ),
        Claim("Table 4", "Types I and II take the same time", _equal_times),
        Claim(
            "Section 6",
            "Types I and II take less time than III",
            _all_lower(HYPOTHESES[9:11], _TIME_DOUBT),
        ),
        _of_the_gaps("By the t-test, type II has a smaller gap than I", HYPOTHESES[11]),
        _of_the_gaps("By the t-test, type II has a smaller gap than III", HYPOTHESES[12]),
        _of_the_gaps(
            "By the t-test, type III has a smaller gap than I",
            HYPOTHESES[13],
            reverse=True,
        ),
    ],
    remarks=[
        REGENERATED,
        "As in the paper, a run that its limit ended counts with what it used.",
        "The paper's 0.108 is one-sided; the two-sided test of its own times gives 0.213.",
    ],
)
