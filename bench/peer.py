"""lns against PyVRP at equal time: python bench/peer.py DIR [SECONDS]

For each instance in the store DIR, PyVRP is told the depots of the best solution there. An
instance counts if its depot capacities do not bind, in that PyVRP's routes keep within them.
"""

import sys
from pathlib import Path
from statistics import fmean

import lrpbench
from lrpbench.harness.store.audit import audited_results
from lrpbench.harness.store.result_store import Store

LEAST_CUSTOMERS = 30


def main(store: Store, seconds: float) -> None:
    solved = [result for result in audited_results(store).values() if result.objective]
    best = {r.run.instance_digest: r for r in sorted(solved, key=lambda r: -r.objective)}
    gaps = []
    for digest, result in best.items():
        instance = store.load_instance(digest)
        if len(instance.customers) < LEAST_CUSTOMERS:
            continue
        told = {"depots": "+".join(depot.id for depot in result.solution.depots)}
        theirs = lrpbench.solve(instance, "pyvrp", time_limit=seconds, seed=1, parameters=told)
        if theirs.objective is None:
            continue
        endless = {"iterations": 10**9}
        ours = lrpbench.solve(instance, "lns", time_limit=seconds, seed=1, parameters=endless)
        gaps.append(100 * (ours.objective / theirs.objective - 1))
        print(
            f"{instance.name:16} {ours.objective:10.2f} {theirs.objective:10.2f} {gaps[-1]:+.3f}%"
        )
    print(f"On {len(gaps)} instances, lns is {fmean(gaps):+.3f}% from PyVRP on average.")


if __name__ == "__main__":
    main(Store.existing(Path(sys.argv[1])), float(sys.argv[2]) if sys.argv[2:] else 5.0)
