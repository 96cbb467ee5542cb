"""Sets as the bits of 64-bit words."""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from lrpbench.algorithms.kernels.arrays import Bits, Flags, Floats
from lrpbench.algorithms.kernels.jit import inlined

ONE = np.uint64(1)


def words_of(flags: Flags) -> Bits:
    """Pack flags into 64-bit words along the last axis, whose length is a multiple of 64."""
    return np.packbits(flags, axis=-1, bitorder="little").view("<u8").astype(np.uint64)


@inlined
def lowest_bit(word: np.uint64) -> int:
    return np.int64(trailing_zeros(word))  # type: ignore[return-value]


@inlined
def sum_over_bits(values: Floats, word: np.uint64) -> float:
    total = 0.0
    while word:
        total += values[lowest_bit(word)]
        word &= word - ONE
    return total
