"""Every MILP against brute force, on extreme numbers.

python -m bench.tolerances [COUNT [FIRST [SOLVER]]]
"""

import sys
from collections import Counter

from tests.algorithms.extremes import trial


def main(count: int = 3000, first: int = 0, solver: str | None = None) -> int:
    tally: Counter[tuple[str, str]] = Counter()
    for seed in range(first, first + count):
        for algorithm, verdict in trial(seed, solver):
            tally[algorithm, verdict] += 1
            if verdict != "right":
                print(f"seed {seed}: {algorithm}: {verdict}", flush=True)
    for (algorithm, verdict), runs in sorted(tally.items()):
        print(f"{algorithm:28} {runs:5} {verdict}")
    return int(any(verdict not in ("right", "unproven") for _, verdict in tally))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:3]), *sys.argv[3:]))
