"""The cost of a run that does nothing, beside another version's: python bench/run_cost.py CHECKOUT

Each version makes its runs in one process, as `run` does, and the two take turns.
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


def main(other: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        (plugin := Path(folder) / "plugin.py").write_text(PLUGIN)
        checkouts = [other, Path(__file__).parents[1]] * 2
        *_, theirs, ours = (measure(checkout, plugin) for checkout in checkouts)
    for name in ours:
        then, now = median(theirs[name][1:]), median(ours[name][1:])
        print(
            f"{name:9} {now:.3f} s against {then:.3f} s: {then / now:.1f} times as fast;"
            f" the first run takes {ours[name][0]:.2f} s against {theirs[name][0]:.2f} s"
        )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
