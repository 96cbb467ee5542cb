"""The engines' speed beside that of another version: python bench/engine_speed.py CHECKOUT

Each version stays in a process of its own, and the two take turns at every run, so that a change in
the machine's speed meets both. The figure is the median ratio of their processor times.
"""

import json
import subprocess
import sys
from pathlib import Path
from statistics import median

from tabulate import tabulate

ROUNDS = 15
RUNS = [
    ("lns", "prodhon/Coord50-5-1", {"iterations": 200_000}),
    ("lns", "schneider/300-15-1a", {"iterations": 200_000}),
    ("lns", "S-2000x50", {"iterations": 100_000}),
    ("bcp", "prodhon/Coord20-5-1", {"iterations": 10_000}),
    ("bcp", "akca-sizing/Cr30x5a-1", {"iterations": 10_000}),
    ("bp", "Pe-85x7x11", {}),
    ("bp", "C-75x10x11", {}),
    ("bp", "R-200x10x6", {}),
]
SERVER = """
import json, sys, time, lrpbench
from lrpbench.algorithms.interface.registry import find_algorithm

for line in sys.stdin:
    name, reference, parameters = json.loads(line)
    instance = lrpbench.load_instance(reference)
    algorithm, started = find_algorithm(instance.problem, name), time.process_time()
    solution = algorithm.run(instance, lrpbench.Budget(), **parameters)
    seconds = time.process_time() - started
    print(json.dumps([seconds, lrpbench.check(instance, solution).objective]), flush=True)
"""


def ask(server: subprocess.Popen[str], run: object) -> tuple[float, float]:
    """Return the seconds and the objective of one run."""
    print(json.dumps(run), file=server.stdin, flush=True)
    return json.loads(server.stdout.readline())


def main(other: Path) -> None:
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    command, lines = [sys.executable, "-c", SERVER], []
    with (
        subprocess.Popen(command, cwd=Path(__file__).parents[1], **pipes) as ours,
        subprocess.Popen(command, cwd=other, **pipes) as theirs,
    ):
        for run in RUNS:
            same = ask(ours, run)[1] == ask(theirs, run)[1]  # These also compile.
            orders = [(ours, theirs), (theirs, ours)] * ROUNDS
            times = [{each: ask(each, run)[0] for each in order} for order in orders[:ROUNDS]]
            ratio = median(seconds[ours] / seconds[theirs] for seconds in times)
            lines.append([*run[:2], median(seconds[ours] for seconds in times), ratio, same])
    headers = ["Algorithm", "Instance", "Seconds", "Over the other's", "Same objective"]
    print(tabulate(lines, headers, floatfmt=".3f"))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
