"""How bp and lns do on large generated instances: python bench/scale.py"""

import lrpbench
from lrpbench.instance_sets.generated.random_pricing import generate


def main() -> None:
    for seed in (1, 2):
        result = lrpbench.solve(generate(1000, 20, 11, seed, vehicles=10), "bp", time_limit=60)
        gap = 100 * (result.bound - result.objective) / result.bound
        print(
            f"bp, 1000 customers, seed {seed}: {result.status}, gap {gap:.3f}%"
            f" after {result.seconds:.1f} s, {result.peak_memory_mb:.0f} MB"
        )

    microseconds = []
    for name in ("S-200x10", "S-2000x50"):
        result = lrpbench.solve(lrpbench.load_instance(name), "lns", time_limit=9)
        microseconds.append(1e6 * result.stats["search_seconds"] / result.stats["iterations"])
        print(
            f"lns, {name}: {result.status} {result.objective:.0f} after {result.seconds:.1f} s,"
            f" the first after {result.trace[0][0]:.2f} s, {result.peak_memory_mb:.0f} MB,"
            f" {microseconds[-1]:.2f} microseconds an iteration"
        )
    print(
        f"An iteration takes {microseconds[1] / microseconds[0]:.2f} times as long on the larger."
    )


if __name__ == "__main__":
    main()
