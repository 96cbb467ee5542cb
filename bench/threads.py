"""How much sooner two threads reach the cost of one: python bench/threads.py [SECONDS [SEEDS]]

One thread gets the whole limit, and two get a part of it. Where their mean cost is no higher, they
are faster by at least the inverse of that part. The instances were not used for tuning.
"""

import sys
from statistics import fmean, stdev

import lrpbench

INSTANCES = [
    *("schneider/500-25-1b", "schneider/600-30-2c", "S-2000x50"),
    *("synthetic/G-1:customers=1000,depots=20,clusters=8,stops=25", "vidal/PR15A"),
]
SPEED_UPS = (1.3, 1.6, 2.0)


def main(seconds: float, seeds: int) -> None:
    gaps: dict[float, list[float]] = {factor: [] for factor in SPEED_UPS}
    rates = []
    for instance in map(lrpbench.load_instance, INSTANCES):
        for seed in range(seeds):
            one = lrpbench.solve(instance, "lns", time_limit=seconds, seed=seed)
            for factor, found in gaps.items():
                limit = seconds / factor
                two = lrpbench.solve(instance, "lns", time_limit=limit, seed=seed, threads=2)
                found.append(100 * (two.objective / one.objective - 1))
                rates.append(factor * two.stats["iterations"] / one.stats["iterations"])
        shown = ", ".join(f"{fmean(found[-seeds:]):+.2f}%" for found in gaps.values())
        rate = fmean(rates[-seeds * len(gaps) :])
        print(f"{instance.name}: {shown}; {rate:.2f} times the iterations a second", flush=True)
    for factor, found in gaps.items():
        error = stdev(found) / len(found) ** 0.5
        print(
            f"In 1/{factor} of the time: {fmean(found):+.3f}%, with a standard error of {error:.3f}"
        )
    print(f"Two threads make {fmean(rates):.2f} times the iterations a second.")


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else 10, int(sys.argv[2]) if sys.argv[2:] else 3)
