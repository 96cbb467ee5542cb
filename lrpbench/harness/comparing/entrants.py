"""The instances of a comparison, from the words that users give to `--set`."""

import os
from collections.abc import Iterable, Iterator
from fnmatch import fnmatch
from pathlib import Path
from typing import NamedTuple

from lrpbench.expected.best_known import BestKnown, best_known
from lrpbench.expected.values import Printed
from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles
from lrpbench.instance_sets.formats.folders import best_known_file, instance_files, read_best_known
from lrpbench.instance_sets.set_catalogue import all_sets, find_reference, load_instance
from lrpbench.problems.problem import Instance
from lrpbench.problems.problem_catalogue import find_problem
from lrpbench.support.errors import InputError, unknown_name


class Entrant(NamedTuple):
    instance: Instance
    label: str
    known: BestKnown | None = None


def gather(
    sets: Iterable[str | Path | Instance], files: BenchmarkFiles, values: Path | None = None
) -> list[Entrant]:
    """`values` is a spreadsheet of best known values, which go before any others."""
    entrants = [entrant for each in sets for entrant in _expand(each, files)]
    if values is not None:
        entrants = _with_values(entrants, values)
    return list({(e.label, e.instance.digest()): e for e in entrants}.values())


def _of_a_set(reference: str, instance: Instance) -> Entrant:
    """An option makes another instance, for which the set's best known value does not hold."""
    found = find_reference(reference)
    assert found is not None
    known = best_known(found[0].name, find_problem(instance.problem).sense).get(instance.name)
    return Entrant(instance, f"{found[0].name}/{instance.name}", known)


def _expand(given: str | Path | Instance, files: BenchmarkFiles) -> Iterator[Entrant]:
    if isinstance(given, Instance):
        yield Entrant(given, given.name)
        return
    pattern, colon, options = str(given).partition(":")
    wanted = pattern.casefold() + ("/*" if pattern.casefold() in all_sets() else "")
    everything = [reference for found in all_sets().values() for reference in found.references()]
    if isinstance(given, str) and (
        names := [r for r in everything if fnmatch(r.casefold(), wanted)]
    ):
        for name in names:
            yield _of_a_set(name, load_instance(name + colon + options, files))
    elif os.path.isdir(given):  # noqa: PTH112
        yield from _folder(Path(given))
    elif os.path.isfile(given) or isinstance(given, Path):  # noqa: PTH113
        yield Entrant(load_instance(Path(given)), Path(given).stem)
    elif find_reference(pattern):
        yield _of_a_set(pattern, load_instance(given, files))
    else:
        raise unknown_name(
            "set, folder or file", pattern, everything if "/" in pattern else all_sets()
        )


def _folder(folder: Path) -> list[Entrant]:
    """Each instance goes by the name of its file."""
    entrants = [Entrant(load_instance(path), path.stem) for path in instance_files(folder)]
    values = best_known_file(folder)
    return _with_values(entrants, values) if values else entrants


def _with_values(entrants: list[Entrant], path: Path) -> list[Entrant]:
    def names_of(entrant: Entrant) -> set[str]:
        return {name.casefold() for name in (entrant.label, entrant.instance.name)}

    known: dict[str, BestKnown] = {}
    for name, text in read_best_known(path).items():
        for alias in (Path(name).stem if Path(name).suffix[1:].isalpha() else name, name):
            known[alias.casefold()] = BestKnown.of(Printed(text), path.name)
    if not any(names_of(entrant) & known.keys() for entrant in entrants):
        raise InputError(f"{path}: none of its rows names an instance of this run")
    return [
        e._replace(known=next((known[n] for n in sorted(names_of(e)) if n in known), e.known))
        for e in entrants
    ]
