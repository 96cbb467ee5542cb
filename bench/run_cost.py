"""The cost of a run that does nothing: python bench/run_cost.py [CHECKOUT]

The runs are made from one process, as `run` makes them. Given another checkout of lrpbench, it
measures that too, and the two take turns.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

PLUGIN = """
import lrpbench, numba

@numba.njit("int64()", cache=True)
def nothing():
    return 0

@lrpbench.algorithm("compiled", problem="sizing")
def compiled(instance, budget):
    nothing()
"""
RUNS = """
import json, sys, time, lrpbench

lrpbench.load_plugin(sys.argv[1])
tiny, seconds = lrpbench.load_instance("S-4x2"), {}
for name, parameters in [("lns", {"iterations": 1}), ("compiled", {})] * 6:
    started = time.perf_counter()
    assert not lrpbench.solve(tiny, name, parameters=parameters).failed
    seconds.setdefault(name, []).append(time.perf_counter() - started)
print(json.dumps(seconds))
"""


def measure(checkout: Path, plugin: Path) -> dict[str, list[float]]:
    return json.loads(subprocess.check_output([sys.executable, "-c", RUNS, plugin], cwd=checkout))


def main(others: list[Path]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        (plugin := Path(folder) / "plugin.py").write_text(PLUGIN)
        checkouts = [Path(__file__).parents[1], *others]
        # The first round only compiles.
        rounds = {checkout: measure(checkout, plugin) for checkout in checkouts * 2}
    for checkout, seconds in rounds.items():
        for name, (first, *later) in seconds.items():
            print(f"{checkout}: {name} takes {median(later):.3f} s, and at first {first:.2f} s")


if __name__ == "__main__":
    main(list(map(Path, sys.argv[1:])))
