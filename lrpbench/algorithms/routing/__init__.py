"""Distances and tours, for any problem."""
