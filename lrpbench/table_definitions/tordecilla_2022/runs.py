"""The instances and limits that the paper's tables share, so that they share their runs too."""

from lrpbench.instance_sets.set_catalogue import all_sets
from lrpbench.papers import Run, TimeLimits

PAPER = "tordecilla-2022"
TOR = all_sets()["tor"].references()

HEURISTIC_LIMITS = TimeLimits(quick=60, full=600, paper=2 * 3600)
"""The paper stops br-ils by its iterations. Its longest run took 78 minutes."""
PARTITIONING_LIMITS = TimeLimits(quick=60, full=120, paper=10_000)
ARC_MODEL_LIMITS = TimeLimits(quick=1, full=20, paper=10_000)
PAPERS_SEEDS = 10

OUR_INSTANCES = "the instances are ours"
OUR_HEURISTIC = "the seeds are ours, and so is the reading of br-ils where the paper is silent"
OUR_MODELS = "the instances, the solvers and the limit are ours"
BENCHMARK_SETS = ["akca-sizing", "barreto-sizing", "prodhon-sizing"]

_QUICK = ("tor08x2a", "Perl-12x2", "Coord20-5-2b")


def limited(instance: str, limits: TimeLimits) -> TimeLimits:
    small = instance.partition("/")[2].startswith(_QUICK)
    return limits if small else limits._replace(quick=None)


def heuristic_runs(instance: str, full_seeds: int = PAPERS_SEEDS, **labels: str) -> list[Run]:
    """The paper's ten seeds. The quick profile has only the first."""
    quick, full, paper = limited(instance, HEURISTIC_LIMITS)
    return [
        Run(
            instance,
            "br-ils",
            TimeLimits(None if seed else quick, full if seed < full_seeds else None, paper),
            seed,
            labels={"method": "heuristic", **labels},
        )
        for seed in range(PAPERS_SEEDS)
    ]


def lns_run(instance: str) -> Run:
    limits = limited(instance, TimeLimits(quick=60, full=60, paper=60))
    return Run(instance, "lns", limits, labels={"method": "lns"})


def partitioning_run(instance: str, **labels: str) -> Run:
    return Run(instance, "milp-sp", limited(instance, PARTITIONING_LIMITS), labels=labels)


def arc_model_run(instance: str, algorithm: str, vehicles: int, **labels: str) -> Run:
    limits = limited(instance, ARC_MODEL_LIMITS)
    return Run(instance, algorithm, limits, parameters={"vehicles": vehicles}, labels=labels)
