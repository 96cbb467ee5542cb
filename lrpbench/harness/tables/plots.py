"""A table's figure."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.harness.drawing.figures import new_axes
from lrpbench.harness.drawing.maps import map_grid
from lrpbench.harness.tables.comparison import Comparison

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def figure_of(comparison: Comparison) -> Figure | None:
    table = comparison.table
    if table.maps_across:
        return map_grid(comparison.solved, table.maps_across)
    if table.plot is None:
        return None
    figure, axes = new_axes(table.title)
    table.plot(comparison.frame, axes)
    return figure
