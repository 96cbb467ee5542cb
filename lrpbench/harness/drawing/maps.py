"""Route maps, for any problem whose instances have places."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from lrpbench.harness.drawing.figures import SUFFIXES, content_of, new_figure, plain
from lrpbench.harness.results.result import Result
from lrpbench.problems.geometry import Located
from lrpbench.problems.problem import Instance
from lrpbench.support.errors import InputError
from lrpbench.support.files import write_output

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_COLOURS = 10
_NAMED = 25
"""A map of the Earth names up to this many places. With more, it names only open depots."""
_TITLE_LETTERS = 38
"""The number of letters that fit on a line above a panel."""


def has_coordinates(instance: Instance) -> bool:
    rows = instance.places().rows if isinstance(instance, Located) else ()
    return bool(rows) and all(None not in (place.x, place.y) for place in rows)


def require_drawable(instance: Instance, path: Path) -> None:
    if path.suffix[1:].lower() not in SUFFIXES:
        raise InputError(f"{path}: the name of a plot must end in .{', .'.join(SUFFIXES)}")
    if not has_coordinates(instance):
        raise InputError(f"{path}: cannot be drawn, because the instance has no coordinates")


def save_map(instance: Instance, result: Result, path: Path) -> None:
    figure = map_grid([(instance, result)], across=1, inches=6)
    write_output(path, content_of(figure, path.suffix[1:].lower()))


def map_grid(solved: Sequence[tuple[Instance, Result]], across: int, inches: float = 3.4) -> Figure:
    down = max(1, math.ceil(len(solved) / across))
    figure = new_figure(inches * across, 0.85 * inches * down)
    for number, (instance, result) in enumerate(solved, start=1):
        assert isinstance(instance, Located)
        _draw(figure.add_subplot(down, across, number), instance, result)
    return figure


def _draw(axes: Axes, instance: Located, result: Result) -> None:
    """Open depots are black triangles, closed ones grey squares, and unserved customers hollow."""
    places = instance.places()
    solution = None if result.objective is None else result.solution

    across, up = [p.x or 0.0 for p in places.rows], [p.y or 0.0 for p in places.rows]
    across = _in_one_piece(across) if instance.on_earth else across

    def xy(rows: Sequence[int]) -> list[list[float]]:
        return [[across[row] for row in rows], [up[row] for row in rows]]

    def mark(rows: set[int], marker: str, size: float, colour: str, face: str) -> None:
        axes.plot(*xy(sorted(rows)), marker, markersize=size, color=colour, markerfacecolor=face)

    dot = 3.5 if len(places.rows) < 300 else 1.5
    routes = list(map(places.visited_by, solution.routes if solution else ()))
    # One line for each colour, broken between its routes: an artist for each route is slow.
    for colour in range(min(_COLOURS, len(routes))):
        x, y = (
            [v for r in routes[colour::_COLOURS] for v in (*xy(r)[axis], None)] for axis in (0, 1)
        )
        axes.plot(x, y, f"C{colour}o-", linewidth=1.1, markersize=dot)  # type: ignore[arg-type]
    served = {row for route in routes for row in route}
    opened = {places.depots[depot.id] for depot in solution.depots} if solution else set()
    depots, customers = set(places.depots.values()), set(places.customers.values())
    mark(customers - served, "o", dot, "0.5", "none")
    mark(depots - opened, "s", 6, "0.6", "none")
    mark(set(range(len(places.rows))) - depots - customers, "*", 11, "black", "black")
    mark(opened, "^", 9, "black", "black")

    worth = result.status if result.objective is None else f"{result.objective:,.2f}"
    parts = result.run.instance, f"{result.run.algorithm}: {worth}"
    title = (", " if sum(map(len, parts)) <= _TITLE_LETTERS else "\n").join(parts)
    axes.set_title(plain(title), size="medium")
    axes.spines[:].set_color("0.85")
    if not instance.on_earth:
        axes.set_aspect("equal", adjustable="datalim")
        axes.set(xticks=[], yticks=[])
        return
    # A kilometre is as long in both directions, at the middle latitude.
    middle = math.radians(min(85.0, abs(max(up) + min(up)) / 2))
    axes.set_aspect(1 / math.cos(middle), adjustable="datalim")
    axes.xaxis.set_major_formatter(lambda x, _: f"{round((x + 180) % 360 - 180, 6):zg}°")
    axes.yaxis.set_major_formatter(lambda y, _: f"{round(y, 6):zg}°")
    axes.locator_params(nbins=5)
    axes.tick_params(labelsize="small", colors="0.4")
    named = range(len(across)) if len(across) <= _NAMED else opened if len(opened) <= _NAMED else ()
    for row in named:
        name, weight = plain(places.rows[row].id[:24]), "bold" if row in opened else "normal"
        spot = across[row], up[row]
        axes.annotate(
            name, spot, (0, 6), textcoords="offset points", ha="center", size="small", weight=weight
        )
    axes.margins(0.1)


def _in_one_piece(longitudes: Sequence[float]) -> list[float]:
    """The map ends at the widest gap between the places, and not at the date line."""
    ordered = sorted(longitudes)
    gaps = zip(ordered, [ordered[-1] - 360, *ordered], strict=False)
    first = max(gaps, key=lambda pair: pair[0] - pair[1])[0]
    return [x + 360 * (x < first) for x in longitudes]
