"""How long a matrix of roads takes to load, wide and long: python bench/matrices.py [PLACES]"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import lrpbench


def main(count: int) -> None:
    chance = np.random.default_rng(0)
    ids = pd.Index([f"Place {number}" for number in range(count)])
    wide = pd.DataFrame(chance.uniform(1, 900, (count, count)).round(3), ids, ids)
    long = wide.stack().rename_axis(["origin", "destination"]).rename("km")
    depots = pd.DataFrame({"id": ids[:20], "capacity": count, "opening_cost": 100})
    customers = pd.DataFrame({"id": ids[20:], "demand": 1})
    with tempfile.TemporaryDirectory() as folder:
        for form, table in (("wide", wide), ("long", long)):
            table.to_csv(path := Path(folder) / f"{form}.csv")
            started = time.perf_counter()
            lrpbench.load_spreadsheets(customers, depots, matrix=path, vehicle_capacity=10)
            seconds, size = time.perf_counter() - started, path.stat().st_size / 2**20
            print(f"{form}: {size:.0f} MiB in {seconds:.1f} s")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 2000)
