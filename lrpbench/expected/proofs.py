"""The optima and bounds that our exact methods have proven, from `records/proofs.csv`."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from lrpbench.expected.loader import cells_of
from lrpbench.expected.values import Kind

PROOFS = Path(__file__).with_name("records") / "proofs.csv"
OPTIMUM_TOLERANCE = 1e-4
"""An optimum is kept to four decimals."""


class Proof(NamedTuple):
    bound: float
    """No solution is better than this."""
    is_optimum: bool


@cache
def proofs() -> dict[str, Proof]:
    """The optima and bounds that we have proven, by `SET/NAME`."""
    return {
        row[0]: Proof(float(text), kind is Kind.OPTIMUM)
        for (row, _), text, kind in cells_of(PROOFS)
    }
