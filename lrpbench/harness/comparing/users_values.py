"""Giving the values in a user's table to the instances that it names."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from lrpbench.expected.best_known import BestKnown, reference_of
from lrpbench.expected.values import Printed
from lrpbench.instance_sets.formats.best_known_tables import Value, read_best_known
from lrpbench.instance_sets.set_catalogue import all_sets
from lrpbench.problems.problem import Instance
from lrpbench.support.errors import InputError, nearest, note, warn

_MOST_WARNINGS = 20


class Entrant(NamedTuple):
    instance: Instance
    digest: str
    label: str
    group: str
    """The instance's set or folder."""
    readings: tuple[BestKnown, ...]
    """The instance's best known value.

    There are two where a table leaves open what 54,793 means.
    """


def with_values(entrants: Sequence[Entrant], path: Path) -> list[Entrant]:
    positions: dict[str, list[int]] = {}
    for position, entrant in enumerate(entrants):
        for name in set(map(_plain, _names_of(entrant))):
            positions.setdefault(name, []).append(position)
    chosen: dict[int, Value] = {}
    strays = []
    for value in read_best_known(path):
        found = next((positions[n] for n in _meanings(value.name) if n in positions), [])
        if len({entrants[position].digest for position in found}) > 1:
            labels = " and ".join(entrants[position].label for position in found)
            warn(f"{value.where}: {value.name!r} is taken for each of {labels}, which differ")
        for position in found:
            earlier = chosen.setdefault(position, value)
            if [*map(Decimal, earlier.readings)] != [*map(Decimal, value.readings)]:
                raise InputError(f"{value.where}: {value.name!r} has another value already")
        if not found:
            strays.append(value)
    lacking = [e.label for position, e in enumerate(entrants) if position not in chosen]
    if not chosen:
        example = _complaint(strays[0], lacking)
        raise InputError(f"{path}: none of its rows names an instance of this run; {example}")
    _report(strays, lacking or [entrant.label for entrant in entrants], path)
    return [
        entrant._replace(readings=_known(chosen[position], path)) if position in chosen else entrant
        for position, entrant in enumerate(entrants)
    ]


def settled(entrants: Sequence[Entrant], objectives: Mapping[str, float]) -> list[Entrant]:
    """Choose between two readings, a factor of 1000 apart, by the size of our own solution."""

    def settle(entrant: Entrant) -> Entrant:
        if not (ours := abs(objectives.get(entrant.digest, 0.0))):
            return entrant
        best = min(entrant.readings, key=lambda each: abs(math.log(abs(each.value) / ours)))
        return entrant._replace(readings=(best,))

    after = [settle(each) if len(each.readings) > 1 else each for each in entrants]
    old, new = next(pair for pair in zip(entrants, after, strict=True) if len(pair[0].readings) > 1)
    either = " or ".join(f"{each.value:.12g}" for each in old.readings)
    taken = f"{new.readings[0].value:.12g}" if len(new.readings) == 1 else "neither"
    note(
        f"{old.readings[0].source}: the value of {old.label} could be {either}. Such values are"
        f" read by the size of the solutions found here: {taken}."
    )
    return after


def _known(value: Value, path: Path) -> tuple[BestKnown, ...]:
    return tuple(
        BestKnown(float(text), Printed(text).tolerance, path.name, value.proven)
        for text in value.readings
    )


def _names_of(entrant: Entrant) -> Iterator[str]:
    yield from (entrant.label, entrant.instance.name)
    if reference := reference_of(entrant.digest):
        yield from _names_in_set(*reference.split("/"))


def _names_in_set(set_name: str, name: str) -> list[str]:
    return [f"{set_name}/{name}", name, *all_sets()[set_name].aliases(name)]


def _plain(name: str) -> str:
    return re.sub(r"[\u2010-\u2015\u2212]", "-", name.casefold().replace("×", "x")).strip()


def _meanings(name: str) -> list[str]:
    """The names that a row may mean: its text as it is, and then as a file's name or path."""
    names = [whole := _plain(name), re.split(r"[/\\]", whole)[-1]]
    stems = [re.sub(r"\.[a-z][a-z0-9]{0,4}$", "", each) for each in names]
    in_a_set = whole.partition("/")[0] in all_sets() and stems[0] == whole
    return [whole] if in_a_set else [names[0], stems[0], names[1], stems[1]]


def _report(strays: Sequence[Value], labels: Sequence[str], path: Path) -> None:
    """Warn of rows that match no instance, the likeliest slips first."""
    elsewhere = {
        _plain(alias)
        for found in all_sets().values()
        for name in found.names
        for alias in _names_in_set(found.name, name)
    }
    unknown = [value for value in strays if not elsewhere & set(_meanings(value.name))]
    if others := [value.name for value in strays if elsewhere & set(_meanings(value.name))]:
        some = ", ".join(others[:3]) + (", ..." if len(others) > 3 else "")
        note(f"{path}: {len(others)} rows are for instances that are not in this run: {some}")
    likely = sorted(unknown[:1000], key=lambda value: not _nearest(value, labels, likeness=0.8))
    for value in likely[:_MOST_WARNINGS]:
        warn(f"{value.where}: no instance of this run has that name; {_complaint(value, labels)}")
    if len(unknown) > _MOST_WARNINGS:
        warn(f"{path}: {len(unknown) - _MOST_WARNINGS} more rows name no instance of this run")


def _complaint(value: Value, labels: Iterable[str]) -> str:
    return f"the nearest to {value.name!r} is {_nearest(value, labels, likeness=0.0)!r}"


def _nearest(value: Value, labels: Iterable[str], likeness: float) -> str | None:
    bare = {label.rpartition("/")[2]: label for label in labels}
    near = nearest(_meanings(value.name)[-1].rpartition("/")[2], bare, likeness)
    return None if near is None else bare[near]
