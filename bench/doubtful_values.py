"""bcp's bounds beside two published values that they exclude: python bench/doubtful_values.py

The harness would call such a run an error, so bcp runs here without it, and without its limit on
the size of an instance. Each run stops once its bound has passed the published value.
"""

from contextlib import suppress
from typing import Any
from unittest.mock import patch

import lrpbench
from lrpbench.algorithms.engines.branch_cut_and_price import tree
from lrpbench.algorithms.interface.budget import TimeUpError
from lrpbench.algorithms.interface.registry import find_algorithm
from lrpbench.expected.best_known import published_best

REFERENCES = ("tuzun/P131112", "schneider/500-30-3e")
SECONDS = 600


class UntilAbove(lrpbench.Budget):
    def __init__(self, value: float) -> None:
        super().__init__(SECONDS)
        self.value, self.highest = value, 0.0

    def report(self, solution: Any = None, *, bound: float | None = None) -> None:
        self.highest = max(self.highest, bound or 0.0)
        if self.highest > self.value:
            raise TimeUpError


def main() -> None:
    for reference in REFERENCES:
        set_name, name = reference.split("/")
        instance = lrpbench.load_instance(reference)
        budget = UntilAbove(1.001 * (published := published_best(set_name, "min")[name].value))
        with suppress(TimeUpError), patch.object(tree, "_MAX_ARCS", 10**7):
            find_algorithm("sizing", "bcp").run(instance, budget, iterations=1_000_000)
        print(
            f"{reference}: published {published:.10g}, bound {budget.highest:.2f}"
            f" after {budget.elapsed:.0f} s",
            flush=True,
        )


if __name__ == "__main__":
    main()
