from lrpbench.algorithms.interface.registry import find_algorithm
from lrpbench.harness.running.job import make_job


def job(instance, name, seed=0, time_limit=60, memory_limit_mb=2000, **parameters):
    algorithm = find_algorithm(instance.problem, name)
    return make_job(instance, algorithm, parameters, seed, time_limit, memory_limit_mb)
