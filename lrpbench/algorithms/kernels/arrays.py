"""Names for the kinds of array that algorithms use, and the slack in their sums."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Bits = NDArray[np.uint64]
Records = NDArray[Any]

LOAD_SLACK = 1 + 1e-10
"""Capacities are stretched by this, to absorb the rounding error in a sum of demands."""
