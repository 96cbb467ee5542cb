"""What has not run of a paper, and where its published outcome is."""

from collections.abc import Sequence
from typing import NamedTuple

from lrpbench.expected.loader import about_paper, users_folder
from lrpbench.harness.tables.judged_table import JudgedTable
from lrpbench.harness.tables.plan import FILES_MISSING, not_in

_SENTENCES = {
    FILES_MISSING: "Its benchmark files are missing.",
    not_in("quick"): "Only its quick rows ran.",
    not_in("full"): "A table needs --profile paper.",
}


class Omission(NamedTuple):
    reason: str
    published: str
    """The folder of lrpbench's repository that has the outcome, if one does."""


def omission(comparisons: Sequence[JudgedTable]) -> Omission | None:
    """The first reason why some runs of one paper's tables have no result, if any lacks one."""
    reasons = {
        reason
        for each in comparisons
        for reason in each.left_out
        # The further seeds of the paper profile are no gap in a table that the full one runs.
        if not (reason == not_in("full") and each.has_run)
    }
    if not reasons:
        return None
    known = (sentence for reason, sentence in _SENTENCES.items() if reason in reasons)
    paper = comparisons[0].table.paper
    # The published tables are those of the full profile, so they lack what it leaves out.
    published = about_paper(paper) and not users_folder(paper) and reasons != {not_in("full")}
    return Omission(
        next(known, "Some runs have no result."), f"paper_tables/{paper}" if published else ""
    )
