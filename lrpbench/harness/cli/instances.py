"""The commands about one instance: `solve`, `check` and `export`; and `fetch`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from lrpbench.harness import api
from lrpbench.harness.cli import options
from lrpbench.harness.result_file import check_result_file
from lrpbench.harness.running.job import DEFAULT_MEMORY_LIMIT_MB, DEFAULT_TIME_LIMIT
from lrpbench.harness.summaries import describe_check, describe_result
from lrpbench.instance_sets.downloads import BenchmarkFiles
from lrpbench.support.json_files import to_json
from lrpbench.support.parameters import parse_assignments


def solve(
    instance: options.InstanceName,
    algorithm: Annotated[
        str | None, Option(metavar="NAME", help="Default: the best for the problem.")
    ] = None,
    time_limit: Annotated[float, Option(metavar="S", help="In seconds.")] = DEFAULT_TIME_LIMIT,
    memory_limit: options.MemoryLimit = DEFAULT_MEMORY_LIMIT_MB,
    seed: Annotated[int, Option(metavar="N", help="The same seed gives the same answer.")] = 0,
    param: options.Parameters = None,
    plugin: options.Plugins = None,
    as_json: options.AsJson = False,
    data: options.Data = None,
) -> None:
    """Solve one instance, and check the solution."""
    options.load_plugins(plugin)
    result = api.solve(
        api.load_instance(instance, data=data),
        algorithm,
        time_limit=time_limit,
        memory_limit_mb=memory_limit,
        seed=seed,
        parameters=parse_assignments(param or ()),
    )
    if as_json:
        sys.stdout.buffer.write(to_json(result))
    else:
        print(describe_result(result))
    raise Exit(1 if result.failed else 0)


def check(
    instance: options.InstanceName,
    result: Annotated[Path, Argument(metavar="RESULT.json", help="JSON with a `solution`.")],
    as_json: options.AsJson = False,
    data: options.Data = None,
) -> None:
    """Check a solution, and the objective and bound that come with it."""
    finding = check_result_file(api.load_instance(instance, data=data), result)
    if as_json:
        fields = {
            "accepted": finding.feasible,
            "objective": finding.objective,
            "breakdown": dict(finding.breakdown),
            "details": dict(finding.details),
            "violations": finding.violations,
        }
        sys.stdout.buffer.write(to_json(fields))
    else:
        print(describe_check(finding))
    raise Exit(0 if finding.feasible else 1)


def export(instance: options.InstanceName, data: options.Data = None) -> None:
    """Print an instance as JSON."""
    sys.stdout.buffer.write(to_json(api.load_instance(instance, data=data)))


def fetch(data: options.Data = None) -> None:
    """Download the benchmark files, and print the folder that holds them."""
    for folder in BenchmarkFiles(data).fetch_all():
        print(folder)
