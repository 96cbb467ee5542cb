"""A table's figure, as PNG and PDF."""

import io
from collections.abc import Iterator

from lrpbench.harness.tables.comparison import Comparison


def plot_files(comparison: Comparison) -> Iterator[tuple[str, bytes]]:
    """The suffix and the content of each file; none if the table has no figure."""
    if comparison.table.plot is None:
        return
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 4.5), layout="constrained")
    axes = figure.subplots()
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_title(comparison.table.title)
    comparison.table.plot(comparison.frame, axes)
    # Without a date in them, the same results give the same files.
    for suffix, metadata in (("png", {}), ("pdf", {"CreationDate": None})):
        content = io.BytesIO()
        figure.savefig(content, format=suffix, dpi=130, metadata=metadata)
        yield suffix, content.getvalue()
