"""Inequalities that hold for every solution, and the search for those that are violated."""
