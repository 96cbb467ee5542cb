"""Cordeau's format of the multi-depot problem: a location-routing problem with free depots."""

from lrpbench.instance_sets.formats.number_files import FileFormat, Numbers
from lrpbench.problems.problem import MAX_CUSTOMERS, MAX_DEPOTS
from lrpbench.problems.sizing import Customer, Depot, Size, SizingInstance, Vehicles
from lrpbench.support.errors import InputError, warn
from lrpbench.support.numerals import LARGEST_NUMBER

_PLAIN, _WITH_WINDOWS = 2, 6


def read(numbers: Numbers) -> SizingInstance:
    if (kind := numbers.whole("the type", 0, 9)) not in (_PLAIN, _WITH_WINDOWS):
        raise InputError(
            f"{numbers.where}: the type is {kind}; only 2 and 6 are multi-depot problems"
        )
    fleet = numbers.whole("the number of vehicles", 1, 10**6)
    n = numbers.whole("the number of customers", 0, MAX_CUSTOMERS)
    m = numbers.whole("the number of depots", 1, MAX_DEPOTS)
    widths = _widths(numbers, n, m)
    durations, capacities = set(), set()
    for depot in range(1, m + 1):
        durations.add(numbers.amount(f"the longest route of depot {depot}"))
        capacities.add(numbers.amount(f"the vehicle capacity of depot {depot}"))
        if len(capacities) > 1:
            raise InputError(f"{numbers.where}: vehicles of several capacities are not supported")
    capacity = capacities.pop()

    places: dict[str, Customer] = {}
    unmodelled = {"the limit on a route's duration": any(durations), "time windows": kind != _PLAIN}
    for position, width in enumerate(widths):
        name = str(numbers.whole("the node number", 0, 10**9))
        if name in places:
            raise InputError(f"{numbers.where}: duplicate id: {name}")
        point = numbers.point(f"node {name}")
        service, demand, *visits = [
            numbers.amount(f"a value of node {name}") for _ in range(width - 3)
        ] + [0.0] * max(0, 5 - width)
        places[name] = Customer(name, *point, demand)
        choices = visits[1] if len(visits) > 1 and position < n else m
        for what, given in (
            ("service times", service),
            ("which depots may serve a customer", 0 < choices < m),
            ("repeated visits", visits and visits[0] > 1),
        ):
            unmodelled[what] = bool(unmodelled.get(what) or given)

    ignored = ", ".join(what for what, given in unmodelled.items() if given)
    warn(
        f"{numbers.path}: a depot's {fleet} vehicles limit its load, but not its number of routes"
        + (f"; the plan also ignores {ignored}" if ignored else "")
    )
    nodes = list(places.values())
    size = Size(min(fleet * capacity, LARGEST_NUMBER), 0.0)
    return SizingInstance(
        name=numbers.path.stem,
        vehicles=Vehicles(capacity),
        depots=tuple(Depot(node.id, node.x, node.y, (size,)) for node in nodes[n:]),
        customers=tuple(nodes[:n]),
    )


def _widths(numbers: Numbers, customers: int, depots: int) -> list[int]:
    """The number of values on each node's line, whose lists of depots differ in length."""
    least = [4] + [2] * depots + [5] * customers + [3] * depots
    lines = numbers.widths(len(least) + 1)
    declared = f"{customers} customers and {depots} depots"
    if len(lines) != len(least):
        fault = "too many lines" if len(lines) > len(least) else "the file ends too soon"
        raise InputError(
            f"{numbers.path}, line {lines[-1][0]}: {fault}: {declared} take {len(least)} lines"
        )
    for (line, width), needed in zip(lines, least, strict=True):
        if width < needed or width > needed == 2:
            raise InputError(
                f"{numbers.path}, line {line}: expected {needed} values, found {width}"
            )
    numbers.expect(sum(width for _, width in lines), declared)
    return [width for _, width in lines[1 + depots :]]


FORMATS = [FileFormat("Cordeau's format", (4, 2), read)]
