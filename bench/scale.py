"""How bp and lns do on large generated instances: python bench/scale.py"""

import lrpbench
from lrpbench.instance_sets.generated import random_pricing, random_sizing


def main() -> None:
    for seed in (1, 2):
        instance = random_pricing.generate(1000, 20, 11, seed, vehicles=10)
        result = lrpbench.solve(instance, "bp", time_limit=60)
        gap = 100 * (result.bound - result.objective) / result.bound
        print(
            f"bp, 1000 customers, seed {seed}: {result.status}, gap {gap:.3f}%"
            f" after {result.seconds:.1f} s, {result.peak_memory_mb:.0f} MB"
        )

    for customers, depots in ((2000, 100), (10_000, 500), (20_000, 1000)):
        instance = random_sizing.generate(customers, depots, seed=1)
        result = lrpbench.solve(instance, "lns", time_limit=60)
        print(
            f"lns, {customers} customers, {depots} depots: {result.objective:.0f} with"
            f" {len(result.solution.depots)} depots, the first after {result.trace[0][0]:.2f} s,"
            f" {result.peak_memory_mb:.0f} MB,"
            f" {1e6 * result.stats['search_seconds'] / result.stats['iterations']:.2f}"
            " microseconds an iteration"
        )
        if customers == 10_000:
            longer = lrpbench.solve(instance, "lns", time_limit=600)
            print(
                f"  after 600 s: {longer.objective:.0f}, {longer.peak_memory_mb:.0f} MB;"
                f" 60 s are {100 * (result.objective / longer.objective - 1):+.2f}% from that"
            )


if __name__ == "__main__":
    main()
