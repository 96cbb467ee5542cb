"""The report's figures, as addresses that hold the picture itself, and as files."""

from __future__ import annotations

import base64
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from lrpbench.harness.comparing.curves import convergence, performance_profiles
from lrpbench.harness.comparing.experiment import Outcome
from lrpbench.harness.drawing.figures import content_of
from lrpbench.harness.drawing.maps import map_grid
from lrpbench.harness.store.result_store import Store
from lrpbench.problems.route_drawing import why_not_drawn
from lrpbench.support.files import write_atomically

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

_MOST_INSTANCES = 6


class Picture(NamedTuple):
    caption: str
    address: str

    @classmethod
    def of(cls, caption: str, figure: Figure, stem: Path) -> Picture:
        """Make a picture for the page, and also write it to `stem` as PNG and PDF."""
        for suffix in ("png", "pdf"):
            write_atomically(stem.with_name(f"{stem.name}.{suffix}"), content_of(figure, suffix))
        content = base64.b64encode(content_of(figure, "svg")).decode()
        return cls(caption, f"data:image/svg+xml;base64,{content}")


def pictures_of(
    outcomes: Sequence[Outcome], runs: DataFrame, store: Store, prefix: str
) -> Iterator[Picture]:
    """Draw the figures of runs on one problem.

    The index of `runs` is the position in `outcomes`.
    """

    def picture(caption: str, figure: Figure, name: str) -> Picture:
        return Picture.of(caption, figure, store.folder / "tables" / f"{prefix}{name}")

    solved = runs[runs.objective.notna()]
    names = list(solved.instance.unique())
    if not names:
        return
    if runs.algorithm.nunique() > 1:
        caption = (
            "Performance profiles, on the instances that every algorithm ran. Higher is better."
        )
        yield picture(caption, performance_profiles(runs), "profiles")

    count = min(len(names), _MOST_INSTANCES)
    shown = [names[(len(names) - 1) * n // max(1, count - 1)] for n in range(count)]
    which = f" on {count} of the {len(names)} instances" if count < len(names) else ""
    caption = f"Convergence of the first seed{which}. A dot marks the end of a run."
    yield picture(caption, convergence(outcomes, runs, shown), "convergence")

    best = (outcomes[int(solved[solved.instance == name].gap.idxmin())].result for name in shown)
    maps = [
        (instance, result)
        for result in best
        if (instance := store.load_instance(result.run.instance_digest))
        and not why_not_drawn(instance)
    ]
    if maps:
        caption = f"The best routes{which}. Open depots are triangles, and closed ones squares."
        yield picture(caption, map_grid(maps, across=3), "routes")
