"""Small two-echelon instances, and their optima by trying every solution."""

import math
import random
from functools import cache
from itertools import pairwise, permutations, product

import lrpbench


def drawn(seed):
    """Every capacity is tight, and both kinds of vehicle have a cost. Some have no solution.

    One in four has a one-way matrix with missing roads, and one in four has awkward demands.
    """
    draw = random.Random(seed)
    n, m, p = draw.randint(3, 6), draw.randint(2, 4), draw.randint(1, 3)
    amounts = (0, 0.1, 0.2, 1 / 3, 0.3000001) if seed % 4 == 1 else range(1, 10)
    demands = [draw.choice(amounts) for _ in range(n)]

    def room(low, high):
        """The sum of some demands, so that it can be filled exactly."""
        return max(*demands, sum(draw.sample(demands, round(n * draw.uniform(low, high)))))

    def places(letter, count, further):
        spots = ({"x": draw.randint(0, 50), "y": draw.randint(0, 50)} for _ in range(count))
        return [{"id": f"{letter}{k}", **spot, **further(k)} for k, spot in enumerate(spots)]

    def site(count):
        low = min(1, 1.1 / count)
        return lambda k: {"capacity": room(low, 1), "opening_cost": draw.randint(0, 40)}

    keys = {
        "trucks": {"capacity": room(0.5, 0.9), "fixed_cost": draw.randint(1, 60), "scale": 1.5},
        "vehicles": {"capacity": room(0.2, 0.6), "fixed_cost": draw.randint(1, 30)},
        "platforms": places("P", p, site(p)),
        "depots": places("S", m, site(m)),
        "customers": places("", n, lambda k: {"demand": demands[k]}),
        "distance": {"rounding": draw.choice(["none", "ceil", "floor"])},
    }
    if seed % 4 == 3:
        count = range(n + m + p)
        lengths = [None] * 8 + list(range(50))
        keys["distance"]["matrix"] = [[draw.choice(lengths) for _ in count] for _ in count]
    return lrpbench.make_instance("echelons", **keys)


def partitions(items):
    if not items:
        yield ()
        return
    for rest in partitions(items[1:]):
        yield (items[:1], *rest)
        for k, block in enumerate(rest):
            yield (*rest[:k], items[:1] + block, *rest[k + 1 :])


def optimum(instance):
    """The least cost, or infinity. Places are numbered as in a matrix."""
    rows = (*instance.platforms, *instance.depots, *instance.customers)
    p, sites = len(instance.platforms), len(instance.platforms) + len(instance.depots)
    vans, trucks, rule = instance.vehicles, instance.trucks, instance.distance
    rounded = {"none": float, "ceil": math.ceil, "floor": math.floor}[rule.rounding]

    def fits(load, capacity):
        return capacity is None or load <= capacity * (1 + 1e-9)

    def arc(a, b, scale):
        if not rule.matrix:
            return rounded(scale * math.dist((rows[a].x, rows[a].y), (rows[b].x, rows[b].y)))
        return math.inf if rule.matrix[a][b] is None else rounded(scale * rule.matrix[a][b])

    @cache
    def tour(home, stops, scale):
        paths = (pairwise((home, *order, home)) for order in permutations(stops))
        return min(sum(arc(a, b, scale) for a, b in path) for path in paths)

    def load(customers):
        return sum(rows[i].demand for i in customers)

    @cache
    def serving(satellite, customers):
        if not fits(load(customers), rows[satellite].capacity):
            return math.inf
        return min(
            (
                sum(vans.fixed_cost + tour(satellite, route, rule.scale) for route in routes)
                for routes in partitions(customers)
                if all(fits(load(route), vans.capacity) for route in routes)
            ),
            default=math.inf,
        )

    supplies = []
    for flags in product((0, 1), repeat=sites - p):
        opened = tuple(p + k for k, flag in enumerate(flags) if flag)
        for routes in partitions(opened):
            for homes in product(range(p), repeat=len(routes)):
                cost = sum(rows[site].opening_cost for site in {*opened, *homes})
                trips = list(zip(homes, routes, strict=True))
                cost += sum(trucks.fixed_cost + tour(*trip, trucks.scale) for trip in trips)
                supplies.append((cost, set(opened), trips))
    supplies.sort(key=lambda supply: supply[0])

    def carries(trips, loads):
        shipped = [0] * p
        for home, route in trips:
            shipped[home] += (carried := sum(loads.get(satellite, 0) for satellite in route))
            if not (fits(carried, trucks.capacity) and fits(shipped[home], rows[home].capacity)):
                return False
        return True

    best, customers = math.inf, range(sites, len(rows))
    for homes in product(range(p, sites), repeat=len(customers)):
        own = {j: tuple(i for i in customers if homes[i - sites] == j) for j in set(homes)}
        routing, loads = sum(map(serving, own, own.values())), {j: load(own[j]) for j in own}
        for cost, opened, trips in supplies:
            if cost + routing >= best:
                break
            if opened >= own.keys() and carries(trips, loads):
                best = cost + routing
    return best
