"""Compiled code: numba, the arrays that it works on, and its random numbers."""
