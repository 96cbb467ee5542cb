"""What has not run of a paper, in one line."""

from collections.abc import Sequence

from lrpbench.expected.loader import about_paper, users_folder
from lrpbench.harness.tables.judged_table import JudgedTable
from lrpbench.harness.tables.plan import FILES_MISSING


def omission(comparisons: Sequence[JudgedTable]) -> str:
    """Say why some runs of one paper's tables have no result. It is empty if all have one."""
    paper = comparisons[0].table.paper
    left_out = [run for each in comparisons for run in each.left_out]
    lacking = dict.fromkeys(name for name, reason in left_out if reason == FILES_MISSING)
    parts = [f"the files of {', '.join(lacking)} are missing"] if lacking else []
    # The paper profile's further seeds and longer runs are no gap in a table that the full one has.
    others = (
        reason
        for each in comparisons
        for _, reason in each.left_out
        if reason != FILES_MISSING and not (reason == "not in the full profile" and each.has_run)
    )
    if reasons := dict.fromkeys(others):
        parts.append(f"some rows were left out ({'; '.join(reasons)})")
    if not parts:
        return ""
    line = f"{', and '.join(parts)}."
    if about_paper(paper) and not users_folder(paper):
        line += f" The published outcome is in paper_tables/{paper}, in lrpbench's repository."
    return line[0].upper() + line[1:]
