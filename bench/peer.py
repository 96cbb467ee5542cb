"""lns against PyVRP at equal time: python bench/peer.py [SECONDS]

PyVRP is told the depots of the best solution known, which a full run of lns finds. An instance
counts if each of those depots has room for one more vehicle load, so that no capacity binds.
"""

import sys
from statistics import fmean

import lrpbench
from lrpbench.harness.summaries import depot_loads
from lrpbench.instance_sets.catalogue import all_sets


def main(seconds: float) -> None:
    gaps = []
    for name in all_sets()["barreto"].references():
        instance = lrpbench.load_instance(name)
        if len(instance.customers) < 30 or name.endswith("50x5be"):  # Trivial, or a duplicate.
            continue
        best = lrpbench.solve(instance, "lns", time_limit=4 * seconds)
        finding = lrpbench.check(instance, best.solution)
        loads = depot_loads(best.solution, finding)
        if any(room - loads[j] < instance.vehicles.capacity for j, room in finding.capacities):
            continue
        ours, theirs = (
            lrpbench.solve(instance, algorithm, time_limit=seconds, seed=1, parameters=parameters)
            for algorithm, parameters in [
                ("lns", {"iterations": 10**9}),
                ("pyvrp", {"depots": "+".join(loads)}),
            ]
        )
        gaps.append(100 * (ours.objective / theirs.objective - 1))
        print(
            f"{name:22} lns {ours.objective:9.2f}  pyvrp {theirs.objective:9.2f}  {gaps[-1]:+.3f}%"
        )
    print(f"On {len(gaps)} instances, lns is {fmean(gaps):+.3f}% from PyVRP on average.")


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else 5.0)
