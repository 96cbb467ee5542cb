"""For each table with claims of its paper, made-up results that support them all."""

import numpy as np

from lrpbench.expected.loader import published_column
from lrpbench.instance_sets.set_catalogue import load_instance
from lrpbench.papers.replication import drawn


def wobble(runs, size=0.01):
    """Factors near 1, since a test on values that never vary has no noise to go by."""
    return 1 + size * np.random.default_rng(1).uniform(-1, 1, len(runs))


def published(runs, paper, column, *tables):
    values = {k: v for table in tables for k, v in published_column(paper, table, column).items()}
    return runs.instance.map(values).astype(float)


def branch_and_price(runs):
    return {"root_objective": 100.0, "column_generation_seconds": 0.9771 * wobble(runs)}


def timings(runs):
    size = 2.0 ** (runs.instance.str.endswith("x11") * 1 + runs.instance.str.contains("x10x"))
    return {
        "seconds": size * runs.setting.map({"one": 0.5, "mv": 1, "m": 2, "bv": 3}),
        "root_seconds": np.where(runs.setting == "m", 0.1, 0.4),
        "nodes": np.where(runs.setting == "m", 9, 3),
        "labels": 1000,
    }


def compact_model(runs):
    model = runs.method == "milp"
    return {
        "status": np.where(model & ~runs.instance.str.startswith("Pe-12x"), "feasible", "optimal"),
        "root_bound": np.where(model, 1000, 184),
        "seconds": np.where(model, 100, 1),
    }


def sequential(runs):
    others = 100 - (28 * 51.23 - 200) / 26
    profit = np.where(runs.instance.isin(["Pe-85x7x11", "M-134x8x6"]), 0, others)
    return {"objective": np.where(runs.method == "bp", 100, profit)}


def two_phases(runs):
    profit, error = (
        published(runs, "ibarra-delgado-2019", name, "table-2")
        for name in ("heuristic_objective", "error")
    )
    return {"objective": profit.where(runs.method == "heuristic", profit / (1 - 0.0099 * error))}


def sites_by_centrality(draw):
    case = load_instance(drawn("urban/U-20x20x1", int(draw)))
    shops = np.array([(shop.x, shop.y) for shop in case.customers])
    sums = {site.id: np.hypot(*(shops - (site.x, site.y)).T).sum() for site in case.depots}
    return sorted(sums, key=sums.get)


def cities(runs):
    integrated = runs.instance.str[-1].map({"1": 100, "2": 77.87, "3": 69.43}) * wobble(runs)
    return {
        "objective": integrated.where(
            runs.method.isin(["exact", "even"]), np.where(runs.method == "nn", 110, 100)
        ),
        "sites": runs.draw.map({draw: sites_by_centrality(draw)[0] for draw in set(runs.draw)}),
    }


def printed_model(runs):
    unsolved = runs.instance.isin(["U-50x5x3", "U-100x5x1"])
    return {"status": np.where(unsolved, "feasible", "optimal")}


def zone_models(runs):
    work = runs.method.map({"node": 100, "flow": 20}).fillna(1) * wobble(runs)
    return {"seconds": work, "nodes": work, "model_bound": 100.0}


def zone_searches(runs):
    kind = runs.method.str[:5]
    return {
        "model_bound": 100.0,
        "objective": kind.map({"vns-1": 97.5, "vns-2": 99, "vns-3": 98}) * wobble(runs),
        "seconds": np.where(kind == "vns-3", 2, 1) * wobble(runs),
    }


def small_draws(runs):
    """Two depots are best on a and b."""
    one, two_are_best = runs.method == "one", runs.instance.str[-1].isin(["a", "b"])
    routing = 500 + one * np.where(two_are_best, 155, 45) * wobble(runs, 0.1)
    opening = np.where(one, 50, 100)
    return {
        "opening": opening,
        "routing": routing,
        "vehicles": 40,
        "objective": opening + routing + 40,
    }


def of_tordecilla(runs, column):
    return published(runs, "tordecilla-2022", column, "table-4", "table-5")


def benchmarks(runs):
    costs = {cost: 0.7 * of_tordecilla(runs, f"earlier_{cost}") for cost in ("opening", "routing")}
    return costs | {
        "objective": 0.9 * of_tordecilla(runs, "classic"),
        "vehicles": 0.9 * published(runs, "tordecilla-2022", "earlier_vehicles", "table-5"),
    }


def five_sizes(runs):
    return {"opening": 200.0, "routing": np.where(runs.case == "one size", 600, 500)}


def spreading_sizes(runs):
    r = runs.r.astype(float)
    share = (1 - r).mask(runs.instance == "Coord20-5-2b", 0.5 + r)
    share = share.mask(runs.instance == "Gas-21x5", 0.5 + abs(r - 0.1))
    return {"objective": share * of_tordecilla(runs, "earlier_total")}


def arc_models(runs):
    return {
        "objective": runs.model.map({"3-index": 110, "2-index": 120}).fillna(100),
        "bound": 90.0,
    }


SUPPORTING = {
    "ahmadi-javid-2018/table-3": branch_and_price,
    "ahmadi-javid-2018/table-4": branch_and_price,
    "ahmadi-javid-2018/root-heuristic": lambda runs: {},
    "ahmadi-javid-2018/timings": timings,
    "ahmadi-javid-2018/draws": lambda runs: {
        "root_objective": 100.0,
        "root_seconds": 0.3024 * wobble(runs),
    },
    "ahmadi-javid-2018/table-5": compact_model,
    "ahmadi-javid-2018/figure-3": lambda runs: {
        "objective": np.where(runs.method == "bp", 100, 56.97)
    },
    "ahmadi-javid-2018/figure-4": sequential,
    "ibarra-delgado-2019/table-2": two_phases,
    "munoz-villamizar-2014/draws": cities,
    "munoz-villamizar-2014/printed-model": printed_model,
    "setak-2015/table-2": zone_models,
    "setak-2015/table-4": zone_models,
    "setak-2015/draws": zone_searches,
    "tordecilla-2022/table-2": lambda runs: {
        "seconds": np.where(runs.method == "arcs", 100, 1) * wobble(runs)
    },
    "tordecilla-2022/draws": small_draws,
    "tordecilla-2022/table-4": benchmarks,
    "tordecilla-2022/table-5": benchmarks,
    "tordecilla-2022/figure-5": five_sizes,
    "tordecilla-2022/figure-6": spreading_sizes,
    "tordecilla-2022/arc-model-draws": lambda runs: {
        "seconds": np.where(runs.method == "two", 6, 1)
    },
    "tordecilla-2022/table-a4": arc_models,
}
"""Each gives the columns that differ from those of a run that proves 100 in one second."""
