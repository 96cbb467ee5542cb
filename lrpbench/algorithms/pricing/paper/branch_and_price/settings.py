"""The paper's three settings of one engine."""

from typing import NamedTuple


class Settings(NamedTuple):
    valid_inequalities: bool
    bidirectional: bool
    root_only: bool = False
    """The heuristic of section 4.2: stop after the integer master."""
    columns_per_call: int = 50
    """The paper adds every improving column. They can be many thousands, so we add the best."""
    depot_inequalities: bool = False
    """Not in the paper: the rows of `depot_rows.extra_rows`."""
    pairwise_join: bool = False
    """Join bidirectional labels as printed, wherever that is correct, and not by `join`."""


M = Settings(valid_inequalities=False, bidirectional=False)
MV = Settings(valid_inequalities=True, bidirectional=False)
BV = Settings(valid_inequalities=True, bidirectional=True)
BV_AS_PRINTED = BV._replace(pairwise_join=True)
