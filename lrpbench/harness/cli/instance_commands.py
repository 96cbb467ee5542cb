"""The commands about one instance: `solve`, `check` and `export`; and `fetch`."""

import os
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from lrpbench.harness import api
from lrpbench.harness.cli import instance_arguments, options
from lrpbench.harness.drawing.maps import require_drawable, save_map
from lrpbench.harness.results.descriptions import describe_check, describe_result
from lrpbench.harness.results.result_file import check_result_file, read_start
from lrpbench.harness.running.job import DEFAULT_MEMORY_LIMIT_MB, DEFAULT_TIME_LIMIT
from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles
from lrpbench.instance_sets.formats.spreadsheet_pair import Settings
from lrpbench.support.errors import InputError
from lrpbench.support.files import temporary_folder, write_atomically
from lrpbench.support.json_files import to_json
from lrpbench.support.parameters import parse_assignments


def solve(
    instance: instance_arguments.Name = None,
    algorithm: Annotated[
        str | None, Option(metavar="NAME", help="Default: the best for the problem.")
    ] = None,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    memory_limit: options.MemoryLimit = DEFAULT_MEMORY_LIMIT_MB,
    seed: Annotated[int, Option(metavar="N", help="The same seed gives the same answer.")] = 0,
    param: options.Parameters = None,
    plugin: options.Plugins = None,
    command: options.Commands = None,
    as_json: options.AsJson = False,
    plot: Annotated[
        Path | None, Option(metavar="FILE", help="Draw the routes, as PNG, PDF or SVG.")
    ] = None,
    csv: Annotated[
        Path | None, Option(metavar="FILE", help="Write the depots, routes, loads and costs.")
    ] = None,
    customers: instance_arguments.Customers = None,
    depots: instance_arguments.Depots = None,
    vehicle_capacity: instance_arguments.VehicleCapacity = None,
    problem: instance_arguments.Problem = None,
    vehicles: instance_arguments.Vehicles = None,
    vehicle_cost: instance_arguments.VehicleCost = None,
    cost_per_distance: instance_arguments.CostPerDistance = None,
    scale: instance_arguments.Scale = None,
    rounding: instance_arguments.Rounding = None,
    data: options.Data = None,
    start: Annotated[
        Path | None, Option(metavar="FILE.json", help="A result or solution to start from.")
    ] = None,
    verbose: Annotated[
        bool, Option("--verbose", help="Show the algorithm's output and solutions as they come.")
    ] = False,
    debug: Annotated[
        bool, Option("--debug", help="Run it in this process, for a debugger. Nothing kills it.")
    ] = False,
) -> None:
    """Solve one instance, and check the solution."""
    if debug:  # The plug-in is loaded here, and must not meet numba's cache of an older version.
        os.environ["NUMBA_CACHE_DIR"] = temporary_folder()
    options.load_algorithms(plugin, command)
    settings = Settings(
        vehicle_capacity, problem, vehicles, vehicle_cost, cost_per_distance, scale, rounding
    )
    loaded = instance_arguments.instance_of(instance, customers, depots, settings, data)
    for output in (csv, plot):
        if output and output.resolve() in (
            Path(p).resolve() for p in (instance, customers, depots, start) if p
        ):
            raise InputError(f"{output}: it is an input, and would be overwritten")
    if plot:
        require_drawable(loaded, plot)
    with redirect_stdout(sys.stderr if as_json else sys.stdout):
        result = api.solve(
            loaded,
            algorithm,
            time_limit=time_limit,
            memory_limit_mb=memory_limit,
            seed=seed,
            parameters=parse_assignments(param or ()),
            start=read_start(loaded, start) if start else None,
            verbose=verbose,
            debug=debug,
        )
    try:  # Neither a closed pipe nor a file that cannot be written loses the solution.
        if csv and result.solution and result.objective is not None:
            from lrpbench.harness.results.solution_csv import solution_csv

            write_atomically(csv, solution_csv(loaded, result.solution).encode())
        if plot:
            save_map(loaded, result, plot)
    finally:
        if as_json:
            sys.stdout.buffer.write(to_json(result))
        else:
            print(describe_result(loaded, result))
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


def export(
    instance: instance_arguments.Name = None,
    customers: instance_arguments.Customers = None,
    depots: instance_arguments.Depots = None,
    vehicle_capacity: instance_arguments.VehicleCapacity = None,
    problem: instance_arguments.Problem = None,
    vehicles: instance_arguments.Vehicles = None,
    vehicle_cost: instance_arguments.VehicleCost = None,
    cost_per_distance: instance_arguments.CostPerDistance = None,
    scale: instance_arguments.Scale = None,
    rounding: instance_arguments.Rounding = None,
    data: options.Data = None,
) -> None:
    """Print an instance as JSON."""
    settings = Settings(
        vehicle_capacity, problem, vehicles, vehicle_cost, cost_per_distance, scale, rounding
    )
    sys.stdout.buffer.write(
        to_json(instance_arguments.instance_of(instance, customers, depots, settings, data))
    )


def fetch(data: options.Data = None) -> None:
    """Download the benchmark files, and print the folder that holds them."""
    for folder in BenchmarkFiles(data).fetch_all():
        print(folder)
