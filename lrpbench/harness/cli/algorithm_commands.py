"""The commands for comparing algorithms: `run`, `test-algorithm` and `report`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from lrpbench.harness.cli import options
from lrpbench.harness.running.job import DEFAULT_MEMORY_LIMIT_MB, DEFAULT_TIME_LIMIT
from lrpbench.harness.running.progress import tell
from lrpbench.harness.store.result_store import Store
from lrpbench.support.errors import InputError, note, unknown_name
from lrpbench.support.parameters import parse_assignments


def run(
    sets: Annotated[
        list[str],
        Option("--set", metavar="SET...", help="Sets, instances, patterns, files or folders."),
    ],
    algorithms: Annotated[
        list[str], Option("--algorithm", metavar="NAME...", help="Each NAME or NAME:KEY=VALUE,...")
    ],
    seeds: Annotated[int, Option(min=1, metavar="N", help="Runs the seeds 0 to N - 1.")] = 1,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    param: options.Parameters = None,
    best_known: Annotated[
        Path | None, Option(metavar="FILE", help="A table of instances and their best values.")
    ] = None,
    out: options.Out = options.DEFAULT_OUT,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    memory_limit: options.MemoryLimit = DEFAULT_MEMORY_LIMIT_MB,
    plugin: options.Plugins = None,
    command: options.Commands = None,
    data: options.Data = None,
    published: Annotated[
        bool, Option("--published", help="Add the literature's results to the tables.")
    ] = False,
    force: options.Force = False,
    dry_run: options.DryRun = False,
) -> None:
    """Compare algorithms over sets, parameters and seeds. Running it again resumes."""
    from lrpbench.harness.comparing.command import Request, forecast_of, run_comparison
    from lrpbench.harness.comparing.summary_document import Summary
    from lrpbench.harness.documents.document import as_text
    from lrpbench.harness.report.page import write_report
    from lrpbench.harness.results.descriptions import print_failures
    from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles

    options.load_plugins(plugin, command)
    grid: dict[str, list[str]] = {}
    for assignment in param or ():
        for key, value in parse_assignments([assignment]).items():
            grid.setdefault(key, []).append(value)
    request = Request(
        sets=sets,
        algorithms=algorithms,
        grid=grid,
        seeds=seeds,
        time_limit=time_limit,
        memory_limit_mb=memory_limit,
        best_known=best_known,
        published=published,
        force=force,
    )
    store = Store(out)
    if dry_run:
        print(forecast_of(request, store, BenchmarkFiles(data), jobs))
        return
    with options.resumable(out, force):
        outcomes, results = run_comparison(request, store, BenchmarkFiles(data), jobs, scheduler)
    summary = Summary.of(outcomes, store, published)
    if published and not any(table.methods for table in summary.tables):
        note("--published adds nothing: the literature's results are for none of these instances")
    print(as_text(summary.document(by_instance=False)))
    summary.write(out / "tables" / "run")
    failed = print_failures(result for _, result in outcomes)
    report = write_report(store, results, summary=summary)
    tell(f"The tables and figures are in {out / 'tables' / 'run'}, and the report is {report}.")
    raise Exit(1 if failed else 0)


def conformance(
    name: Annotated[
        str | None, Argument(metavar="[NAME]", help="Default: all of your own algorithms.")
    ] = None,
    algorithm: Annotated[str | None, Option(metavar="NAME", help="The same as NAME.")] = None,
    problem: Annotated[
        str | None, Option(metavar="NAME", help="The problem that a --command solves.")
    ] = None,
    time_limit: options.TimeLimit = 3.0,
    param: options.Parameters = None,
    plugin: options.Plugins = None,
    command: options.Commands = None,
    sets: Annotated[
        list[str] | None,
        Option("--set", metavar="SET", help="Test on these instances, and not on the samples."),
    ] = None,
) -> None:
    """Check that an algorithm is feasible, on time and repeatable, and its bounds valid."""
    from lrpbench.algorithms.interface.registry import all_algorithms
    from lrpbench.harness.comparing.conformance import check_conformance
    from lrpbench.harness.comparing.entrants import gather
    from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles
    from lrpbench.problems.problem_catalogue import find_problem

    if command and problem is None:
        raise InputError("say with --problem which problem the command solves")
    options.load_plugins(plugin, command)
    known = [a for a in all_algorithms() if not problem or a.problem == find_problem(problem).name]
    wanted = name or algorithm
    chosen = [each for each in known if (each.name == wanted if wanted else each.origin)]
    if wanted and not chosen:
        raise unknown_name("algorithm", wanted, (each.name for each in known))
    if not chosen:
        raise InputError("name an algorithm, or load your own with --plugin or --command")

    given = [entrant.instance for entrant in gather(sets or (), BenchmarkFiles())]
    if given and not (chosen := [a for a in chosen if a.problem in {i.problem for i in given}]):
        raise InputError("--set names no instance of the algorithm's problem")

    faults = 0
    for each in chosen:
        own = [instance for instance in given if instance.problem == each.problem]
        outcomes = check_conformance(each, parse_assignments(param or ()), time_limit, own)
        print(f"{each.name} ({each.problem})")
        for check, found, tested in outcomes:
            passed = f"pass, on {tested} instances" if tested else "does not apply to any run"
            print(f"  {check:13} {'FAIL' if found else passed}", *found, sep="\n    ")
            faults += len(found)
    raise Exit(1 if faults else 0)


def report(folder: options.StoreFolder, plugin: options.Plugins = None) -> None:
    """Write DIR/report.html: one file, which works offline. Nothing is run."""
    from lrpbench.harness.report.page import write_report

    options.load_plugins(plugin)
    print(write_report(Store.existing(folder)))
