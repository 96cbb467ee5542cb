"""Seeded sweeps in three parts: for the quick check, plain `tox`, and `tox -e exhaustive`."""

import pytest


def exhaustive(*values):
    return pytest.param(*values, marks=[pytest.mark.slow, pytest.mark.exhaustive])


def sweep(quick, usual, every):
    """The seeds below each of the three numbers, without those of the part before."""
    slow = pytest.param(range(quick, usual), marks=pytest.mark.slow)
    return [range(quick), slow, exhaustive(range(usual, every))]


def sampled(cases, every):
    """Plain `tox` takes the first case and one in `every` after it, and leaves the others out."""
    return [exhaustive(case) if number % every else case for number, case in enumerate(cases)]
