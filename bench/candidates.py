"""What more candidate depots cost lns at equal time: python bench/candidates.py SECONDS

The added candidates are like the first ones, or else twice as dear, which makes most useless.
"""

import sys

from msgspec.structs import replace

import lrpbench
from lrpbench.instance_sets.generated.random_sizing import generate
from lrpbench.problems.sizing import SizingInstance

SHAPES = [(300, 20, 300), (1000, 50, 500), (2000, 20, 300), (5000, 50, 500)]
"""Customers, few candidates, and many."""


def widened(instance: SizingInstance, candidates: int, dearer: float) -> SizingInstance:
    few, depots = len(instance.depots), list(instance.depots)
    for seed in range(2, candidates // few + 1):
        for depot in generate(len(instance.customers), few, seed).depots:
            sizes = tuple(replace(s, opening_cost=dearer * s.opening_cost) for s in depot.sizes)
            depots.append(replace(depot, id=f"{depot.id}-{seed}", sizes=sizes))
    return replace(instance, depots=tuple(depots))


def main(seconds: float) -> None:
    for customers, few, many in SHAPES:
        instance = generate(customers, few, seed=1)
        base, alike, dear = (
            lrpbench.solve(each, "lns", time_limit=seconds).objective
            for each in (instance, widened(instance, many, 1), widened(instance, many, 2))
        )
        print(
            f"{customers} customers, from {few} candidates to {many}:"
            f" {100 * (alike / base - 1):+.2f}% if alike, {100 * (dear / base - 1):+.2f}% if dear",
            flush=True,
        )


if __name__ == "__main__":
    main(float(sys.argv[1]))
