"""Five sizes a depot, as in section 5.2 of Tordecilla et al. (2022)."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from statistics import fmean
from typing import Annotated, Literal

from msgspec import Meta
from msgspec.structs import replace

from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles
from lrpbench.instance_sets.instance_set import instance_set
from lrpbench.problems.sizing import DepotCount, Size, SizingInstance


def with_sizes(instance: SizingInstance, r: float) -> SizingInstance:
    """Capacities are rounded down; equation (13) prices them before that."""
    mean_cost = fmean(depot.sizes[0].opening_cost for depot in instance.depots)
    # As fractions, so that 0.7 x 140 is 98 and not a hair less.
    changes = [k * Fraction(str(r)) for k in range(-2, 3)]

    def sizes(original: Size) -> tuple[Size, ...]:
        return tuple(
            Size(
                float(math.floor((1 + change) * Fraction(original.room))),
                original.opening_cost + float(change) / 2 * mean_cost,
            )
            for change in changes
        )

    return replace(
        instance, depots=tuple(replace(d, sizes=sizes(d.sizes[0])) for d in instance.depots)
    )


def add_sized_set(
    original: str, names: Sequence[str], build_original: Callable[..., SizingInstance]
) -> None:
    summary = f"The set {original}, with five sizes a depot (Tordecilla et al., 2022)"

    @instance_set(f"{original}-sizing", problem="sizing", names=names, summary=summary)
    def build(
        name: str,
        files: BenchmarkFiles,
        r: Annotated[float, Meta(ge=0, lt=0.5)] = 0.25,
        distances: Literal["original", "unrounded"] = "original",
        open_depots: DepotCount = None,
    ) -> SizingInstance:
        instance = build_original(name, files)
        if distances == "unrounded":
            instance = replace(instance, distance=replace(instance.distance, rounding="none"))
        return replace(with_sizes(instance, r), open_depots=open_depots)
