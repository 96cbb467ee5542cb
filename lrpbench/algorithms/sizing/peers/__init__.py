"""Other projects' solvers, for comparison."""
