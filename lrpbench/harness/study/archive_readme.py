"""The README of an archive, for a referee who has never used lrpbench."""

import shlex
from collections.abc import Mapping, Sequence
from textwrap import indent

from lrpbench.harness.comparing.experiment import Experiment
from lrpbench.harness.results.provenance import describe_setting, versions
from lrpbench.harness.results.result import Result
from lrpbench.harness.store.saved_code import SavedCode
from lrpbench.harness.tables.plan import Plan

_TEMPLATE = """\
# A computational study

This archive holds {count} results, each with its solution. It was written by lrpbench {version}.
It holds no benchmark file. lrpbench downloads those, builds the instances again, and compares their
hashes with those in the results.

## Check it

This checks every solution again and prints the tables. It runs none of the archive's code.

    lrpbench diff {file}

This writes all tables, the figures and a report into a folder:

    lrpbench merge {file} --out study

This makes every run again, and lists those whose result has moved.{warning}

    lrpbench rerun {file} --out again{trust}

## What it holds

| Folder | Holds |
| --- | --- |
| `results/` | One file for each run |
| `experiments/`, `plans/` | The runs that each command asked for |
| `tables/` | The tables, as Markdown, LaTeX and CSV |
| `sources/` | The study's own code, as it was when it ran |
| `instances/` | The instances that lrpbench cannot build: {instances} |

## The commands

{commands}

## The machines and versions

{setting}
"""
_WARNING = "\nIt runs the code in `sources/`, so read that first."


def readme(
    file: str,
    experiments: Sequence[Experiment],
    plans: Sequence[Plan],
    results: Mapping[str, Result],
    own_instances: Sequence[str],
) -> str:
    commands = [f"lrpbench reproduce {plan.table} --profile {plan.profile}" for plan in plans]
    for each in experiments:
        commands.append(each.command or f"# {len(each.entries)} runs whose command was not kept")
        commands += (f"#   {describe_code(code)}" for code in each.code)
    has_code = any(each.code for each in experiments)
    return _TEMPLATE.format(
        count=len(results),
        version=versions().get("lrpbench", ""),
        file=shlex.quote(file),
        warning=_WARNING * has_code,
        trust=" --trust" * has_code,
        instances=len(own_instances) or "none",
        commands=indent("\n".join(commands), "    "),
        setting=indent("\n".join(describe_setting(list(results.values()))), "    "),
    )


def describe_code(code: SavedCode) -> str:
    words = [f"{code.folder}/{word}" if word in code.files else word for word in code.words]
    match code.kind:
        case "command":
            return f"{code.algorithm} is the command {shlex.join(words)}"
        case "file":
            return f"the plug-in {shlex.join(words)}"
        case "module":
            return f"the package {shlex.join(words)}, which must be installed; see {code.folder}"
    return "a function from a notebook or a script, which is not in the archive"
