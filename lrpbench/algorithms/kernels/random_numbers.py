"""Random numbers for kernels: SplitMix64, whose stream is the same on every system."""

import math

import numpy as np

from lrpbench.algorithms.kernels.arrays import Bits
from lrpbench.algorithms.kernels.jit import inlined


def new_stream(seed: int) -> Bits:
    return np.array([seed], np.uint64)


@inlined
def scramble(bits: np.uint64) -> np.uint64:
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inlined
def uniform(stream: Bits) -> float:
    """Draw a uniform random number that is at least 0, and below 1."""
    stream[0] += np.uint64(0x9E3779B97F4A7C15)
    return float(scramble(stream[0]) >> np.uint64(11)) * 2.0**-53


@inlined
def below(stream: Bits, count: int) -> int:
    return int(uniform(stream) * count)


@inlined
def geometric(stream: Bits, log_of_miss: float) -> int:
    """Draw the number of misses before the first hit. `log_of_miss` is log(1 - beta)."""
    return int(math.log(1.0 - uniform(stream)) / log_of_miss)
