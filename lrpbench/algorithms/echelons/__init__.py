"""Algorithms for the two-echelon problem."""
