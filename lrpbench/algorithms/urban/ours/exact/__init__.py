"""`exact`, our own method: branch-and-cut on two-index variables, with the sites enumerated."""

from contextlib import suppress

from lrpbench.algorithms.interface.budget import Budget, TimeUpError
from lrpbench.algorithms.urban.declaration import urban_algorithm
from lrpbench.problems.urban import UrbanInstance


def _run(instance: UrbanInstance, budget: Budget) -> None:
    from lrpbench.algorithms.urban.data import UrbanData
    from lrpbench.algorithms.urban.ours.exact.link_search import Search

    with suppress(TimeUpError):
        Search(UrbanData(instance), budget).run()


ALGORITHM = urban_algorithm("exact", _run, "Our branch-and-cut, which proves optima", rank=2)
