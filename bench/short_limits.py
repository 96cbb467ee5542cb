"""lns on 20,000 customers with latitudes, at 5 s and at 60 s: python bench/short_limits.py

There are 1,000 equal depots, of which a quarter hold the demand.
"""

import numpy as np

import lrpbench

CUSTOMERS, DEPOTS = 20_000, 1000


def country(towns: int, seed: int) -> lrpbench.Instance:
    """With no towns, the customers are spread evenly."""
    random = np.random.default_rng(seed)

    def spots(count: int) -> np.ndarray:
        return random.uniform((6, 48), (14, 54), (count, 2))

    sites, homes = spots(DEPOTS), spots(CUSTOMERS)
    if towns:
        homes = random.choice(spots(towns), CUSTOMERS) + random.normal(0, 0.12, (CUSTOMERS, 2))
    demands = random.integers(1, 20, CUSTOMERS).tolist()
    size = {"capacity": 4 * sum(demands) // DEPOTS, "opening_cost": 2000}
    return lrpbench.make_instance(
        "sizing",
        distance={"coordinates": "degrees"},
        vehicles={"capacity": 150, "fixed_cost": 50},
        depots=[
            {"id": f"D{j}", "x": x, "y": y, "sizes": [size]}
            for j, (x, y) in enumerate(sites.tolist())
        ],
        customers=[
            {"id": str(i), "x": x, "y": y, "demand": demands[i]}
            for i, (x, y) in enumerate(homes.tolist())
        ],
    )


def compare(towns: int, seed: int) -> None:
    instance = country(towns, seed)
    short, long = (lrpbench.solve(instance, "lns", time_limit=limit) for limit in (5, 60))
    seconds, first = short.trace[0]
    print(
        f"{towns} towns: the first plan, after {seconds:.1f} s, is {first / long.objective - 1:.1%}"
        f" above that of 60 s, and that of 5 s is {short.objective / long.objective - 1:.1%} above."
        f" They open {len(short.solution.depots)} and {len(long.solution.depots)} depots. They end"
        f" by {short.ended} and {long.ended}."
    )


if __name__ == "__main__":
    for towns in (0, 60):
        compare(towns, seed=100)
