"""The harness's own cost, in seconds and against starting Python: python bench/overhead.py"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from msgspec.structs import replace

import lrpbench
from lrpbench.harness.store.result_store import Store

RESULTS = 10_000


def seconds(action: Callable[[], object], repeats: int = 7) -> float:
    def once() -> float:
        started = time.perf_counter()
        action()
        return time.perf_counter() - started

    return median(once() for _ in range(repeats))


def python(*words: str) -> None:
    subprocess.run([sys.executable, *words], check=True, capture_output=True)


def main() -> None:
    large = lrpbench.load_instance("S-100x10")
    result = lrpbench.solve(large, "lns", parameters={"iterations": 20_000})
    figures = {
        "starting Python": seconds(lambda: python("-c", "pass")),
        "--help": seconds(lambda: python("-m", "lrpbench", "--help")),
    }
    with tempfile.TemporaryDirectory() as folder:
        store = Store(Path(folder))
        store.save_instance(large)
        for n in range(RESULTS):
            run = replace(result.run, instance=f"i{n % 100}", algorithm=f"a{n // 2000}", seed=n)
            store.save(replace(result, run=run))
        script = f"import lrpbench as l; r = l.load_results({folder!r}); assert len(r) == {RESULTS}"
        script += "; l.summarise(r); l.significance(r)"
        figures[f"summarising {RESULTS:,} results"] = seconds(lambda: python("-c", script), 1)
    for name, value in figures.items():
        print(f"{name:28} {value:6.2f} s  {value / figures['starting Python']:6.1f} x")


if __name__ == "__main__":
    main()
