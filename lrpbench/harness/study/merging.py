"""Joining stores, such as the parts of a study that ran on several machines."""

from collections.abc import Sequence
from pathlib import Path

from msgspec.structs import replace

from lrpbench.harness.comparing.experiment import (
    Experiment,
    entries_of,
    save_experiment,
    stored_experiments,
)
from lrpbench.harness.comparing.speeds import Speeds
from lrpbench.harness.comparing.view import UsersMethod, View, save_view, stored_view
from lrpbench.harness.store.result_store import Store
from lrpbench.harness.tables.plan import copy_plans
from lrpbench.support.decoding import read_bytes
from lrpbench.support.errors import note, warn
from lrpbench.support.files import write_atomically


def merge_stores(stores: Sequence[Store], target: Store, command: str) -> int:
    """Copy all into `target`, and return the number of results that it gains.

    The stores themselves do not change. Where two have the same run, the first result that did not
    fail is kept, since taking the better one would flatter the algorithm.
    """
    views = [stored_view(each) for each in (target, *stores)]
    experiments = [each for store in (target, *stores) for each in stored_experiments(store)]
    gained = repeated = 0
    for store in stores:
        for part in ("instances", "sources"):
            for path in (each for each in (store.folder / part).rglob("*") if each.is_file()):
                if not (copy := target.folder / path.relative_to(store.folder)).exists():
                    write_atomically(copy, read_bytes(path))
        for path in sorted((store.folder / "results").glob("*.json")):
            copy = target.folder / "results" / path.name
            is_new = not copy.exists()
            gained += is_new
            repeated += not is_new and read_bytes(copy) != read_bytes(path)
            if is_new:
                write_atomically(copy, read_bytes(path))
            else:
                _keep_the_sound(path, store, target)
        copy_plans(store, target)
    for experiment in sorted(experiments, key=lambda each: each.created):
        if not experiment.merged:
            save_experiment(experiment, target)
    if entries := list(dict.fromkeys(entries_of(stored_experiments(target)))):
        save_experiment(Experiment(entries=entries, command=command, merged=True), target)
        save_view(_joined(views), target)
    if repeated:
        note(f"{repeated} runs were made twice. Of each, the first that did not fail is kept.")
    return gained


def _keep_the_sound(path: Path, store: Store, target: Store) -> None:
    earlier, later = target.load(path.stem), store.load(path.stem)
    if later and (earlier is None or (earlier.failed and not later.failed)):
        target.save(later)


def _joined(views: Sequence[View]) -> View:
    """The last store's view, with the published results and the speed scores of all."""
    literature: dict[str, UsersMethod] = {}
    for name, method in (pair for view in views for pair in view.literature.items()):
        known = literature[name].results if name in literature else {}
        literature[name] = replace(method, results=known | method.results)
    scores: dict[str, float] = {}
    for name, score in (pair for view in views for pair in view.speeds.scores.items()):
        if scores.setdefault(name, score) != score:
            warn(f"{name} has the speed scores {scores[name]:g} and {score:g}; the first is used")
    reference = next((view.speeds.reference for view in views if view.speeds.reference), None)
    return replace(views[-1], literature=literature, speeds=Speeds(scores, reference))
