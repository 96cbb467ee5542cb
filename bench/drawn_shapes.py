"""Instances of `sizing` that are drawn over many traits, for `lns_shapes.py`."""

import math
from typing import Any, NamedTuple

import numpy as np

import lrpbench

SIDE = 1000.0


class Shape(NamedTuple):
    customers: int
    depots: int
    clusters: int
    stops: int
    """The customers of mean demand that a vehicle holds."""
    demands: str
    tightness: float
    """The demand over the capacity of all depots. With 0 they have no limit."""
    vehicle_cost: float
    roads: str
    rule: str

    def __str__(self) -> str:
        return (
            f"{self.customers}x{self.depots}, {self.clusters} clusters, {self.stops} stops,"
            f" {self.demands}, tightness {self.tightness:g}, vehicle {self.vehicle_cost:g},"
            f" {self.roads}, {self.rule}"
        )


def draw_shape(seed: int) -> Shape:
    random = np.random.default_rng([seed, 0])

    def one_of(*choices: Any) -> Any:
        return choices[random.integers(len(choices))]

    customers = one_of(30, 100, 200, 300, 600)
    return Shape(
        customers=customers,
        depots=one_of(3, 8, 20),
        clusters=one_of(0, 4, 14),
        stops=min(customers, one_of(2, 5, 12, 40, 150, 600)),
        demands=one_of("equal", "uniform", "bimodal"),
        tightness=one_of(0, 0, 0.3, 0.8),
        vehicle_cost=one_of(0, 100, 5000),
        roads=one_of("plane", "plane", "one-way", "missing"),
        rule=one_of("no rule", "no rule", "no rule", "windows", "shifts", "types"),
    )


def build(shape: Shape, seed: int) -> lrpbench.Instance:
    random, n, m = np.random.default_rng([seed, 1]), shape.customers, shape.depots
    points = random.uniform(0, SIDE, (m + n, 2))
    if shape.clusters:
        centres = random.uniform(0, SIDE, (shape.clusters, 2))
        points[m:] = centres[random.integers(shape.clusters, size=n)] + random.normal(0, 25, (n, 2))
    lengths = np.linalg.norm(points[:, None] - points, axis=2)
    demands = {
        "equal": np.full(n, 10),
        "uniform": random.integers(1, 20, n),
        "bimodal": np.where(random.random(n) < 0.2, random.integers(30, 50, n), 2),
    }[shape.demands]
    capacity = max(int(demands.max()), round(shape.stops * demands.mean()))
    room = int(demands.sum() / m / shape.tightness + demands.max()) if shape.tightness else None
    opening = random.uniform(0.5, 1.5, m) * 25 * math.sqrt(n) * random.choice([0.3, 2])
    places = [{"id": str(k), "x": x, "y": y} for k, (x, y) in enumerate(points.tolist())]
    document = {
        "name": f"shape-{seed}",
        "vehicles": {"capacity": capacity, "fixed_cost": shape.vehicle_cost},
        "depots": [
            place | {"sizes": [{"capacity": room, "opening_cost": round(cost)}]}
            for place, cost in zip(places[:m], opening.tolist(), strict=True)
        ],
        "customers": [p | {"demand": d} for p, d in zip(places[m:], demands.tolist(), strict=True)],
    }
    if shape.roads != "plane":
        document["distance"] = {"matrix": _roads(shape, lengths, random)}
    _add_rule(document, shape, random)
    return lrpbench.make_instance("sizing", **document)


def _roads(shape: Shape, lengths: np.ndarray, random: np.random.Generator) -> list[list[Any]]:
    """Most roads may be missing, but each customer keeps those to and from its nearest depot."""
    if shape.roads == "one-way":
        return np.rint(lengths * random.uniform(1, 1.5, lengths.shape)).tolist()
    kept, m = random.random(lengths.shape) < 0.3, shape.depots
    customers, nearest = np.arange(m, len(lengths)), lengths[m:, :m].argmin(axis=1)
    kept[customers, nearest] = kept[nearest, customers] = True
    return np.where(kept, np.rint(lengths), None).tolist()


def _add_rule(document: dict[str, Any], shape: Shape, random: np.random.Generator) -> None:
    vehicles, day = document["vehicles"], 4 * SIDE + 20 * shape.stops
    if shape.rule in ("windows", "shifts"):
        for customer in document["customers"]:
            customer["service_time"] = 10
            if shape.rule == "windows":
                opens = round(random.uniform(SIDE, day))
                customer["window"] = [opens, opens + day // 4]
    if shape.rule == "shifts":
        vehicles["max_duration"] = 3.5 * SIDE
    if shape.rule == "types":
        capacity, cost = vehicles["capacity"], vehicles["fixed_cost"]
        small = {"capacity": capacity // 2, "fixed_cost": 0.6 * cost, "cost_per_distance": 0.7}
        document["vehicles"] = {"types": [vehicles | {"id": "large"}, small | {"id": "small"}]}
