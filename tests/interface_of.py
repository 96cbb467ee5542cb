"""All that a program can rely on. To record a release: python -m tests.interface_of > FILE.json"""

import inspect
import json

from typer.main import get_command

import lrpbench


def parameters(thing):
    """Each as its name, whether it may be given by position, and whether it may be left out."""
    try:
        found = inspect.signature(thing).parameters.values()
    except ValueError:
        return []
    named = (p for p in found if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL))
    return [[p.name, p.kind is not p.KEYWORD_ONLY, p.default is not p.empty] for p in named]


def interface(app, algorithms, sets, tables):
    things = {name: getattr(lrpbench, name) for name in lrpbench.__all__}
    commands = get_command(app).commands
    classes = {name: thing for name, thing in things.items() if inspect.isclass(thing)}
    return {
        "calls": {name: parameters(thing) for name, thing in things.items()},
        "names": sorted(
            [
                *(
                    f"{name}.{key}"
                    for name, kind in classes.items()
                    for key in vars(kind)
                    if key[0] != "_"
                ),
                *(
                    f"lrpbench {name} {flag}"
                    for name, c in commands.items()
                    for p in c.params
                    for flag in p.opts
                    if flag[0] == "-"
                ),
                *(f"lrpbench {name}" for name in commands),
                *(f"{a.problem} {a.name} {key}" for a in algorithms for key in ["", *a.defaults()]),
                *(f"set {name} {len(each.names)}" for name, each in sets.items()),
                *(f"table {name}" for name in tables),
            ]
        ),
    }


def current():
    from lrpbench.algorithms.interface.registry import built_in_algorithms
    from lrpbench.harness.cli import app
    from lrpbench.instance_sets.set_catalogue import all_sets
    from lrpbench.papers.table_catalogue import all_tables

    return interface(app, built_in_algorithms(), all_sets(), all_tables())


if __name__ == "__main__":
    print(json.dumps(current()))
